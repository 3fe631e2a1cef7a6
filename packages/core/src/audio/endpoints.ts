import type { SignalKernels } from "../compute/backend.ts";
import type { Band, Levels } from "./levels.ts";
import { trackPitch } from "./pitch.ts";

/** From `start` up to, but without, `end`. */
export interface Span {
  start: number;
  end: number;
}

/** Frames that a syllable lasts at least. Smoothing spreads 50 ms of sound over eight. */
const SYLLABLE = 9;
/** dB over the floor: the most that steady noise holds, the least that the best syllable has, and a clear syllable. */
const NOISE_RISE = 3.3;
const FAINTEST_RISE = 4.5;
const CLEAR_RISE = 10;
/** dB under the loudest syllable, past which a sound is not a syllable, or not even a consonant beside one. */
const SYLLABLE_RANGE = 35;
const CONSONANT_RANGE = 45;
const CONSONANT_RISE = 6;
/** Frames: the longest closure before a final burst, and the furthest that consonants reach from a syllable. */
const CLOSURE = 20;
const CONSONANT_REACH = 50;
/** dB that the level varies by inside speech, and does not inside a beep or a burst of noise. */
const MODULATION = 4;
/** Frames. One word cut tightly is no longer than this. */
const LONGEST_WORD = 150;

/** The frames from the first sound of speech to the last, or undefined when nothing behaves like speech. */
export function findSpeech(
  signal: SignalKernels,
  samples: Float32Array,
  sampleRate: number,
  levels: Levels,
): Span | undefined {
  const { low, high, hop } = levels;
  const frames = low.level.length;
  const lowPeak = sustainedPeak(low.level);
  const highPeak = sustainedPeak(high.level);
  const rise = new Float32Array(frames);
  for (let i = 0; i < frames; i++) {
    rise[i] = Math.max(riseAt(low, i, lowPeak - SYLLABLE_RANGE), riseAt(high, i, highPeak - SYLLABLE_RANGE));
  }
  const best = sustainedPeak(rise);
  const syllables = best < FAINTEST_RISE ? [] : runsAbove(rise, Math.min(CLEAR_RISE, Math.max(NOISE_RISE, best / 4)));
  const hear = ({ start, end }: Span): Float32Array[] =>
    end - start > LONGEST_WORD ? [] : voicedRuns(signal, samples.subarray(start * hop, end * hop), sampleRate);
  // A syllable's outer frames hold the background too, which bends the pitch even of a tone.
  const glides = ({ start, end }: Span): boolean => hear({ start: start + 2, end: end - 2 }).some(isGliding);
  // Loud noise fills the valleys of speech, and so flattens it.
  const modulated = (band: Band): boolean => modulation(band.level, syllables) > Math.min(MODULATION, best / 6);
  if (syllables.length === 0 || (!modulated(low) && !modulated(high) && !syllables.some(glides))) {
    // A word with nothing around it has no background to rise from.
    const whole = { start: 0, end: frames };
    const runs = hear(whole);
    const voiced = runs.reduce((sum, run) => sum + run.length, 0);
    const swells = voiced > 0.6 * frames && Math.max(range(low.level), range(high.level)) > MODULATION;
    return (voiced > 0.3 * frames && runs.some(isGliding)) || swells ? whole : undefined;
  }
  const isConsonant = (i: number): boolean =>
    Math.max(riseAt(low, i, lowPeak - CONSONANT_RANGE), riseAt(high, i, highPeak - CONSONANT_RANGE)) > CONSONANT_RISE;
  const extend = (from: number, step: number): number => {
    let edge = from;
    for (let i = from + step; i >= 0 && i < frames; i += step) {
      if (Math.abs(i - edge) > CLOSURE || Math.abs(i - from) > CONSONANT_REACH) break;
      if (isConsonant(i)) edge = i;
    }
    return edge;
  };
  return { start: extend(syllables[0].start, -1), end: extend(syllables[syllables.length - 1].end - 1, 1) + 1 };
}

function riseAt({ level, floor }: Band, frame: number, quietest: number): number {
  return level[frame] < quietest ? 0 : level[frame] - floor[frame];
}

/** The highest value that is held for a syllable, which no click reaches. */
function sustainedPeak(values: Float32Array): number {
  let peak = Number.NEGATIVE_INFINITY;
  for (let i = 0; i + SYLLABLE <= values.length; i++) {
    let least = values[i];
    for (let j = i + 1; j < i + SYLLABLE && least > peak; j++) least = Math.min(least, values[j]);
    if (least > peak) peak = least;
  }
  return peak;
}

function runsAbove(values: Float32Array, threshold: number, shortest = SYLLABLE): Span[] {
  const runs: Span[] = [];
  for (let i = 0, start = 0; i <= values.length; i++) {
    if (i < values.length && values[i] >= threshold) continue;
    if (i - start >= shortest) runs.push({ start, end: i });
    start = i + 1;
  }
  return runs;
}

/** Twice the deviation of levels that outlast a click. Inside the runs only, since even a beep swells and fades. */
function modulation(level: Float32Array, runs: Span[]): number {
  let count = 0;
  let sum = 0;
  let squares = 0;
  for (const { start, end } of runs) {
    for (let i = start + 4; i < end - 4; i++, count++) {
      const held = Math.min(level[i - 2], level[i], level[i + 2]);
      sum += held;
      squares += held * held;
    }
  }
  return count < SYLLABLE ? 0 : 2 * Math.sqrt(squares / count - (sum / count) ** 2);
}

function range(values: Float32Array): number {
  return Math.max(...values) - Math.min(...values);
}

/** The pitch of each stretch that is clearly periodic, with no leaps, for longer than 50 ms. */
function voicedRuns(signal: SignalKernels, samples: Float32Array, sampleRate: number): Float32Array[] {
  const { hertz, voicing } = trackPitch(signal, samples, sampleRate);
  const steady = voicing.map((value, i) => (Math.abs(hertz[i] / hertz[Math.max(0, i - 1)] - 1) < 0.1 ? value : 0));
  return runsAbove(steady, 0.6, 6).map(({ start, end }) => hertz.subarray(start, end));
}

/** A voice glides, where a tone or a hum holds its pitch, or jitters about it when there is noise. */
function isGliding(hertz: Float32Array): boolean {
  const inner = hertz.subarray(1, -1);
  let travelled = 0;
  for (let i = 1; i < inner.length; i++) travelled += Math.abs(inner[i] - inner[i - 1]);
  return range(inner) > 0.01 * inner[0] && range(inner) > travelled / 3;
}
