import type { Contour } from "../../features/contour.ts";
import type { Observation, ObservedPhone } from "../../gop/observe.ts";
import type { Phone, PromptWord } from "../../text/prompt.ts";

/** One spoken phone, with its own frames of the contour. Times are seconds in the recording. */
export interface Sound extends Contour {
  phone: number;
  /** Its place in the word's pronunciation. */
  index: number;
  start: number;
  end: number;
  /** The expected phone's mean log posterior. */
  lpp: number;
  /** How much it sounded like a vowel that English keeps for stressed syllables, from 0 to 1. */
  fullness: number;
}

export interface ReadWord {
  prompt: PromptWord;
  /** Which of the prompt's pronunciations. */
  pronunciation: number;
  sounds: Sound[];
  start: number;
  end: number;
  /** Seconds of speech that the prompt does not hold, since the last word. */
  inserted: number;
}

export interface FrameGrid {
  phones: Phone[];
  /** The length of a frame of state scores, and how many frames of the contour it spans. */
  frameSeconds: number;
  stride: number;
}

const REDUCED = new Set(["ə", "ʌ", "ɪ", "ɚ", "ɝ"]);
const NO_CONTOUR: Contour = { energy: new Float32Array(), pitch: new Float32Array() };

/** The words that were read, over the whole recording. `offset` is when a piece starts in it. */
export function readWordsOf(pieces: { observation: Observation; offset: number }[], grid: FrameGrid): ReadWord[] {
  const { phones, frameSeconds, stride } = grid;
  const full = phones.flatMap(({ kind, ipa }, p) => (kind === "vowel" && !REDUCED.has(ipa) ? p : []));
  const reading: ReadWord[] = [];
  let inserted = 0;
  for (const { observation, offset } of pieces) {
    const { energy, pitch } = observation.piece.contour ?? NO_CONTOUR;
    const soundOf = ({ node, start, end, lpp, posteriors }: ObservedPhone): Sound => ({
      phone: node.phone,
      index: node.index,
      start: offset + start * frameSeconds,
      end: offset + end * frameSeconds,
      lpp: lpp[node.phone],
      fullness: full.reduce((total, p) => total + posteriors[p], 0),
      energy: energy.subarray(start * stride, end * stride),
      pitch: pitch.subarray(start * stride, end * stride),
    });
    const extras = observation.insertions.flatMap((insertion) => insertion.phones);
    let next = 0;
    const passExtras = (frame: number): void => {
      for (; extras[next]?.start < frame; next++) inserted += (extras[next].end - extras[next].start) * frameSeconds;
    };
    for (const [i, observed] of observation.phones.entries()) {
      const { word, pronunciation } = observed.node;
      const sound = soundOf(observed);
      if (observation.phones[i - 1]?.node.word !== word) {
        passExtras(observed.start);
        const prompt = observation.piece.words[word];
        reading.push({ prompt, pronunciation, sounds: [], start: sound.start, end: sound.end, inserted });
        inserted = 0;
      }
      const current = reading[reading.length - 1];
      current.sounds.push(sound);
      current.end = sound.end;
    }
    passExtras(Infinity);
  }
  return reading;
}

/** The seconds from the end of the word before to this one, silent or not. */
export function gapBefore(reading: ReadWord[], w: number): number {
  return w > 0 ? Math.max(0, reading[w].start - reading[w - 1].end) : 0;
}

/** The pitch of the voiced frames, in semitones above 1 Hz. */
export function semitonesOf(sounds: Sound[]): number[] {
  const semitones: number[] = [];
  for (const { pitch } of sounds) for (const log of pitch) if (log > 0) semitones.push((12 * log) / Math.LN2);
  return semitones;
}
