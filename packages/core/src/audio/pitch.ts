import type { LagWindows, SignalKernels } from "../compute/backend.ts";
import { maximum, median } from "../math/numeric.ts";
import { resample } from "./resample.ts";
import { scratch } from "./scratch.ts";

/** One value for each 10 ms. Frame i is centred on i · 10 ms + 12.5 ms, as the frames of the features are. */
export interface PitchTrack {
  /** 0 when unvoiced. */
  hertz: Float32Array;
  /** How periodic the frame is, from 0 to 1. */
  voicing: Float32Array;
}

const RATE = 4000;
const HOP = RATE / 100;
const MIN_HERTZ = 60;
const MAX_HERTZ = 600;
/** The periods of that range, with a neighbour on each side, in a multiple of 32. */
const FIRST_LAG = 5;
const LAGS = 64;
/** Correlations are divided by the mean of the two windows' energies, which marks down sudden onsets. */
const WINDOWS: LagWindows = { hop: HOP, hops: 3, firstLag: FIRST_LAG, lags: LAGS };
/** Frames that are correlated at a time. */
const BLOCK = 64;
/** Zeros before the signal. They centre three hops, and their copy one typical period later, on the frame. */
const LEAD = 20;
/** State 0 is unvoiced, the others are the frame's best periods. */
const STATES = 5;
/** Frames 35 dB below the loudest are not searched. */
const QUIET = 10 ** -3.5;
/** Every multiple of a period correlates as well as the period does, so each octave down pays a little. */
const OCTAVE_COST = 0.04;
const SWITCH_COST = 0.3;

interface Search {
  /** In hertz. */
  lowest: number;
  highest: number;
  /** The correlation at which a frame is as likely voiced as not. */
  voiced: number;
  /** For each octave between one frame and the next. */
  jumpCost: number;
}

const OPEN: Search = { lowest: MIN_HERTZ, highest: MAX_HERTZ, voiced: 0.5, jumpCost: 0.7 };
/** Once the voice is known, weaker periods can be trusted. `reach` is in octaves on each side of its median. */
const CLOSE = { reach: 0.75, voiced: 0.3, jumpCost: 2, smoothings: 3 };

const [lowSpace, blockSpace] = [scratch(), scratch()];

/** [frames][STATES] */
interface Candidates {
  /** Octaves below MAX_HERTZ. */
  octaves: Float32Array;
  correlations: Float32Array;
  costs: Float32Array;
  counts: Uint8Array;
}

/**
 * Peaks of the normalised cross-correlation at 4 kHz, joined by dynamic programming as in Talkin's RAPT. Tones need a
 * pitch on every syllable, so `closely` searches again around the voice that the first search found.
 */
export function trackPitch(
  signal: SignalKernels,
  samples: Float32Array,
  sampleRate: number,
  closely = false,
): PitchTrack {
  const frames = Math.max(0, 1 + Math.floor((samples.length * 100) / sampleRate - 2.5 + 1e-9));
  const low = lowSpace((frames + 3) * HOP + FIRST_LAG + LAGS + LEAD);
  if (sampleRate % RATE === 0) decimate(samples, (sampleRate / RATE) | 0, low);
  else decimate(resample(signal, samples, sampleRate, 2 * RATE), 2, low);
  const track = (search: Search): PitchTrack => bestPath(findCandidates(signal, low, frames, search), frames, search);
  const first = track(OPEN);
  const voiced = closely ? first.hertz.filter((hertz) => hertz > 0) : [];
  if (voiced.length === 0) return first;
  for (let pass = 0; pass < CLOSE.smoothings; pass++) smooth(low);
  const [middle, ratio] = [median(voiced), 2 ** CLOSE.reach];
  return track({ ...CLOSE, lowest: Math.max(MIN_HERTZ, middle / ratio), highest: Math.min(MAX_HERTZ, middle * ratio) });
}

/** Weakens the first formant, whose ringing can pass for a period. */
function smooth(low: Float32Array): void {
  for (let i = 0, before = 0; i < low.length - 1; i++) {
    const own = low[i];
    low[i] = (before + own + low[i + 1]) / 3;
    before = own;
  }
}

/** Block sums, then a low-pass that leaves the first harmonics (to about 900 Hz) and a high-pass against rumble. */
function decimate(samples: Float32Array, factor: number, out: Float32Array): void {
  const count = Math.min(Math.floor(samples.length / factor), out.length - LEAD);
  let a = count > 0 ? samples[0] * factor : 0;
  let b = a;
  let drift = 4 * a;
  for (let i = 0, at = 0; i < count; i++, at += factor) {
    let c = 0;
    if (factor === 4) c = samples[at] + samples[at + 1] + (samples[at + 2] + samples[at + 3]);
    else for (let k = 0; k < factor; k++) c += samples[at + k];
    const smooth = a + 2 * b + c;
    drift = 0.9 * drift + 0.1 * smooth;
    out[LEAD - 1 + i] = smooth - drift;
    a = b;
    b = c;
  }
}

