/** The engine's messages are for programmers too. These are the same for a learner. */
import { messageOf, WebgopError } from "@webgop/core/errors";

const NOT_DOWNLOADED = "Part of the page could not be downloaded. Check the connection, and try again.";
const BROKEN = "Something went wrong in the page, not in your reading. Try again, or reload it.";
/** The site's own files. A learner cannot act on their addresses. */
const ASSET = /https?:\/\/|\b(assets|models)\//;

/** These keep their first sentence, which is the cause. */
const CURES: Record<string, string> = {
  "unknown-word": "Check its spelling.",
  "unsupported-text": "Write the text in plain English words.",
  "text-too-long": "Read a shorter part.",
  "audio-too-long": "Choose a shorter recording.",
  "file-too-large": "Choose a smaller file.",
};

const WHOLE: Record<string, string> = {
  internal: BROKEN,
  "device-failed": BROKEN,
  "worker-failed": "The part of the page that listens did not start, or stopped. Check the connection, and try again.",
  "out-of-memory": "This device ran out of memory. Try a shorter recording, or close some tabs.",
  uncalibrated: "This model's marks are rough.",
};

export function forLearner({ code, message }: { code: string; message: string }): string {
  if (code in WHOLE) return WHOLE[code];
  if (code in CURES) return `${message.split(/(?<=\.) (?=[A-Z])/)[0]} ${CURES[code]}`;
  return ["file-not-found", "unreadable-file"].includes(code) && ASSET.test(message) ? NOT_DOWNLOADED : message;
}

/** The page's own errors are already in a learner's words. */
export function explain(error: unknown): string {
  return error instanceof WebgopError ? forLearner(error) : messageOf(error);
}
