/** Why something could not be done. Programs may switch on these; new ones can appear. */
export type ErrorCode =
  | "usage"
  | "file-not-found"
  | "unreadable-file"
  | "unwritable-file"
  | "file-too-large"
  | "undecodable-audio"
  | "no-speech"
  | "audio-too-short"
  | "audio-too-long"
  | "empty-text"
  | "text-too-long"
  | "unsupported-text"
  | "bad-lexicon"
  | "bad-manifest"
  | "bad-labels"
  | "bad-results"
  | "bad-archive"
  | "missing-transcript"
  | "missing-audio"
  | "duplicate-id"
  | "command-refused"
  | "alignment-failed"
  | "unknown-model"
  | "damaged-model"
  | "unsupported-model"
  | "encoder-unavailable"
  | "unsupported-method"
  | "training-failed"
  | "backend-unavailable"
  | "device-failed"
  | "out-of-memory"
  | "worker-failed"
  | "queue-unavailable"
  | "bad-request"
  | "unauthorized"
  | "busy"
  | "cancelled"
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

/** Something that makes a result less reliable. `code` is stable; `message` is for people. */
export interface Warning {
  code: string;
  message: string;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
