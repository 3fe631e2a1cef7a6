import type { Band, Levels } from "./levels.ts";
import { trackPitch } from "./pitch.ts";

/** From `start` up to, but without, `end`. */
export interface Span {
  start: number;
  end: number;
}

/** Frames that a syllable lasts at least. Smoothing spreads 50 ms of sound over eight. */
const SYLLABLE = 9;
/** dB over the background: the least that a recording's best syllable has, and what makes any syllable clear. */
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
export function findSpeech(samples: Float32Array, sampleRate: number, levels: Levels): Span | undefined {
  const { low, high, hop } = levels;
  const frames = low.level.length;
  const lowPeak = sustainedPeak(low.level);
  const highPeak = sustainedPeak(high.level);
  const rise = new Float32Array(frames);
  for (let i = 0; i < frames; i++) {
    rise[i] = Math.max(riseAt(low, i, lowPeak - SYLLABLE_RANGE), riseAt(high, i, highPeak - SYLLABLE_RANGE));
  }
  const best = sustainedPeak(rise);
  const syllables =
    best < FAINTEST_RISE ? [] : runsAbove(rise, Math.min(CLEAR_RISE, Math.max(FAINTEST_RISE, best / 2)));
  const isWord = ({ start, end }: Span): boolean =>
    end - start <= LONGEST_WORD && hasMovingPitch(samples.subarray(start * hop, end * hop), sampleRate);
  if (!isModulated(low.level, syllables) && !isModulated(high.level, syllables) && !syllables.some(isWord)) {
    // A word with nothing around it has no background to rise from.
    return isWord({ start: 0, end: frames }) ? { start: 0, end: frames } : undefined;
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

function runsAbove(values: Float32Array, threshold: number): Span[] {
  const runs: Span[] = [];
  for (let i = 0, start = 0; i <= values.length; i++) {
    if (i < values.length && values[i] >= threshold) continue;
    if (i - start >= SYLLABLE) runs.push({ start, end: i });
    start = i + 1;
  }
  return runs;
}

/** Looks inside the runs only, since even a beep swells and fades at its edges. */
function isModulated(level: Float32Array, runs: Span[]): boolean {
  let count = 0;
  let sum = 0;
  let squares = 0;
  for (const { start, end } of runs) {
    for (let i = start + 3; i < end - 3; i++, count++) {
      sum += level[i];
      squares += level[i] * level[i];
    }
  }
  return count >= SYLLABLE && 2 * Math.sqrt(squares / count - (sum / count) ** 2) > MODULATION;
}

/** A voice glides, where a tone or a hum holds its pitch and noise has none. */
function hasMovingPitch(samples: Float32Array, sampleRate: number): boolean {
  const { hertz, voicing } = trackPitch(samples, sampleRate);
  const span = 6;
  // The outer frames are left out: their windows reach past the sound, which bends the estimate.
  for (let i = 1, run = 0; i < hertz.length - 1; i++) {
    run = voicing[i] > 0.6 && Math.abs(hertz[i] / hertz[i - 1] - 1) < 0.1 ? run + 1 : 0;
    for (let back = span - 1; back < Math.min(run, 30); back++) {
      if (Math.abs(hertz[i] / hertz[i - back] - 1) > 0.015) return true;
    }
  }
  return false;
}
