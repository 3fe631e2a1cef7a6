import { median, quantile, ramp } from "../../math/numeric.ts";
import type { Phone } from "../../text/prompt.ts";
import { type ReadWord, type Sound, semitonesOf } from "./reading.ts";

/** In voiced frames: the least that has a pitch to speak of, and the end of a sentence with what leads up to it. */
const FEWEST_FRAMES = 12;
const TAIL_FRAMES = 8;
const LEAD_FRAMES = 40;
/** Semitones from the median past which a pitch is taken for creak, or for the tracker's slip by an octave. */
const STRAY = 9.5;

export interface Melody {
  /** The median, in semitones above 1 Hz. */
  usual: number;
  /** Semitones from the 10th to the 90th percentile. */
  range: number;
  /** From 0 for a word or two, which may well be level, to 1 for a phrase. */
  evidence: number;
}

/** Consonants bend the pitch whatever the speaker means, so only vowels count. */
function vowelsOf(reading: ReadWord[], phones: Phone[]): Sound[] {
  return reading.flatMap(({ sounds }) => sounds.filter(({ phone }) => phones[phone].kind === "vowel"));
}

/** The pitch of the voiced frames that can be trusted, in semitones above `usual`. */
export function pitchAround(usual: number, sounds: Sound[]): number[] {
  return semitonesOf(sounds)
    .map((pitch) => pitch - usual)
    .filter((step) => Math.abs(step) <= STRAY);
}

/** Undefined for a whisper. */
export function melodyOf(reading: ReadWord[], phones: Phone[]): Melody | undefined {
  const vowels = vowelsOf(reading, phones);
  const voiced = semitonesOf(vowels);
  const usual = voiced.length > 0 ? median(voiced) : 0;
  const pitch = Float64Array.from(pitchAround(usual, vowels)).sort();
  if (pitch.length < FEWEST_FRAMES) return undefined;
  const range = quantile(pitch, 0.9) - quantile(pitch, 0.1);
  return { usual, range, evidence: ramp(vowels.length, 2, 5) };
}

/** The semitones by which a sentence's pitch rises at its end. Undefined when too little of it is voiced. */
export function finalChange(sentence: ReadWord[], usual: number): number | undefined {
  const pitch = pitchAround(
    usual,
    sentence.flatMap(({ sounds }) => sounds),
  ).slice(-LEAD_FRAMES);
  if (pitch.length < FEWEST_FRAMES) return undefined;
  const half = pitch.length >> 1;
  return median(pitch.slice(-Math.min(TAIL_FRAMES, half))) - median(pitch.slice(0, half));
}
