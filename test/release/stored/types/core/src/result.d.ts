import { type ErrorCode } from "./errors.js";
/** The version of the result format. */
export declare const SCHEMA = 1;
export type Verdict = "correct" | "mispronounced" | "omitted" | "inserted";
/** Something that makes a result less reliable. `code` is stable; `message` is for people. */
export interface Warning {
    code: string;
    message: string;
}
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
    /** One value for each requested method; higher is better. Empty when omitted or inserted. */
    gop: Record<string, number>;
    /** One sentence on how to say it, on flagged phones. */
    advice?: string;
    /** Kaldi's feature vector, on request: each of the model's phones' LPP, then each one's LPR. */
    features?: number[];
    /** Per-frame log-likelihoods of the expected phone and of the best one. Only with the `norm-*` methods. */
    likelihoods?: {
        expected: number;
        best: number;
    };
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
}
export interface WordResult extends Assessed {
    /** As typed in the prompt. An inserted word has the text "". */
    text: string;
    /** How well the word was stressed, from models that judge it. */
    stress?: number;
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
    /** From the first word to the last, pauses included. */
    syllablesPerSecond: number;
    wordsPerMinute: number;
    wordsCorrectPerMinute: number;
    /** Silences between words. */
    pauses: {
        start: number;
        end: number;
    }[];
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
    backend: "wasm" | "webgpu";
    scores: UtteranceScores;
    timing: Timing;
    words: WordResult[];
    warnings: Warning[];
    posteriors?: Posteriorgram;
}
export interface Failure {
    schema: typeof SCHEMA;
    id: string;
    error: {
        code: ErrorCode;
        message: string;
    };
}
export type Outcome = Result | Failure;
export declare function isFailure(value: object): value is Failure;
export declare function failure(id: string, error: unknown): Failure;
