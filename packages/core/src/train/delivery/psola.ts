import { clamp } from "../../math/numeric.ts";
import { mix32 } from "../../math/random.ts";

/** What to do to each 10 ms of a recording. */
export interface Reshaping {
  /** How many times as long it becomes. */
  stretch: Float32Array;
  semitones: Float32Array;
  decibels: Float32Array;
}

export interface Resynthesis {
  samples: Float32Array;
  /** Where a moment of the original went, in seconds. */
  timeOf(seconds: number): number;
}

const FRAME_SECONDS = 0.01;
/** When a pitch track's first frame is centred. */
const FIRST_CENTRE = 0.0125;
const UNVOICED_SECONDS = 0.005;
/** How far from one period a mark may move to stay in phase with the last. */
const SEARCH = 0.15;

interface Mark {
  at: number;
  voiced: boolean;
}

export function unchanged(frames: number): Reshaping {
  const zeros = (): Float32Array => new Float32Array(frames);
  return { stretch: zeros().fill(1), semitones: zeros(), decibels: zeros() };
}

function loudestWithin(samples: Float32Array, from: number, length: number): number {
  let best = from;
  for (let i = from; i < Math.min(samples.length, from + length); i++) {
    if (Math.abs(samples[i]) > Math.abs(samples[best])) best = i;
  }
  return best;
}

/** The place about a period on where the waveform is most like that at `at`. */
function nextInPhase(samples: Float32Array, at: number, period: number): number {
  const [half, reach] = [Math.round(period / 2), Math.round(period * SEARCH)];
  let [best, bestLag] = [-Infinity, Math.round(period)];
  if (at < half || at + bestLag + reach + half >= samples.length) return at + bestLag;
  for (let lag = Math.round(period) - reach; lag <= Math.round(period) + reach; lag++) {
    let product = 0;
    let energy = 1e-12;
    for (let i = at - half; i < at + half; i += 2) {
      product += samples[i] * samples[i + lag];
      energy += samples[i + lag] * samples[i + lag];
    }
    if (product / Math.sqrt(energy) <= best) continue;
    best = product / Math.sqrt(energy);
    bestLag = lag;
  }
  return at + bestLag;
}

/** A mark on each glottal pulse, and evenly spaced ones where there is no voice. */
function pitchMarks(samples: Float32Array, sampleRate: number, hertz: Float32Array): Mark[] {
  const marks: Mark[] = [];
  for (let at = 0; at < samples.length; ) {
    const pitch = hertz[Math.round((at / sampleRate - FIRST_CENTRE) / FRAME_SECONDS)] ?? 0;
    const voiced = pitch > 0;
    if (voiced && !marks.at(-1)?.voiced) at = loudestWithin(samples, at, Math.round(sampleRate / pitch));
    marks.push({ at, voiced });
    at = voiced ? nextInPhase(samples, at, sampleRate / pitch) : at + Math.round(UNVOICED_SECONDS * sampleRate);
  }
  return marks;
}

/**
 * Time-domain pitch-synchronous overlap-add (Moulines and Charpentier, 1990). Grains of two periods are laid down
 * closer or further apart to move the pitch, and repeated or dropped to change the length. The formants stay.
 * `hertz` is the recording's pitch track.
 */
export function resynthesise(
  samples: Float32Array,
  sampleRate: number,
  hertz: Float32Array,
  { stretch, semitones, decibels }: Reshaping,
): Resynthesis {
  const hop = FRAME_SECONDS * sampleRate;
  const frameAt = (sample: number): number => clamp(Math.floor(sample / hop), 0, stretch.length - 1);
  const starts = new Float64Array(stretch.length);
  for (let t = 1; t < starts.length; t++) starts[t] = starts[t - 1] + stretch[t - 1] * hop;
  const moved = (sample: number): number => {
    const t = frameAt(sample);
    return starts[t] + (sample - t * hop) * stretch[t];
  };
  const marks = pitchMarks(samples, sampleRate, hertz);
  const out = new Float32Array(Math.round(moved(samples.length)));
  let [m, last] = [0, -1];
  for (let to = 0; to < out.length && marks.length > 1; last = m) {
    while (m + 1 < marks.length && moved((marks[m].at + marks[m + 1].at) / 2) < to) m++;
    const { at, voiced } = marks[m];
    const after = m + 1 < marks.length ? marks[m + 1].at - at : at - marks[m - 1].at;
    const before = m > 0 ? at - marks[m - 1].at : after;
    const ratio = voiced ? 2 ** (semitones[frameAt(at)] / 12) : 1;
    const gain = 10 ** (decibels[frameAt(at)] / 20);
    // The same grain of noise twice would buzz.
    const from = m === last && !voiced ? at + (mix32(0, to) % (2 * after)) - after : at;
    const centre = Math.round(to);
    const end = Math.min(after, samples.length - from, out.length - centre);
    for (let i = -Math.min(before, from, centre); i < end; i++) {
      // Smoothstep is all but a Hann window's half, with no cosine, and neighbours still sum to 1.
      const x = i < 0 ? -i / before : i / after;
      out[centre + i] += gain * samples[from + i] * (1 - x * x * (3 - 2 * x));
    }
    to += after / ratio;
  }
  return { samples: out, timeOf: (seconds) => moved(seconds * sampleRate) / sampleRate };
}
