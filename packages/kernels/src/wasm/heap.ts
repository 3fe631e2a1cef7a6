import { WebgopError } from "@webgop/core/errors";

export const PAGE_BYTES = 2 ** 16;
export const MAX_PAGES = 2 ** 16;
/** A cache line, so that threads writing different blocks share none. It also pads a tensor to whole vectors. */
const ALIGNMENT = 64;
/** Growing is slow, and untouched pages cost nothing. */
const MIN_GROWTH_PAGES = 256;

export interface Block {
  address: number;
  bytes: number;
}

export function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

/**
 * Hands out WebAssembly memory, lowest fit first, and merges what comes back. Addresses pass 2^31, so they must never
 * meet a bitwise operator.
 */
export class Heap {
  /** In order of address. No two touch, and none touches `top`. */
  private readonly holes: Block[] = [];
  /** Everything from here up is free. Address 0 is kept to mean "none". */
  private top = ALIGNMENT;
  private buffer: ArrayBufferLike;

  constructor(private readonly memory: WebAssembly.Memory) {
    this.buffer = memory.buffer;
  }

  allocate(size: number): Block {
    const bytes = aligned(Math.max(size, 1));
    const index = this.holes.findIndex((hole) => hole.bytes >= bytes);
    if (index < 0) {
      // A vector load may run past the last block's end.
      this.reserve(this.top + bytes + ALIGNMENT, bytes);
      this.top += bytes;
      return { address: this.top - bytes, bytes };
    }
    const hole = this.holes[index];
    hole.address += bytes;
    hole.bytes -= bytes;
    if (hole.bytes === 0) this.holes.splice(index, 1);
    return { address: hole.address - bytes, bytes };
  }

  free({ address, bytes }: Block): void {
    const { holes } = this;
    let index = holes.findLastIndex((hole) => hole.address < address);
    if (index >= 0 && holes[index].address + holes[index].bytes === address) holes[index].bytes += bytes;
    else holes.splice(++index, 0, { address, bytes });
    const hole = holes[index];
    const end = hole.address + hole.bytes;
    if (end === this.top) {
      this.top = hole.address;
      holes.pop();
    } else if (holes[index + 1]?.address === end) {
      hole.bytes += holes.splice(index + 1, 1)[0].bytes;
    }
  }

  /** Views are good until the next `allocate`. */
  floats(address: number, length: number): Float32Array {
    return new Float32Array(this.buffer, address, length);
  }

  ints(address: number, length: number): Int32Array {
    return new Int32Array(this.buffer, address, length);
  }

  store(data: Float32Array | Int32Array): Block {
    const block = this.allocate(data.byteLength);
    if (data instanceof Float32Array) this.floats(block.address, data.length).set(data);
    else this.ints(block.address, data.length).set(data);
    return block;
  }

  private reserve(end: number, wanted: number): void {
    const pages = this.buffer.byteLength / PAGE_BYTES;
    const missing = Math.ceil(end / PAGE_BYTES) - pages;
    if (missing <= 0) return;
    const generous = Math.max(missing, Math.min(MIN_GROWTH_PAGES, MAX_PAGES - pages));
    if (this.grow(generous) || this.grow(missing)) return;
    const used = this.holes.reduce((sum, hole) => sum - hole.bytes, this.top);
    throw new WebgopError(
      "out-of-memory",
      `WebAssembly has no room for ${Math.ceil(wanted / 2 ** 20)} MiB more, with ${Math.round(used / 2 ** 20)} MiB in use. ` +
        "Use shorter recordings or smaller batches.",
    );
  }

  private grow(pages: number): boolean {
    try {
      this.memory.grow(pages);
    } catch {
      return false;
    }
    this.buffer = this.memory.buffer;
    return true;
  }
}
