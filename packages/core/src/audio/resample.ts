import type { PolyphaseFilter, SignalKernels } from "../compute/backend.ts";

/** Half the filter's length, in samples at the lower rate. With the next two: flat to 0.9 of Nyquist, 70 dB down from 1.04. */
const HALF_WIDTH = 32;
const CUTOFF = 0.97;
const KAISER_BETA = 7;
/** Ratios with more phases than this (44,101 to 16,000, say) interpolate between this many. */
const MAX_PHASES = 640;
const CACHED_FILTERS = 8;

const filters = new Map<string, PolyphaseFilter>();

/** Windowed-sinc polyphase resampling with no delay: output i lies at time i / to. Equal rates return `samples` itself. */
export function resample(signal: SignalKernels, samples: Float32Array, from: number, to: number): Float32Array {
  if (!(from > 0 && to > 0 && Number.isFinite(from + to)))
    throw new RangeError(`Cannot resample ${from} Hz to ${to} Hz`);
  return from === to ? samples : signal.polyphase(samples, filterFor(from, to));
}

function filterFor(from: number, to: number): PolyphaseFilter {
  const key = `${from}/${to}`;
  const filter = filters.get(key) ?? designFilter(from, to);
  if (filters.size >= CACHED_FILTERS) filters.clear();
  filters.set(key, filter);
  return filter;
}

function designFilter(from: number, to: number): PolyphaseFilter {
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
  return { from, to, phases, taps, weights };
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
