/** Half the filter's length, in samples at the lower rate. With the next two: flat to 0.9 of Nyquist, 70 dB down from 1.04. */
const HALF_WIDTH = 32;
const CUTOFF = 0.97;
const KAISER_BETA = 7;
/** Ratios with more phases than this (44,101 to 16,000, say) interpolate between this many. */
const MAX_PHASES = 640;
const CACHED_FILTERS = 8;

interface Filter {
  phases: number;
  /** A multiple of 4. */
  taps: number;
  /** [phases + 1][taps]. Row p gives the signal p / phases of a sample after the input under tap taps / 2 - 1. */
  weights: Float32Array;
}

const filters = new Map<string, Filter>();

/** Windowed-sinc polyphase resampling with no delay: output i lies at time i / to. Equal rates return `samples` itself. */
export function resample(samples: Float32Array, from: number, to: number): Float32Array {
  if (!(from > 0 && to > 0 && Number.isFinite(from + to)))
    throw new RangeError(`Cannot resample ${from} Hz to ${to} Hz`);
  if (from === to) return samples;
  const { phases, taps, weights } = filterFor(from, to);
  const out = new Float32Array(Math.round((samples.length * to) / from));
  const edge = new Float32Array(taps);
  for (let i = 0; i < out.length; i++) {
    const position = (i * from * phases) / to;
    const centre = Math.floor(position / phases);
    const phase = Math.floor(position) - centre * phases;
    let first = centre - taps / 2 + 1;
    let source = samples;
    if (first < 0 || first + taps > samples.length) {
      for (let k = 0; k < taps; k++) edge[k] = first + k >= 0 && first + k < samples.length ? samples[first + k] : 0;
      source = edge;
      first = 0;
    }
    const value = dot(source, first | 0, weights, (phase * taps) | 0, taps);
    const between = position - Math.floor(position);
    out[i] =
      between === 0
        ? value
        : value + between * (dot(source, first | 0, weights, ((phase + 1) * taps) | 0, taps) - value);
  }
  return out;
}

function dot(a: Float32Array, aStart: number, b: Float32Array, bStart: number, count: number): number {
  let even = 0;
  let odd = 0;
  for (let i = aStart, j = bStart, end = aStart + count; i < end; i = (i + 4) | 0, j = (j + 4) | 0) {
    even += a[i] * b[j] + a[(i + 2) | 0] * b[(j + 2) | 0];
    odd += a[(i + 1) | 0] * b[(j + 1) | 0] + a[(i + 3) | 0] * b[(j + 3) | 0];
  }
  return even + odd;
}

function filterFor(from: number, to: number): Filter {
  const key = `${from}/${to}`;
  const filter = filters.get(key) ?? designFilter(from, to);
  if (filters.size >= CACHED_FILTERS) filters.clear();
  filters.set(key, filter);
  return filter;
}

function designFilter(from: number, to: number): Filter {
  let phases = 1;
  while (phases < MAX_PHASES && (phases * from) % to !== 0) phases++;
  const scale = Math.min(1, to / from);
  const half = 2 * Math.ceil(HALF_WIDTH / scale / 2);
  const taps = 2 * half;
  const weights = new Float32Array((phases + 1) * taps);
  for (let phase = 0; phase <= phases; phase++) {
    const row = weights.subarray(phase * taps, (phase + 1) * taps);
    let sum = 0;
    for (let k = 0; k < taps; k++) {
      const offset = k - half + 1 - phase / phases;
      const angle = Math.PI * offset * scale * CUTOFF;
      row[k] =
        (angle === 0 ? 1 : Math.sin(angle) / angle) * besselI0(KAISER_BETA * Math.sqrt(1 - (offset / half) ** 2));
      sum += row[k];
    }
    for (let k = 0; k < taps; k++) row[k] /= sum;
  }
  return { phases, taps, weights };
}

/** The modified Bessel function behind Kaiser windows, by its power series. */
export function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-10 * sum; k++) {
    term *= (x * x) / (4 * k * k);
    sum += term;
  }
  return sum;
}
