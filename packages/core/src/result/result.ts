import { type ErrorCode, messageOf, type Warning, WebgopError } from "../errors.ts";
import type { Guidance } from "../text/guidance.ts";

/** The version of the result format. */
export const SCHEMA = 1;

export type Verdict = "correct" | "mispronounced" | "omitted" | "inserted";

export type { Warning };

export interface HeardPhone {
  phone: string;
  ipa: string;
  probability: number;
}

/** Times are seconds from the start of the recording, null when omitted. Scores run from 0 to 100. */
export interface Assessed {
  start: number | null;
  end: number | null;
  score: number;
  verdict: Verdict;
}

export interface PhoneResult extends Assessed {
  /** The model's symbol, with no stress digit. */
  phone: string;
  ipa: string;
  /** What it sounded like, likeliest first. Empty when omitted. */
  heard: HeardPhone[];
  /** Present only with good evidence that this sound stood in the expected one's place. The phone may still pass. */
  said?: HeardPhone;
  /** By method. Higher is better, but for the `norm-*` distances. Empty when omitted or inserted. */
  gop: Record<string, number>;
  /** One sentence on how to say it, on phones that are flagged or have `said`. */
  advice?: string;
  /** The advice as codes and parameters, for translation. */
  guidance?: Guidance;
  /** Kaldi's feature vector, on request: each of the model's phones' LPP, then each one's LPR. */
  features?: number[];
  /** Per-frame log-likelihoods of the expected phone and of the best one. Only with the `norm-*` methods. */
  likelihoods?: { expected: number; best: number };
}

/** Tones are numbered from 1. In Mandarin, 5 is the neutral tone. */
export interface ToneResult extends Pick<Assessed, "score" | "verdict"> {
  /** As natives say it here, after sandhi. */
  expected: number;
  /** It differs from `expected` only when the tone is flagged. */
  heard: number;
  /** At even points along the syllable's rhyme, in semitones above the voice's register. Null where unvoiced. */
  pitch: (number | null)[];
  /** The expected tone's textbook shape, likewise. */
  expectedPitch: number[];
  /** One sentence, when it is flagged. */
  advice?: string;
}

export interface SyllableResult {
  ipa: string;
  /** The dictionary's stress: 0 none, 1 primary, 2 secondary. */
  stress: number;
  start: number | null;
  end: number | null;
  score: number;
  /** Indices into the word's `phones`. */
  phones: number[];
  /** In its first half and its second, in semitones above the reading's median. Absent when unvoiced. */
  pitch?: { from: number; to: number };
  /** In Mandarin. */
  pinyin?: string;
  /** From models that judge tones, where one was expected and there was a pitch. A wrong one flags the word. */
  tone?: ToneResult;
}

export interface WordResult extends Assessed {
  /** As typed in the prompt. An inserted word has the text "". */
  text: string;
  /** In Mandarin, with tone marks. A number has several syllables, parted by spaces. */
  pinyin?: string;
  /** How well the word was stressed, from models that judge it. Under 60 when it was on the wrong syllable. */
  stress?: number;
  /** Indices into `syllables`: the one that should have the stress, and the one that had it. */
  stressedSyllable?: { expected: number; heard: number };
  /** When those differ: "Say WIN-dow, not win-DOW." */
  stressAdvice?: string;
  /** A silence before this word, against the text's punctuation. */
  breakBefore?: { kind: "expected" | "unexpected" | "missing"; seconds: number };
  /** What an inserted word was, where that can be told. A repetition or a self-correction is no error. */
  insertion?: "repetition" | "self-correction" | "filler";
  /** The model's verdict, where a teacher has replaced it. */
  overruled?: Verdict;
  syllables: SyllableResult[];
  phones: PhoneResult[];
}

export interface UtteranceScores {
  overall: number;
  accuracy: number;
  fluency: number;
  prosody: number;
  completeness: number;
}

export interface Timing {
  /** From the first word of the text to the last one read, pauses included. */
  syllablesPerSecond: number;
  wordsPerMinute: number;
  wordsCorrectPerMinute: number;
  /** Silences between words. */
  pauses: { start: number; end: number }[];
}

export interface Intonation {
  /** The median pitch. */
  hertz: number;
  /** Semitones from the pitch's 10th percentile to its 90th. */
  range: number;
  monotone: boolean;
  /** Each sentence that was read aloud, and how far its pitch rises at the end. */
  sentences: { start: number; end: number; ending: "rise" | "fall" | "level"; semitones: number }[];
}

/** A stretch of the recording that took no part in the scores. */
export interface SetAside {
  start: number;
  end: number;
  /** Speech that is not the text; noise, music or a long silence; or whatever came after the time limit. */
  kind: "speech" | "sound" | "overtime";
}

/** The words that were read, by themselves: these scores are not lowered by `completeness`. */
export interface PartRead {
  words: number;
  overall: number;
  accuracy: number;
}

/** Frame-by-frame phone probabilities, on request. */
export interface Posteriorgram {
  phones: string[];
  /** The time of the first frame, and the seconds from one frame to the next. */
  start: number;
  step: number;
  frames: number[][];
}

export interface Result {
  schema: typeof SCHEMA;
  id: string;
  speaker?: string;
  text: string;
  duration: number;
  model: string;
  /** Present when it was not the language's default. */
  accent?: string;
  backend: "wasm" | "webgpu";
  scores: UtteranceScores;
  /** Present when words were left out. */
  partRead?: PartRead;
  timing: Timing;
  /** From models that judge delivery, unless the speech has no pitch. */
  intonation?: Intonation;
  /** Present when anything was. */
  setAside?: SetAside[];
  words: WordResult[];
  warnings: Warning[];
  posteriors?: Posteriorgram;
}

export interface Failure {
  schema: typeof SCHEMA;
  id: string;
  error: { code: ErrorCode; message: string };
}

export type Outcome = Result | Failure;

export function isFailure(value: object): value is Failure {
  return "error" in value;
}

export function failure(id: string, error: unknown): Failure {
  const code = error instanceof WebgopError ? error.code : "internal";
  return { schema: SCHEMA, id, error: { code, message: messageOf(error) } };
}
