import { type LiveHost, openLiveSession } from "@webgop/core/api/live-session";
import type { LiveSession } from "@webgop/core/api/scorer";
import { messageOf, WebgopError } from "@webgop/core/errors";
import type { Answer } from "@webgop/core/jobs/job";
import type { LiveSetup } from "@webgop/core/live/follower";
import type { Model } from "@webgop/core/model/model";
import type { ScoreOptions } from "@webgop/core/pipeline/options";
import { isFailure, type Result } from "@webgop/core/result/result";
import type { WebSocket } from "ws";
import type { Job } from "../scoring/scoring.ts";
import type { Admission, Limits, Ticket } from "./admission.ts";
import type { Conversation, Line } from "./conversation.ts";
import { CLIENT_GONE, Refusal, statusOf } from "./refusal.ts";

/** What a socket needs of the service. */
export interface SocketHost extends Pick<LiveHost, "follow"> {
  model: Model;
  defaults: ScoreOptions;
  limits: Limits;
  admission: Admission;
  ask(job: Job, ticket: Ticket, gone: AbortSignal): Promise<Answer>;
}

/** How a socket's life ended, for the log. */
export interface Ending {
  error?: WebgopError;
  audioSeconds?: number;
}

/** Reading stops while this many messages wait, and a client that lets this much go unread is dropped. */
const BACKLOG = 8;
const UNREAD_BYTES = 2 ** 24;
/** A close frame has room for no more. */
const REASON_BYTES = 123;

/** A limit that ends the listening, but not the answer. */
class Overrun extends WebgopError {}

/** One WebSocket within the limits. It hands its messages to a conversation, one at a time. */
export class LiveSocket implements Line {
  readonly model: Model;
  readonly defaults: ScoreOptions;
  readonly closed: Promise<Ending>;
  private readonly conversation: Conversation;
  private readonly gone = new AbortController();
  private readonly ending: Ending = {};
  private readonly idle: NodeJS.Timeout;
  private turn: Promise<void> = Promise.resolve();
  private waiting = 0;

  constructor(
    private readonly socket: WebSocket,
    readonly path: string,
    readonly query: URLSearchParams,
    private readonly host: SocketHost,
    Protocol: new (line: Line) => Conversation,
  ) {
    const { idleSeconds, audioSeconds, uploadSeconds } = host.limits;
    this.model = host.model;
    this.defaults = host.defaults;
    this.conversation = new Protocol(this);
    const silent = new Refusal(408, `Nothing came for ${idleSeconds} s.`);
    this.idle = setTimeout(() => this.waiting === 0 && this.cutShort(silent), 1000 * idleSeconds);
    // A client that sends a byte now and then is never idle.
    const seconds = audioSeconds + uploadSeconds;
    const life = setTimeout(
      () => this.cutShort(new Refusal(408, `A connection may last ${seconds} s.`)),
      1000 * seconds,
    );
    socket.on("message", (message: Buffer, isBinary) => this.enqueue(() => this.conversation.hear(message, isBinary)));
    socket.on("error", (error) => {
      this.ending.error ??= new Refusal(400, messageOf(error));
    });
    this.closed = new Promise((resolve) => {
      socket.once("close", () => {
        clearTimeout(this.idle);
        clearTimeout(life);
        this.gone.abort(new Refusal(CLIENT_GONE, "The client left before its answer."));
        resolve(this.ending);
      });
    });
  }

  cutShort(cause: WebgopError): void {
    this.enqueue(() => Promise.reject(new Overrun(cause.code, cause.message)));
  }

  send(text: string): void {
    if (this.socket.bufferedAmount > UNREAD_BYTES) this.socket.terminate();
    else this.socket.send(text);
  }

  close(code: number, reason = ""): void {
    const { read } = new TextEncoder().encodeInto(reason, new Uint8Array(REASON_BYTES));
    this.socket.close(code, reason.slice(0, read));
  }

  live(setup: LiveSetup, id: string): LiveSession {
    const { host, gone, ending } = this;
    const ticket = host.admission.admit(0);
    const release = (): void => {
      ticket.release();
      gone.signal.removeEventListener("abort", release);
    };
    gone.signal.addEventListener("abort", release);
    const score: LiveHost["score"] = async (audio) => {
      const job = { id, text: setup.text, options: setup.options, recording: { ...(await audio), warnings: [] } };
      const answer = await host.ask(job, ticket, gone.signal);
      if (isFailure(answer)) throw new WebgopError(answer.error.code, answer.error.message);
      ending.audioSeconds = (ending.audioSeconds ?? 0) + answer.duration;
      return answer as Result;
    };
    const session = openLiveSession({ follow: host.follow, score }, setup, gone.signal);
    let heard = 0;
    return {
      async push(samples) {
        heard += samples.length;
        try {
          const { audioSeconds } = host.limits;
          if (heard > audioSeconds * setup.sampleRate) {
            throw new WebgopError("audio-too-long", `A recording may last ${audioSeconds} s.`);
          }
          ticket.receive(samples.byteLength);
        } catch (error) {
          throw error instanceof WebgopError ? new Overrun(error.code, error.message) : error;
        }
        return session.push(samples);
      },
      finish: () => session.finish().finally(release),
      cancel() {
        session.cancel();
        release();
      },
    };
  }

  private enqueue(work: () => Promise<void>): void {
    const { socket, conversation } = this;
    const isOpen = (): boolean => socket.readyState === socket.OPEN;
    if (++this.waiting === BACKLOG) socket.pause();
    this.turn = this.turn
      .then(() => (isOpen() ? work() : undefined))
      .catch((error: unknown) => (error instanceof Overrun ? conversation.cutShort(error) : Promise.reject(error)))
      .catch((cause: unknown) => {
        const error = cause instanceof WebgopError ? cause : new WebgopError("internal", messageOf(cause));
        this.ending.error ??= error;
        const isOurs = statusOf(error) >= 500 && !(error instanceof Refusal);
        conversation.refuse(
          isOurs ? new WebgopError("internal", "The server could not score this. Its log has the cause.") : error,
        );
      })
      .finally(() => {
        if (--this.waiting === 0) socket.resume();
        if (isOpen()) this.idle.refresh();
      });
  }
}
