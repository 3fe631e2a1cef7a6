import { type ErrorCode, WebgopError } from "@webgop/core/errors";

/** An error whose HTTP status does not follow from its code. */
export class Refusal extends WebgopError {
  constructor(
    readonly status: number,
    message: string,
    code: ErrorCode = "bad-request",
  ) {
    super(code, message);
  }
}

/** The status that nginx logs for a client that left before its answer. Nobody receives it. */
export const CLIENT_GONE = 499;

const STATUSES: Partial<Record<ErrorCode, number>> = {
  usage: 400,
  "bad-request": 400,
  "unknown-model": 400,
  "unsupported-method": 400,
  unauthorized: 401,
  "file-too-large": 413,
  "audio-too-long": 413,
  "text-too-long": 413,
  "undecodable-audio": 422,
  "unreadable-file": 422,
  "no-speech": 422,
  "audio-too-short": 422,
  "empty-text": 422,
  "unsupported-text": 422,
  "alignment-failed": 422,
  busy: 429,
  "backend-unavailable": 503,
};

export function statusOf(error: WebgopError): number {
  return error instanceof Refusal ? error.status : (STATUSES[error.code] ?? 500);
}

/** A client's text, short enough for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
