/** A stretch of audio, one array for each channel. */
export type Block = Float32Array[];

/** A channel with less than this share of the strongest one's power is an unplugged input. */
const DEAD_CHANNEL = 0.01;
/** Below this correlation with the strongest channel, a channel is wired the wrong way round. */
const INVERTED = -0.2;

/** Averages the live channels, turning inverted ones over. `blocks` is walked twice, and may reuse its arrays. */
export function mixDown(blocks: () => Iterable<Block>, channels: number, length: number): Float32Array {
  const weights = channels === 1 ? [1] : channelWeights(blocks(), channels);
  const mono = new Float32Array(length);
  let at = 0;
  for (const block of blocks()) {
    if (channels === 1) mono.set(block[0], at);
    else for (let c = 0; c < channels; c++) addScaled(mono, at, block[c], weights[c]);
    at += block[0].length;
  }
  return mono;
}

function addScaled(target: Float32Array, at: number, source: Float32Array, weight: number): void {
  if (weight !== 0) for (let i = 0; i < source.length; i++) target[at + i] += weight * source[i];
}

function channelWeights(blocks: Iterable<Block>, channels: number): number[] {
  const sums = Array.from({ length: channels }, () => new Float64Array(channels));
  for (const block of blocks) {
    for (let a = 0; a < channels; a++) for (let b = 0; b <= a; b++) sums[a][b] += covariance(block[a], block[b]);
  }
  const power = sums.map((row, c) => row[c]);
  const strongest = power.indexOf(Math.max(...power));
  const signs = power.map((own, c): number => {
    if (own < DEAD_CHANNEL * power[strongest]) return 0;
    const shared = sums[Math.max(c, strongest)][Math.min(c, strongest)];
    return shared < INVERTED * Math.sqrt(own * power[strongest]) ? -1 : 1;
  });
  const live = signs.filter((sign) => sign !== 0);
  return signs.map((sign) => (sign * live[0]) / live.length);
}

/** About the block's means, so that a DC offset is not taken for signal. Every seventh sample is plenty. */
function covariance(a: Float32Array, b: Float32Array): number {
  let sumA = 0;
  let sumB = 0;
  let product = 0;
  let count = 0;
  for (let i = 0; i < a.length; i += 7, count++) {
    sumA += a[i];
    sumB += b[i];
    product += a[i] * b[i];
  }
  return count === 0 ? 0 : product - (sumA * sumB) / count;
}

/** Zeroes the samples that are NaN or larger than `limit`, and counts them. */
export function silenceBeyond(samples: Float32Array, limit: number): number {
  let count = 0;
  for (let i = 0; i < samples.length; i++) {
    if (Math.abs(samples[i]) <= limit) continue;
    samples[i] = 0;
    count++;
  }
  return count;
}
