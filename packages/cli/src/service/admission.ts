import { WebgopError } from "@webgop/core/errors";
import { MEBIBYTE } from "../io/files.ts";

export interface Limits {
  /** Of one request's body. */
  uploadBytes: number;
  /** For one request to arrive in. */
  uploadSeconds: number;
  /** Of one recording. */
  audioSeconds: number;
  /** Requests that wait or are being scored. */
  queueLength: number;
  /** Of all the bodies that are arriving, waiting or being scored. */
  queueBytes: number;
  /** WebSockets that are open at once. */
  sessions: number;
  /** For a WebSocket to send nothing. */
  idleSeconds: number;
}

/** What holding a chunk costs beyond its bytes, so that a body sent a byte at a time is paid for. */
const CHUNK_OVERHEAD = 256;

/** One request's share of the limits. */
export interface Ticket {
  /** Accounts for a chunk of the body. Throws when there is no room for it. */
  receive(bytes: number): void;
  /** Takes a place in the queue, or throws. */
  enqueue(): void;
  release(): void;
}

/** Bounds what requests hold. Only what has arrived counts, so clients that are slow to send keep nobody else out. */
export class Admission {
  queued = 0;
  heldBytes = 0;

  constructor(private readonly limits: Limits) {}

  /** Refuses at once what the declared length of the body shows will not fit. */
  admit(declaredBytes: number): Ticket {
    this.checkSize(declaredBytes);
    this.checkPlace();
    this.checkRoom(declaredBytes);
    let received = 0;
    let held = 0;
    let places = 0;
    return {
      receive: (bytes) => {
        received += bytes;
        this.checkSize(received);
        this.checkRoom(bytes + CHUNK_OVERHEAD);
        held += bytes + CHUNK_OVERHEAD;
        this.heldBytes += bytes + CHUNK_OVERHEAD;
      },
      enqueue: () => {
        this.checkPlace();
        places++;
        this.queued++;
      },
      release: () => {
        this.heldBytes -= held;
        this.queued -= places;
        held = places = 0;
      },
    };
  }

  private checkSize(bytes: number): void {
    if (bytes <= this.limits.uploadBytes) return;
    throw new WebgopError(
      "file-too-large",
      `The upload is larger than the limit of ${this.limits.uploadBytes / MEBIBYTE} MiB. Compress or cut the recording.`,
    );
  }

  private checkPlace(): void {
    if (this.queued >= this.limits.queueLength) throw new WebgopError("busy", "The queue is full. Try again shortly.");
  }

  private checkRoom(bytes: number): void {
    if (this.heldBytes + bytes <= this.limits.queueBytes) return;
    throw new WebgopError("busy", "The server holds all the audio that it has room for. Try again shortly.");
  }
}
