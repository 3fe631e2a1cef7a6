/** Buffers that stay unused for this many submits go back to the driver. */
const IDLE_SUBMITS = 64;
const SMALLEST_BYTES = 256;

interface Idle {
  buffer: GPUBuffer;
  since: number;
}

/** Recycles buffers of one usage. Sizes are powers of two, so that batches of different lengths share them. */
export class BufferPool {
  private readonly idle = new Map<number, Idle[]>();
  private waiting: GPUBuffer[] = [];
  private submits = 0;

  constructor(private readonly create: (size: number) => GPUBuffer) {}

  take(bytes: number): GPUBuffer {
    let size = SMALLEST_BYTES;
    while (size < bytes) size *= 2;
    return this.idle.get(size)?.pop()?.buffer ?? this.create(size);
  }

  give(buffer: GPUBuffer): void {
    const list = this.idle.get(buffer.size) ?? [];
    list.push({ buffer, since: this.submits });
    this.idle.set(buffer.size, list);
  }

  /** For buffers that the host writes: such a write would overtake the commands not yet submitted. */
  giveAfterSubmit(buffer: GPUBuffer): void {
    this.waiting.push(buffer);
  }

  /** Destroys the buffers that are not in use. */
  drain(): void {
    for (const buffer of this.waiting.splice(0)) buffer.destroy();
    for (const list of this.idle.values()) for (const { buffer } of list.splice(0)) buffer.destroy();
  }

  afterSubmit(): void {
    this.submits++;
    for (const buffer of this.waiting) this.give(buffer);
    this.waiting = [];
    for (const list of this.idle.values()) {
      while (list.length > 0 && this.submits - list[0].since > IDLE_SUBMITS) list.shift()?.buffer.destroy();
    }
  }
}
