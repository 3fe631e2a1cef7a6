import type { Epilogue, PackedWeights, PackOptions, Tensor } from "@webgop/core/compute/backend";
import { checkGroups, convolveShape } from "../shapes.ts";
import { WasmScope } from "./scope.ts";
import type { WasmWeights } from "./tensor.ts";

interface GroupedWeights extends WasmWeights {
  readonly parts: WasmWeights[];
}

function isGrouped(weights: Tensor): weights is GroupedWeights {
  return "parts" in weights;
}

/** Adds grouped weights, as one product for each group: on the CPU a call costs next to nothing. */
export class GroupingScope extends WasmScope {
  override pack(weights: Tensor, { groups = 1, ...options }: PackOptions = {}): WasmWeights | GroupedWeights {
    if (groups === 1) return super.pack(weights, options);
    checkGroups(weights, groups);
    const parts = Array.from({ length: groups }, (_, group) => {
      const share = this.shareOf(weights, groups, group);
      const packed = super.pack(share, options);
      this.free(share);
      return packed;
    });
    return { ...parts[0], cols: weights.cols, groups, parts };
  }

  override free(...tensors: Tensor[]): void {
    super.free(...tensors.flatMap((x) => (isGrouped(x) ? x.parts : x)));
  }

  override convolve(x: Tensor, rows: Int32Array, taps: number, weights: PackedWeights, options: Epilogue = {}): Tensor {
    if (!isGrouped(weights)) return super.convolve(x, rows, taps, weights, options);
    const { batches: groups } = convolveShape(x, rows, taps, weights, options);
    const results = weights.parts.map((part, group) => {
      const input = this.shareOf(x, groups, group);
      const [bias, residual] = [options.bias, options.residual].map((all) => all && this.shareOf(all, groups, group));
      const result = super.convolve(input, rows, taps, part, { ...options, bias, residual });
      for (const spent of [input, bias, residual]) if (spent) this.free(spent);
      return result;
    });
    const joined = this.concatColumns(results);
    this.free(...results);
    return joined;
  }

  private shareOf(x: Tensor, groups: number, group: number): Tensor {
    const width = x.cols / groups;
    return this.sliceColumns(x, group * width, (group + 1) * width);
  }
}
