/** Why something could not be done. Programs may switch on these; new ones can appear. */
export type ErrorCode = "usage" | "file-not-found" | "unreadable-file" | "unwritable-file" | "file-too-large" | "undecodable-audio" | "no-speech" | "audio-too-short" | "audio-too-long" | "empty-text" | "text-too-long" | "unsupported-text" | "bad-lexicon" | "bad-manifest" | "bad-labels" | "bad-results" | "bad-archive" | "missing-transcript" | "missing-audio" | "duplicate-id" | "command-refused" | "alignment-failed" | "unknown-model" | "damaged-model" | "unsupported-model" | "encoder-unavailable" | "unsupported-method" | "training-failed" | "backend-unavailable" | "device-failed" | "out-of-memory" | "worker-failed" | "queue-unavailable" | "bad-request" | "unauthorized" | "busy" | "internal";
/** A fault that a user can act on. The message names the file, the cause and the cure. */
export declare class WebgopError extends Error {
    readonly code: ErrorCode;
    readonly name = "WebgopError";
    constructor(code: ErrorCode, message: string);
}
export declare function messageOf(error: unknown): string;
