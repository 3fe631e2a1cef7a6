import type { Recording } from "./../audio/recording.js";
export declare const STRICTNESS: readonly ["lenient", "normal", "strict"];
export type Strictness = (typeof STRICTNESS)[number];
export interface Utterance {
    id: string;
    speaker?: string;
    recording: Recording;
    text: string;
    /** Each word's phones, in place of the lexicon's. */
    phones?: string[][];
}
export interface ScoreOptions {
    /** GOP methods to report, by name, or "all". The default is `["kaldi"]`. */
    methods?: readonly string[] | "all";
    /** How readily a phone is flagged. The default is "normal". */
    strictness?: Strictness;
    /** Adds Kaldi's LPP + LPR vector to each phone. */
    features?: boolean;
    /** Adds each frame's phone probabilities to the result. */
    posteriors?: boolean;
}
