// `npm run docs` copies the codes and their comments into the manual.

/** Why something could not be done. Programs may switch on these; new ones can appear. */
export type ErrorCode =
  /** An argument or option is wrong, or the scorer is closed. */
  | "usage"
  /** No such file exists. */
  | "file-not-found"
  /** A file cannot be read, or is not text. */
  | "unreadable-file"
  /** A file cannot be written. */
  | "unwritable-file"
  /** A file is past its limit. */
  | "file-too-large"
  /** The file is not audio, has an unsupported codec, or is damaged past use. */
  | "undecodable-audio"
  /** There is only silence, steady noise, tones, clicks, or under 80 ms of sound. */
  | "no-speech"
  /** The recording lasts 200 ms or less, or is too short for its text. */
  | "audio-too-short"
  /** The recording is past its limit. */
  | "audio-too-long"
  /** The text has no words. */
  | "empty-text"
  /** The text is past a limit. */
  | "text-too-long"
  /** The model cannot read a word, or lacks one of its phones. */
  | "unsupported-text"
  /** A lexicon or `--text-phone` is faulty. */
  | "bad-lexicon"
  /** A corpus's row or segment is broken. */
  | "bad-manifest"
  /** The ratings are faulty, or too few. */
  | "bad-labels"
  /** Stored results cannot be read or resumed. */
  | "bad-results"
  /** A Kaldi table is faulty. */
  | "bad-archive"
  /** A recording has no text. */
  | "missing-transcript"
  /** A transcript has no recording. */
  | "missing-audio"
  /** An id is used again. The first is scored. */
  | "duplicate-id"
  /** A `wav.scp` command needs `--allow-commands`. */
  | "command-refused"
  /** The text was not found in the recording. */
  | "alignment-failed"
  /** No such model exists. */
  | "unknown-model"
  /** The model's file fails its checks. */
  | "damaged-model"
  /** The model is too new, or of a kind that WebGOP cannot run. */
  | "unsupported-model"
  /** The model's encoder cannot be found or downloaded. */
  | "encoder-unavailable"
  /** The model lacks what a method needs. */
  | "unsupported-method"
  /** Training gave no usable model. */
  | "training-failed"
  /** The backend cannot start. */
  | "backend-unavailable"
  /** The backend failed while it worked. */
  | "device-failed"
  /** The work does not fit in memory. */
  | "out-of-memory"
  /** A thread or worker crashed, or did not start. */
  | "worker-failed"
  /** Redis is away or full. */
  | "queue-unavailable"
  /** The HTTP request is wrong. */
  | "bad-request"
  /** The token, origin or host is refused. */
  | "unauthorized"
  /** The server is full or stopping. */
  | "busy"
  /** The work was stopped before this recording. */
  | "cancelled"
  /** WebGOP has a bug. */
  | "internal";

/** A fault that a user can act on. The message names the file, the cause and the cure. */
export class WebgopError extends Error {
  override readonly name = "WebgopError";

  constructor(
    readonly code: ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

/** Why a result is less reliable. New codes can appear. */
export type WarningCode =
  /** The file is cut off, or longer than it states. Only a part was scored. */
  | "truncated-audio"
  /** Parts of the file are missing or undecodable, so later times can be early. */
  | "damaged-audio"
  /** The rate is 11,025 Hz or less, or the speech has almost nothing above 5 kHz. */
  | "narrow-band"
  /** Over 2% of the speech's samples are clipped. */
  | "clipping"
  /** The background is within about 10 dB of the speech, or half the pauses are within 12 dB. */
  | "loud-noise"
  /** A word's pronunciation was guessed. */
  | "unknown-word"
  /** The pinyin has no tones, so none was judged. */
  | "no-tones"
  /** The speech is whispered, so its tones were not judged. */
  | "no-pitch"
  /** Words in square brackets were not scored. */
  | "skipped-label"
  /** Characters of the text were lost in a wrong encoding. */
  | "damaged-text"
  /** The manifest's row may have been misread. */
  | "doubtful-row"
  /** The recording seems to be of another text, so all scores but `completeness` are at most 25. */
  | "text-mismatch"
  /** Noise, music, a long silence or other talk was not scored. */
  | "set-aside"
  /** The voice stays on one note. */
  | "monotone"
  /** The scores are a rule of thumb. Rely on the GOP values. */
  | "uncalibrated"
  /** The GPU failed, and the CPU finished the work. */
  | "device-lost"
  /** The server ended a live session early. */
  | "cut-short"
  /** No text given to `choose` fits. */
  | "no-match"
  /** The likeliest text sounds like another, so they share its probability. */
  | "homophones";

/** Something that makes a result less reliable. `code` is stable; `message` is for people. */
export interface Warning {
  /** A `WarningCode`, of this release or a later one. */
  code: string;
  message: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
