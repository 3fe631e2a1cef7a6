import { type Backend, withScope } from "../compute/backend.ts";
import { type Linear, uploadMatrix } from "../compute/layers.ts";
import { zeroMatrix } from "../math/matrix.ts";
import type { Random } from "../math/random.ts";
import { crossEntropy } from "./objectives.ts";
import { freshState, halfPrecision, Optimiser, randomLayer } from "./optimiser.ts";
import { Tape } from "./tape.ts";

/** A network's example: what it sees, its class, and what is added to its logits. */
interface Token {
  values: Float32Array;
  target: number;
  offsets: ArrayLike<number>;
}

interface Course {
  epochs: number;
  weightDecay: number;
  /** Called after each epoch. */
  advance?(): void;
}

const BATCH = 256;
const PEAK_RATE = 0.004;

/** A network of two layers, under cross-entropy. One with a single output is a choice between 0 and that logit. */
export function fitTwoLayers(
  backend: Backend,
  tokens: Token[],
  [hidden, output]: [number, number][],
  random: Random,
  { epochs, weightDecay, advance }: Course,
): Promise<Linear[]> {
  const start = [randomLayer(hidden, 1, random), randomLayer(output, 0.05, random)];
  const steps = epochs * Math.ceil(tokens.length / BATCH);
  const isBinary = output[1] === 1;
  return withScope(backend, async (owner) => {
    const optimiser = new Optimiser(owner, freshState(start), { steps, peakRate: PEAK_RATE, weightDecay });
    for (let epoch = 0; epoch < epochs; epoch++) {
      const order = random.shuffled(tokens);
      for (let first = 0; first < order.length; first += BATCH) {
        const batch = order.slice(first, first + BATCH);
        const [inputs, added] = [zeroMatrix(batch.length, hidden[0]), zeroMatrix(batch.length, output[1])];
        for (const [i, { values, offsets }] of batch.entries()) {
          inputs.data.set(values, i * inputs.cols);
          added.data.set(offsets, i * added.cols);
        }
        await withScope(backend, async (scope) => {
          const tape = new Tape(scope, optimiser.parameters, { rate: 0.1, random });
          const units = tape.linear(uploadMatrix(scope, inputs), 0, { relu: true });
          const logits = tape.linear(units, 1, { residual: uploadMatrix(scope, added) });
          const classes = isBinary ? scope.concatColumns([scope.zeros(batch.length, 1), logits]) : logits;
          const targets = Int32Array.from(batch, ({ target }) => target);
          const { gradient } = crossEntropy(scope, classes, [{ features: inputs, targets, words: [] }]);
          optimiser.update(scope, tape.backward([logits], [isBinary ? scope.sliceColumns(gradient, 1, 2) : gradient]));
          await scope.read();
        });
      }
      advance?.();
    }
    return halfPrecision(await optimiser.layers());
  });
}
