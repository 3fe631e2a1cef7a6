import { zeroMatrix } from "../math/matrix.ts";
import type { Scope, Tensor } from "./backend.ts";
import { type DeviceLinear, Inference, type Linear, type LinearOptions, loadLayers } from "./layers.ts";

/** Networks of one shape on a device, with each layer's weights side by side. */
export interface LoadedEnsemble {
  members: number;
  layers: DeviceLinear[];
}

function sideBySide(layers: Linear[]): Linear {
  const { rows, cols } = layers[0].weights;
  const joined = { weights: zeroMatrix(rows, layers.length * cols), bias: new Float32Array(layers.length * cols) };
  for (const [member, { weights, bias }] of layers.entries()) {
    joined.bias.set(bias, member * cols);
    for (let row = 0; row < rows; row++) {
      joined.weights.data.set(
        weights.data.subarray(row * cols, (row + 1) * cols),
        (row * layers.length + member) * cols,
      );
    }
  }
  return joined;
}

/** The first layer's input is the same for all the members. */
export function loadEnsemble(scope: Scope, members: Linear[][]): LoadedEnsemble {
  const layers = members[0].flatMap((_, i) =>
    loadLayers(scope, [sideBySide(members.map((member) => member[i]))], { groups: i === 0 ? 1 : members.length }),
  );
  return { members: members.length, layers };
}

/** Runs all the members at once, in one product a layer. After the first layer, each has its share of the columns. */
export class EnsembleInference extends Inference {
  private readonly members: number;

  constructor(scope: Scope, { layers, members }: LoadedEnsemble) {
    super(scope, layers);
    this.members = members;
  }

  override linear(x: Tensor, layer: number, options?: LinearOptions): Tensor {
    const everyRow = new Int32Array(x.rows).map((_, row) => row);
    return this.convolve(x, everyRow, 1, layer, options);
  }

  override layerNorm(x: Tensor): Tensor {
    return this.byMember([x], ([own]) => super.layerNorm(own));
  }

  override concat(parts: Tensor[]): Tensor {
    return this.byMember(parts, (own) => super.concat(own));
  }

  /** Gives `work` a row for each member's share of a row. */
  private byMember(inputs: Tensor[], work: (own: Tensor[]) => Tensor): Tensor {
    const { scope, members } = this;
    const y = work(inputs.map((x) => scope.reshape(x, x.rows * members, x.cols / members)));
    return scope.reshape(y, y.rows / members, y.cols * members);
  }
}
