/** An unsigned 32-bit hash of a seed and a counter (MurmurHash3's finaliser). Kernels repeat it for dropout masks. */
export function mix32(seed: number, counter: number): number {
  let h = (seed + Math.imul(counter, 0x9e3779b9)) | 0;
  h = Math.imul(h ^ (h >>> 16), 0x85ebca6b);
  h = Math.imul(h ^ (h >>> 13), 0xc2b2ae35);
  return (h ^ (h >>> 16)) >>> 0;
}

/** A seeded generator. Each `stream` of a seed is independent, so a resumed run can rebuild any step's draws. */
export class Random {
  private readonly key: number;
  private counter = 0;

  constructor(seed: number, stream = 0) {
    this.key = mix32(mix32(seed, 1), stream);
  }

  uint32(): number {
    return mix32(this.key ^ mix32(this.key, this.counter++), 0);
  }

  uniform(low = 0, high = 1): number {
    return low + ((high - low) * this.uint32()) / 2 ** 32;
  }

  /** From 0 to `count` - 1. */
  integer(count: number): number {
    return Math.floor(this.uniform(0, count));
  }

  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(1 - this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  choose<T>(items: ArrayLike<T>): T {
    return items[this.integer(items.length)];
  }

  shuffled<T>(items: Iterable<T>): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.integer(i + 1);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}
