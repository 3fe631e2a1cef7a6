import type { Scope, Tensor } from "../../compute/backend.ts";
import { packMatrix, uploadRow } from "../../compute/layers.ts";
import { FIRST_STEP, headsOf, type Nnet3, type Step, type Tap, tapsOf } from "./program.ts";
import { Schedule } from "./schedule.ts";

/** frames × pdfs each. */
export interface Heads {
  logits?: Tensor;
  likelihoods?: Tensor;
}

/** Makes `layerNorm`'s epsilon as good as nothing, as Kaldi's is. */
const NORMALISE_GAIN = 2 ** 16;

/** The values at one step's frames. What it makes lasts until the step ends. */
class Operands {
  readonly temporaries: Tensor[] = [];

  constructor(
    readonly scope: Scope,
    private readonly values: Tensor[],
    private readonly schedule: Schedule,
    private readonly times: number[],
  ) {}

  temporary(tensor: Tensor): Tensor {
    this.temporaries.push(tensor);
    return tensor;
  }

  /** The arguments of `splice` or `convolve`, for taps of one value. */
  spliced(taps: Tap[]): [Tensor, Int32Array, number] {
    return [this.values[taps[0].value], this.schedule.rowsOf(this.times, taps), taps.length];
  }

  joined(taps: Tap[]): Tensor {
    const parts = taps.map((tap) => this.temporary(this.scope.splice(...this.spliced([tap]))));
    return parts.length === 1 ? parts[0] : this.temporary(this.scope.concatColumns(parts));
  }
}

/** A row beside its negative has a mean of 0, so its deviation is its root mean square. */
function normalise(operands: Operands, x: Tensor): Tensor {
  const { scope } = operands;
  const halves = [NORMALISE_GAIN, -NORMALISE_GAIN].map((gain) => operands.temporary(scope.add(x, x, gain, 0)));
  const mirrored = operands.temporary(scope.concatColumns(halves));
  return scope.sliceColumns(operands.temporary(scope.layerNorm(mirrored)), 0, x.cols);
}

function loadStep(owner: Scope, step: Step): (operands: Operands, scope: Scope) => Tensor {
  const { inputs } = step;
  switch (step.kind) {
    case "affine": {
      const [weights, bias] = [packMatrix(owner, step.weights), uploadRow(owner, step.bias)];
      const activation = step.relu ? ("relu" as const) : undefined;
      const isConvolution = inputs.every(({ value }) => value === inputs[0].value);
      return (operands, scope) => {
        const epilogue = { bias, activation, residual: step.residual && operands.joined([step.residual]) };
        return isConvolution
          ? scope.convolve(...operands.spliced(inputs), weights, epilogue)
          : scope.matmul(operands.joined(inputs), weights, epilogue);
      };
    }
    case "scale": {
      const [scales, shifts] = [uploadRow(owner, step.scales), uploadRow(owner, step.shifts)];
      return (operands, scope) =>
        scope.add(operands.temporary(scope.multiply(operands.joined(inputs), scales)), shifts);
    }
    case "slice":
      return (operands, scope) => scope.sliceColumns(operands.joined(inputs), step.start, step.end);
    case "add":
      return (operands, scope) => scope.add(operands.joined(inputs), operands.joined([step.residual]));
    case "relu":
      return (operands, scope) => {
        const x = operands.joined(inputs);
        return scope.reluBackward(x, x);
      };
    case "normalise":
      return (operands) => normalise(operands, operands.joined(inputs));
  }
}

/** Uploads the network, and gives the function from a ragged batch of features to its outputs. */
export function loadNetwork(owner: Scope, network: Nnet3): (scope: Scope, x: Tensor, offsets: Int32Array) => Heads {
  const { steps, ivectorSize } = network;
  const loaded = steps.map((step) => loadStep(owner, step));
  const lastUse = new Map(steps.flatMap((step, i) => tapsOf(step).map(({ value }): [number, number] => [value, i])));
  for (const head of headsOf(network)) lastUse.delete(head);

  return (scope, x, offsets) => {
    const schedule = new Schedule(network, offsets);
    const split = x.cols - ivectorSize;
    const values = [scope.sliceColumns(x, 0, split), scope.sliceColumns(x, split, x.cols)];
    for (const [i, run] of loaded.entries()) {
      const operands = new Operands(scope, values, schedule, schedule.times[FIRST_STEP + i]);
      values.push(run(operands, scope));
      scope.free(...operands.temporaries, ...values.filter((_, value) => lastUse.get(value) === i));
    }
    const [logits, likelihoods] = [network.logits, network.likelihoods].map((value) => {
      if (value === undefined) return undefined;
      // One head may feed the other, at more frames than the output's.
      if (schedule.times[value].length === schedule.outputs.length) return values[value];
      return scope.splice(values[value], schedule.rowsOf(schedule.outputs, [{ value, offset: 0 }]), 1);
    });
    return { logits, likelihoods };
  };
}