function hopEnergies(low: Float32Array, hops: number): Float64Array {
  const energies = new Float64Array(hops);
  for (let hop = 0; hop < hops; hop++) {
    let sum = 0;
    for (let i = hop * HOP; i < (hop + 1) * HOP; i += 2) sum += low[i] * low[i] + low[i + 1] * low[i + 1];
    energies[hop] = sum;
  }
  return energies;
}

function findCandidates(signal: SignalKernels, low: Float32Array, frames: number, search: Search): Candidates {
  const found: Candidates = {
    octaves: new Float32Array(frames * STATES),
    correlations: new Float32Array(frames * STATES),
    costs: new Float32Array(frames * STATES),
    counts: new Uint8Array(frames).fill(1),
  };
  const energies = hopEnergies(low, frames + 2);
  const quiet = QUIET * 3 * maximum(energies);
  const block = blockSpace(BLOCK * LAGS);
  for (let frame = 0; frame < frames; frame++) {
    if (frame % BLOCK === 0) {
      signal.correlate(low.subarray(frame * HOP), WINDOWS, block.subarray(0, (frames - frame) * LAGS));
    }
    found.costs[frame * STATES] = 1 - search.voiced;
    if (energies[frame] + energies[frame + 1] + energies[frame + 2] > quiet) keepPeaks(block, frame, found, search);
  }
  return found;
}

function keepPeaks(block: Float32Array, frame: number, found: Candidates, { lowest, highest }: Search): void {
  const { octaves, correlations, costs, counts } = found;
  const base = frame * STATES;
  const row = (frame % BLOCK) * LAGS;
  for (let k = 1; k < LAGS - 1; k++) {
    const peak = block[row + k];
    if (peak < 0.25) continue;
    const before = block[row + k - 1];
    const after = block[row + k + 1];
    if (peak <= before || peak < after) continue;
    const shift = (after - before) / (2 * (2 * peak - before - after));
    const hertz = RATE / (FIRST_LAG + k + shift);
    if (hertz < 0.99 * lowest || hertz > 1.01 * highest) continue;
    const height = Math.min(1, peak + ((after - before) * shift) / 4);
    const octave = Math.log2(MAX_HERTZ / hertz);
    const cost = 1 - height + OCTAVE_COST * octave;
    correlations[base] = Math.max(correlations[base], height);
    let slot = base + counts[frame];
    if (counts[frame] < STATES) counts[frame]++;
    else {
      slot = base + 1;
      for (let other = slot + 1; other < base + STATES; other++) if (costs[other] > costs[slot]) slot = other;
      if (costs[slot] <= cost) continue;
    }
    octaves[slot] = octave;
    correlations[slot] = height;
    costs[slot] = cost;
  }
}

function bestPath(
  { octaves, correlations, costs, counts }: Candidates,
  frames: number,
  { jumpCost }: Search,
): PitchTrack {
  const back = new Uint8Array(frames * STATES);
  let cheapest = 0;
  for (let frame = 1; frame < frames; frame++) {
    const base = frame * STATES;
    const previous = base - STATES;
    // Subtracting the last frame's best keeps the running costs small enough for f32.
    const offset = costs[previous + cheapest];
    cheapest = 0;
    for (let state = 0; state < counts[frame]; state++) {
      let best = costs[previous] + (state === 0 ? 0 : SWITCH_COST);
      for (let from = 1; from < counts[frame - 1]; from++) {
        const step = state === 0 ? SWITCH_COST : jumpCost * Math.abs(octaves[base + state] - octaves[previous + from]);
        if (costs[previous + from] + step >= best) continue;
        best = costs[previous + from] + step;
        back[base + state] = from;
      }
      costs[base + state] += best - offset;
      if (costs[base + state] < costs[base + cheapest]) cheapest = state;
    }
  }
  const hertz = new Float32Array(frames);
  const voicing = new Float32Array(frames);
  for (let frame = frames - 1, state = cheapest; frame >= 0; frame--) {
    const at = frame * STATES + state;
    if (state > 0) hertz[frame] = Math.max(MIN_HERTZ, MAX_HERTZ * Math.exp(-Math.LN2 * Math.max(0, octaves[at])));
    voicing[frame] = correlations[at];
    state = back[at];
  }
  return { hertz, voicing };
}
