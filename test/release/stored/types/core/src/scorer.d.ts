import type { Result } from "./result.js";
import { type ScoreOptions } from "./scoring/options.js";
export declare const DEFAULT_MODEL = "compact";
export declare const BACKENDS: readonly ["auto", "webgpu", "wasm"];
export type BackendChoice = (typeof BACKENDS)[number];
export declare const MAX_THREADS = 256;
/** Mono audio, from -1 to 1. */
export interface Samples {
    samples: Float32Array;
    sampleRate: number;
}
/** Where an audio file is, its bytes, or audio that is already decoded. */
export type AudioInput = string | URL | Uint8Array | ArrayBuffer | Blob | Samples;
/** Where a lexicon file is, or its text. */
export type LexiconInput = string | URL | {
    text: string;
};
export interface ScorerOptions {
    /** "compact" (the default), "accurate", "gmm", or a model's folder. */
    model?: string | URL;
    /** The default, "auto", takes a hardware GPU if there is one, and else WebAssembly. */
    backend?: BackendChoice;
    /** For WebAssembly. */
    threads?: number;
    /** Pronunciations that replace or add to the dictionary's. */
    lexicon?: LexiconInput | readonly LexiconInput[];
    /** For a model with an encoder, such as "accurate": a folder that holds its model.safetensors, in place of the Hub. */
    encoderDir?: string | URL;
    /** Fail rather than download an encoder. */
    offline?: boolean;
    /** Told how an encoder's download goes, in bytes. It is not called if the encoder is there already. */
    onDownload?: (progress: {
        loaded: number;
        total: number;
    }) => void;
}
export interface ScoreCallOptions extends ScoreOptions {
    /** The result's `id`. The default is the file's name less its extension, or "audio". */
    id?: string;
}
export interface Scorer {
    /** Assesses a recording of `text`. Rejects with a WebgopError. Calls may overlap. */
    score(audio: AudioInput, text: string, options?: ScoreCallOptions): Promise<Result>;
    /** Lets the calls already made finish, then frees the device and the threads. */
    close(): Promise<void>;
}
/** Unlike `instanceof`, this holds for values from an iframe or from a test runner's sandbox. */
export declare function kindOf(value: unknown): string;
export declare function checkScorerOptions(options: ScorerOptions): void;
export declare function isSamples(audio: unknown): audio is Samples;
export declare function checkScoreArguments(audio: AudioInput, text: string, options: ScoreCallOptions): void;
