import type { ScoreOptions } from "../pipeline/options.ts";
import type { Choice } from "../result/choice.ts";
import type { LiveUpdate } from "../result/live.ts";
import type { Failure, Result } from "../result/result.ts";

export const DEFAULT_MODEL = "compact";

export const BACKENDS = ["auto", "webgpu", "wasm"] as const;
export type BackendChoice = (typeof BACKENDS)[number];

export const MAX_THREADS = 256;

/** Mono audio, from -1 to 1. */
export interface Samples {
  samples: Float32Array;
  sampleRate: number;
}

/** Where an audio file is, its bytes, or audio that is already decoded. */
export type AudioInput = string | URL | Uint8Array | ArrayBuffer | Blob | Samples;

/** Where a lexicon file is, or its text. */
export type LexiconInput = string | URL | { text: string };

export interface ScorerOptions {
  /** "compact" (the default), "accurate", "gmm", or a model's folder. */
  model?: string | URL;
  /** The default, "auto", takes a hardware GPU if there is one, and else WebAssembly. */
  backend?: BackendChoice;
  /** For WebAssembly. */
  threads?: number;
  /** Pronunciations that replace or add to the dictionary's. */
  lexicon?: LexiconInput | readonly LexiconInput[];
  /** For calls that name none. English has "us", the default, and "gb". */
  accent?: string;
  /** For a model with an encoder, such as "accurate": a folder that holds its model.safetensors, in place of the Hub. */
  encoderDir?: string | URL;
  /** Fail rather than download an encoder. */
  offline?: boolean;
  /** Told how an encoder's download goes, in bytes. It is not called if the encoder is there already. */
  onDownload?: (progress: { loaded: number; total: number }) => void;
  /** Gives up waiting for the scorer. It has no effect once the scorer is made. */
  signal?: AbortSignal;
}

export interface CallOptions {
  /** Stops the work, and rejects the call with the signal's reason. */
  signal?: AbortSignal;
  /** Told the share of the work that is done, which rises and ends at 1. */
  onProgress?: (share: number) => void;
}

export interface ScoreItem {
  audio: AudioInput;
  text: string;
  id?: string;
}

export interface ScoreCallOptions extends ScoreOptions, CallOptions {
  /** The result's `id`. The default is the file's name less its extension, or "audio". */
  id?: string;
}

export interface LiveOptions extends Omit<ScoreCallOptions, "onProgress"> {
  sampleRate: number;
}

export interface LiveSession {
  /** Takes the next mono samples, from -1 to 1, which it copies. Pushes need not wait for one another. */
  push(samples: Float32Array): Promise<LiveUpdate>;
  /** Ends the session, and gives what `score` gives for all its audio. */
  finish(options?: CallOptions): Promise<Result>;
  /** Ends the session with no result. */
  cancel(): void;
}

export interface Scorer {
  /** Assesses a recording of `text`. Rejects with a WebgopError. Calls that overlap are batched. */
  score(audio: AudioInput, text: string, options?: ScoreCallOptions): Promise<Result>;
  /** Assesses many recordings, holding few at a time. One that cannot be scored gives a Failure in its place. */
  scoreMany(items: readonly ScoreItem[], options?: ScoreOptions & CallOptions): Promise<(Result | Failure)[]>;
  /** Says which of 2 to 100 texts the recording is of. */
  choose(
    audio: AudioInput,
    texts: readonly string[],
    options?: CallOptions & { id?: string; accent?: string },
  ): Promise<Choice>;
  /** Follows a reading of `text` as it goes on. */
  live(text: string, options: LiveOptions): LiveSession;
  /** Lets the calls already made finish, then frees the device and the threads. */
  close(): Promise<void>;
}
