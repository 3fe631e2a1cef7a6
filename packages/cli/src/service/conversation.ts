import type { LiveSession } from "@webgop/core/api/scorer";
import type { WebgopError } from "@webgop/core/errors";
import type { LiveSetup } from "@webgop/core/live/follower";
import type { Model } from "@webgop/core/model/model";
import type { ScoreOptions } from "@webgop/core/pipeline/options";

/** A WebSocket, as a protocol sees it. */
export interface Line {
  readonly model: Model;
  readonly defaults: ScoreOptions;
  readonly path: string;
  readonly query: URLSearchParams;
  send(text: string): void;
  close(code: number, reason?: string): void;
  /** When its audio is past a limit, `push` throws, and `cutShort` follows. */
  live(setup: LiveSetup, id: string): LiveSession;
}

/** One protocol's side of one socket. Each method ends before the next is called. */
export interface Conversation {
  hear(message: Buffer, isBinary: boolean): Promise<void>;
  /** A limit was reached: answers for the audio so far, if there is any, and closes. */
  cutShort(cause: WebgopError): Promise<void>;
  /** Tells the client, and closes. */
  refuse(error: WebgopError): void;
}
