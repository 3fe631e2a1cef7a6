import type { Tensor } from "@webgop/core/compute/backend";
import { checkSize, misuse } from "../../shapes.ts";
import { MAX_ELEMENTS, type Recorder } from "./device.ts";
import type { Binding } from "./shader.ts";

/** One buffer, which a tensor shares with its reshaped views. */
interface Block {
  readonly arena: Arena;
  /** Undefined once freed. */
  buffer?: GPUBuffer;
}

export class GpuTensor implements Tensor, Binding {
  constructor(
    readonly rows: number,
    readonly cols: number,
    readonly block: Block,
  ) {}

  get length(): number {
    return this.rows * this.cols;
  }

  get buffer(): GPUBuffer {
    if (!this.block.buffer) throw misuse("tensor", "it was used after it was freed");
    return this.block.buffer;
  }
}

/** Made by `reshape`. Freeing it leaves the memory to its owner. */
export class Reshaped extends GpuTensor {}

/** The same memory under another WGSL element type. */
export function viewAs(type: string, { buffer }: Binding): Binding {
  return { buffer, type };
}

/** The memory of one scope. */
export class Arena {
  private readonly blocks = new Set<Block>();

  constructor(readonly device: Recorder) {}

  /** Holds whatever the buffer's last user left in it. */
  allocate(rows: number, cols: number): GpuTensor {
    checkSize(rows, cols, MAX_ELEMENTS);
    return this.own(rows, cols, this.device.allocate(4 * rows * cols));
  }

  upload(data: Float32Array | Int32Array, rows: number, cols: number): GpuTensor {
    checkSize(rows, cols, MAX_ELEMENTS);
    return this.own(rows, cols, this.device.upload(data));
  }

  free(...tensors: GpuTensor[]): void {
    for (const x of tensors) if (!(x instanceof Reshaped)) x.block.arena.recycle(x.block);
  }

  release(): void {
    for (const block of this.blocks) this.recycle(block);
  }

  private own(rows: number, cols: number, buffer: GPUBuffer): GpuTensor {
    const block = { arena: this, buffer };
    this.blocks.add(block);
    return new GpuTensor(rows, cols, block);
  }

  private recycle(block: Block): void {
    if (block.buffer) this.device.recycle(block.buffer);
    block.buffer = undefined;
    this.blocks.delete(block);
  }
}
