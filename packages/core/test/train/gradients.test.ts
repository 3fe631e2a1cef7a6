import { describe, expect, test } from "vitest";
import { oracle } from "../../../kernels/test/oracle.ts";
import { tdnnLogits, tdnnShapes } from "../../src/acoustic/tdnn.ts";
import { uploadMatrix } from "../../src/compute/layers.ts";
import { stackRows } from "../../src/math/matrix.ts";
import { Random } from "../../src/math/random.ts";
import { ratingInputSize } from "../../src/rating/inputs.ts";
import { ratingBatch, ratingLogits, ratingShapes } from "../../src/rating/network.ts";
import { TEMPO_SIZE } from "../../src/rating/tempo.ts";
import { crossEntropy, latticeFreeMmi, regularised } from "../../src/train/objectives.ts";
import { randomLayer, uploadLayers } from "../../src/train/optimiser.ts";
import { Tape } from "../../src/train/tape.ts";
import { tinyModel } from "../tiny-model.ts";

// The oracle computes in float64, so that differences are not lost in rounding.
const scope = oracle.scope();
const noise = (rows, cols, random) => randomLayer([rows, cols], Math.sqrt(rows), random).weights;

/** `run` takes a tape, and gives the outputs, the loss's gradients at them, and the loss. */
function checkGradients(shapes, run, quantise = false) {
  const random = new Random(5);
  const layers = shapes.map((shape) => ({ ...randomLayer(shape, 1, random), bias: noise(1, shape[1], random).data }));
  const parameters = uploadLayers(scope, layers);
  const tape = () => new Tape(scope, parameters, { rate: 0.2, random: new Random(9) }, quantise);
  const first = tape();
  const { outputs, gradients } = run(first);
  const found = first.backward(outputs, gradients);
  for (const [i, layer] of parameters.entries()) {
    for (const part of ["weights", "bias"]) {
      const { values } = layer[part];
      const start = values.slice();
      const direction = start.map(() => random.normal());
      const [above, below] = [1e-5, -1e-5].map((step) => {
        values.set(start.map((value, k) => value + step * direction[k]));
        return run(tape()).loss;
      });
      values.set(start);
      const slope = found[i][part].values.reduce((total, gradient, k) => total + gradient * direction[k], 0);
      expect(Math.abs(slope)).toBeGreaterThan(1e-5);
      expect((above - below) / 2e-5 / slope, `layer ${i} ${part}`).toBeCloseTo(1, 3);
    }
  }
}

describe("gradients match finite differences", () => {
  const model = tinyModel();
  const shape = { stride: 2, inputTaps: [-1, 0, 1], dilations: [1, 2] };
  const random = new Random(2);
  // With a rejected phone, an odd length, and an example too short for its words.
  const examples = [
    { frames: 20, words: [[1, 2], [3]] },
    { frames: 17, words: [[2, -1, 1]] },
    { frames: 6, words: [[1, 2, 3, 1]] },
  ].map(({ frames, words }) => ({
    features: noise(frames, 3, random),
    targets: new Int32Array(Math.ceil(frames / 2)).map(() => random.integer(9) - 1),
    words,
  }));
  const stacked = stackRows(examples.map(({ features }) => features));

  test.each([
    ["cross-entropy", crossEntropy],
    ["LF-MMI", latticeFreeMmi(model)],
    ["LF-MMI with cross-entropy", regularised(latticeFreeMmi(model), 0.1)],
  ])("the TDNN under %s", (_, objective) => {
    checkGradients(tdnnShapes(shape, 3, 6, 8), (tape) => {
      const logits = tdnnLogits(tape, shape, uploadMatrix(scope, stacked), stacked.offsets);
      const { gradient, reads, value } = objective(scope, logits, examples);
      return { outputs: [logits], gradients: [gradient], loss: value(reads.map(({ values }) => values)) };
    });
  });

  test("the TDNN on packed weights, under a teacher's posteriors", () => {
    const matrix = {
      rows: 2,
      cols: 8,
      data: Float32Array.of(0.5, 0.25, 0.25, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0.125, 0.875, 0),
    };
    const places = new Int32Array(8).map((_, t) => t % 2);
    const example = {
      features: noise(16, 3, random),
      targets: new Int32Array(8),
      words: [],
      taught: { matrix, places },
    };
    const run = (tape) => {
      const logits = tdnnLogits(tape, shape, uploadMatrix(scope, example.features), Int32Array.of(0, 16));
      const logs = [...scope.logSoftmax(logits).values];
      const loss = -logs.reduce((total, log, i) => total + log * matrix.data[i % 16], 0) / 8;
      return { outputs: [logits], gradients: [crossEntropy(scope, logits, [example]).gradient], loss };
    };
    checkGradients(tdnnShapes(shape, 3, 6, 8), run, true);
  });

  test("the scorer's three heads", () => {
    const inputs = [[0, 0, 1, 3, 3], [0]].map((words) => ({
      phones: noise(words.length, ratingInputSize(4, 1), random),
      words,
      tempo: [...noise(1, TEMPO_SIZE, random).data],
    }));
    checkGradients(ratingShapes(4, 6), (tape) => {
      const outputs = ratingLogits(tape, ratingBatch(scope, inputs));
      const loss = outputs.flatMap(({ values }) => [...values]).reduce((total, z) => total + (z * z) / 2, 0);
      return { outputs, gradients: outputs, loss };
    });
  });
});
