import type { Launch } from "./shader.ts";

/** WebGPU's default alignment. */
export const SLOT_BYTES = 256;
const PAGE_BYTES = 256 * SLOT_BYTES;

/** A slot for each dispatch of a submit. Writes are queued with the submits, so each submit uses the same pages. */
export class Uniforms {
  private readonly pages: { buffer: GPUBuffer; bytes: DataView<ArrayBuffer> }[] = [];
  private used = 0;

  constructor(private readonly create: (size: number) => GPUBuffer) {}

  /** For the items `first .. end - 1`. */
  add({ integers = {}, floats = {} }: Launch, first: number, end: number): { buffer: GPUBuffer; offset: number } {
    const [page, offset] = [Math.floor(this.used / PAGE_BYTES), this.used % PAGE_BYTES];
    this.pages[page] ??= { buffer: this.create(PAGE_BYTES), bytes: new DataView(new ArrayBuffer(PAGE_BYTES)) };
    const { buffer, bytes } = this.pages[page];
    let field = 0;
    for (const value of [first, end, ...Object.values(integers)]) bytes.setInt32(offset + 4 * field++, value, true);
    for (const value of Object.values(floats)) bytes.setFloat32(offset + 4 * field++, value, true);
    this.used += SLOT_BYTES;
    return { buffer, offset };
  }

  /** Call before each submit. */
  send(queue: GPUQueue): void {
    for (const { buffer, bytes } of this.pages) {
      const length = Math.min(this.used, PAGE_BYTES);
      if (length > 0) queue.writeBuffer(buffer, 0, bytes.buffer, 0, length);
      this.used -= length;
    }
  }

  drain(): void {
    for (const { buffer } of this.pages.splice(0)) buffer.destroy();
  }
}
