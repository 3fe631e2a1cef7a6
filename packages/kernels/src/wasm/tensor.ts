import type { DeviceGraphs, PackedWeights, Tensor } from "@webgop/core/compute/backend";
import { type GraphSizes, misuse } from "../shapes.ts";
import type { Block, Heap } from "./heap.ts";
import type { Bits } from "./matmul.ts";

/** 1 GiB a tensor. A forward-backward trellis takes twice that, which still fits in 4 GiB. */
export const MAX_ELEMENTS = 2 ** 28;

/** A block that a scope owns. */
export class Allocation {
  constructor(
    readonly heap: Heap,
    private readonly block: Block,
    private readonly owner: Set<Allocation>,
  ) {
    owner.add(this);
  }

  addressIn(heap: Heap): number {
    if (heap !== this.heap) throw misuse("tensor", "it belongs to another backend");
    if (!this.owner.has(this)) throw misuse("tensor", "it was used after it was freed");
    return this.block.address;
  }

  free(): void {
    if (this.owner.delete(this)) this.heap.free(this.block);
  }
}

export interface WasmTensor extends Tensor {
  readonly allocation: Allocation;
  /** Made by `reshape`: freeing it leaves the memory to its owner. */
  readonly view?: true;
}

export interface WasmWeights extends WasmTensor, PackedWeights {
  readonly bits: Bits;
  /** Its three taps are held at Winograd's six points. */
  readonly sliding?: true;
}

export interface WasmGraphs extends DeviceGraphs {
  readonly allocation: Allocation;
  readonly sizes: GraphSizes;
}

export function allocationOf(value: Tensor | DeviceGraphs): Allocation {
  if ("allocation" in value && value.allocation instanceof Allocation) return value.allocation;
  throw misuse("tensor", "it belongs to another backend");
}
