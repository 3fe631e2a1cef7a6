/** The loudness of one frequency band, in dB, for each 10 ms. */
export interface Band {
  level: Float32Array;
  /** The level of the steady background under each frame. */
  floor: Float32Array;
}

export interface Levels {
  /** Samples in a frame. */
  hop: number;
  /** About 300 to 1,500 Hz at 16 kHz: vowels, but not hum or rumble. */
  low: Band;
  /** Mostly above 3 kHz: fricatives and bursts. */
  high: Band;
}

/** Speech dips to its background at least once in this many frames. What lasts longer is background. */
const FLOOR_FRAMES = 200;

export function measureLevels(samples: Float32Array, sampleRate: number): Levels {
  const hop = Math.round(sampleRate / 100);
  const frames = Math.floor(samples.length / hop);
  const low = new Float32Array(frames);
  const high = new Float32Array(frames);
  bandPowers(samples, hop, low, high);
  return { hop, low: toBand(low), high: toBand(high) };
}

/** Filters of a few additions, four samples at a time: differences of block sums, and second differences. */
function bandPowers(samples: Float32Array, hop: number, low: Float32Array, high: Float32Array): void {
  let last = low.length > 0 ? 4 * samples[0] : 0;
  let beforeLast = last;
  for (let frame = 0; frame < low.length; frame++) {
    let lowSum = 0;
    let highSum = 0;
    for (let i = frame * hop, end = i + hop - 3; i < end; i += 4) {
      const a = samples[i];
      const b = samples[i + 1];
      const c = samples[i + 2];
      const d = samples[i + 3];
      const sum = a + b + (c + d);
      const slow = sum - beforeLast;
      const first = a + c - 2 * b;
      const second = b + d - 2 * c;
      lowSum += slow * slow;
      highSum += first * first + second * second;
      beforeLast = last;
      last = sum;
    }
    // Scaled so that white noise has its own power in both bands.
    high[frame] = highSum / (3 * hop);
    // A tone beside a null of the low filter beats in it like syllables. A trace of the high band drowns that.
    low[frame] = lowSum / (2 * hop) + 0.02 * high[frame];
  }
}

function toBand(power: Float32Array): Band {
  const frames = power.length;
  const level = new Float32Array(frames);
  for (let i = 0; i < frames; i++) {
    const sum = power[i > 0 ? i - 1 : i] + power[i] + power[i + 1 < frames ? i + 1 : i];
    level[i] = (10 / Math.LN10) * Math.log(sum / 3 + 1e-14);
  }
  return { level, floor: opening(level, Math.min(FLOOR_FRAMES, frames)) };
}

/**
 * Morphological opening: for each frame, the highest minimum of any window that holds it. Unlike a percentile of the
 * whole recording, it follows steps, so louder or quieter noise joined to the ends does not move it under the speech.
 */
export function opening(level: Float32Array, width: number): Float32Array {
  const minima = trailingMinimum(level, width);
  // A maximum is the minimum of the negated values. Windows that reach past either end do not count.
  const negated = new Float32Array(level.length + Math.max(0, width - 1)).fill(Number.POSITIVE_INFINITY);
  for (let i = Math.max(0, width - 1); i < level.length; i++) negated[i] = -minima[i];
  const result = trailingMinimum(negated, width).subarray(Math.max(0, width - 1));
  for (let i = 0; i < result.length; i++) result[i] = -result[i];
  return result;
}

/** The least of each value and the `width` - 1 before it, by a monotonic queue. */
export function trailingMinimum(values: Float32Array, width: number): Float32Array {
  const out = new Float32Array(values.length);
  const queue = new Int32Array(values.length);
  for (let i = 0, head = 0, tail = 0; i < values.length; i++) {
    while (tail > head && values[queue[tail - 1]] >= values[i]) tail--;
    queue[tail++] = i;
    if (queue[head] <= i - width) head++;
    out[i] = values[queue[head]];
  }
  return out;
}
