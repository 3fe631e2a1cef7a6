import { messageOf, WebgopError } from "@webgop/core/errors";
import { base64 } from "../../build/signal.js";

/** The exports of assembly/signal. */
type KernelName = "add" | "affine" | "correlate" | "filterBank" | "logarithms" | "polyphase" | "sum" | "wholePhases";

const PAGE_FLOATS = 2 ** 14;
/** A cache line. */
const ALIGNMENT = 16;

/** The signal kernels and their memory, which is handed out in order and taken back all at once. Addresses are bytes. */
export class Workspace {
  readonly kernels: Record<KernelName, (...args: number[]) => number>;
  private readonly memory: WebAssembly.Memory;
  private floats: Float32Array;
  private top = 0;

  constructor() {
    try {
      this.memory = new WebAssembly.Memory({ initial: 4, maximum: 2 ** 12 });
      // Small enough to compile at once, even on a page's main thread.
      const module = new WebAssembly.Module(Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)));
      this.kernels = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports as Workspace["kernels"];
    } catch (error) {
      throw new WebgopError(
        "backend-unavailable",
        `WebAssembly SIMD does not start here (${messageOf(error)}). Use a newer browser, or Node 20 or later, with no limit on virtual memory.`,
      );
    }
    this.floats = new Float32Array(this.memory.buffer);
  }

  clear(): void {
    this.top = 0;
  }

  /** Room for `count` floats, which hold anything at first. */
  take(count: number): number {
    const start = this.top;
    this.top += Math.ceil(count / ALIGNMENT) * ALIGNMENT;
    // A load may run a little past the end.
    const missing = this.top + ALIGNMENT - this.floats.length;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE_FLOATS));
      this.floats = new Float32Array(this.memory.buffer);
    }
    return 4 * start;
  }

  /** A copy, padded with zeros to whole vectors. */
  store(values: Float32Array | Int32Array): number {
    const count = (values.length + 3) & ~3;
    const address = this.take(count);
    if (values instanceof Int32Array) new Int32Array(this.memory.buffer, address).set(values);
    else this.write(address, values, 0, count);
    return address;
  }

  /** Copies `count` values from `start` on. Those that lie outside `values` are zeros. */
  write(address: number, values: Float32Array, start: number, count: number): void {
    const at = address / 4;
    const before = Math.min(count, Math.max(0, -start));
    const present = values.subarray(Math.max(0, start), Math.max(0, start + count));
    this.floats.fill(0, at, at + before).set(present, at + before);
    this.floats.fill(0, at + before + present.length, at + count);
  }

  read(address: number, count: number, out: Float32Array, start: number): void {
    out.set(this.floats.subarray(address / 4, address / 4 + count), start);
  }
}
