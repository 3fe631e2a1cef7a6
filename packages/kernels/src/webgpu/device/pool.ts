/** Buffers that stay unused for this many reads go back to the driver. */
const IDLE_READS = 64;
const SMALLEST_BYTES = 256;

interface Slot {
  buffer: GPUBuffer;
  /** When it was given back. Undefined while it is in use. */
  idleSince?: number;
}

/**
 * Recycles buffers of one usage. Sizes are powers of two, so that batches of different lengths share them. The oldest
 * is taken first, so that a batch gets the buffers that the one before had, and with them its bind groups.
 */
export class BufferPool {
  private readonly bySize = new Map<number, Slot[]>();
  private readonly slots = new WeakMap<GPUBuffer, Slot>();
  private waiting: GPUBuffer[] = [];
  private reads = 0;

  constructor(private readonly create: (size: number) => GPUBuffer) {}

  take(bytes: number): GPUBuffer {
    let size = SMALLEST_BYTES;
    while (size < bytes) size *= 2;
    const list = this.bySize.get(size) ?? [];
    let slot = list.find(({ idleSince }) => idleSince !== undefined);
    if (!slot) {
      slot = { buffer: this.create(size) };
      list.push(slot);
      this.bySize.set(size, list);
      this.slots.set(slot.buffer, slot);
    }
    slot.idleSince = undefined;
    return slot.buffer;
  }

  /** False if the buffer is another pool's. */
  give(buffer: GPUBuffer): boolean {
    const slot = this.slots.get(buffer);
    if (slot) slot.idleSince = this.reads;
    return slot !== undefined;
  }

  /** For buffers that the host writes: such a write would overtake the commands not yet submitted. */
  giveAfterRead(buffer: GPUBuffer): void {
    this.waiting.push(buffer);
  }

  /** Destroys the buffers that are not in use. */
  drain(): void {
    this.afterRead(-1);
  }

  afterRead(patience = IDLE_READS): void {
    this.reads++;
    for (const buffer of this.waiting) this.give(buffer);
    this.waiting = [];
    const isStale = ({ idleSince = Infinity }: Slot): boolean => this.reads - idleSince > patience;
    for (const [size, list] of this.bySize) {
      if (!list.some(isStale)) continue;
      for (const { buffer } of list.filter(isStale)) buffer.destroy();
      this.bySize.set(
        size,
        list.filter((slot) => !isStale(slot)),
      );
    }
  }
}
