import { messageOf, WebgopError } from "../errors.ts";
import { type ByteSource, cutShort, type OnPiece } from "./safetensors.ts";

export interface Connection {
  fetch(url: string, init: { headers: Record<string, string>; signal: AbortSignal }): Promise<Response>;
  /** Ends a read at once, with its reason. */
  signal?: AbortSignal;
  /** A request that brings nothing for this long is made again. */
  stallSeconds?: number;
  /** The wait after a first failure. It doubles with each one that follows. */
  retrySeconds?: number;
  onRetry?(cause: string): void;
  /** The server has had too many requests from this address, and the next try is in `seconds`. */
  onLimit?(seconds: number): void;
  /** The server ignores Range, and `passed` of the `total` bytes before the wanted ones have gone by. */
  onSkip?(passed: number, total: number): void;
}

/** In a row, with no byte gained between them. */
const MAX_FAILURES = 6;
/** Someone with no network should hear so at once. */
const MAX_FAILURES_UNANSWERED = 2;
/** The Hub counts requests in windows of five minutes. */
const MAX_WAIT_SECONDS = 310;
/** For a limit whose end is not told, as when CORS hides the header. Five such waits outlast a window. */
const LIMIT_SECONDS = 65;

/** A response that is being read. Its bytes run from `position` up to `end` in the file. */
interface Body {
  reader: ReadableStreamDefaultReader<Uint8Array>;
  position: number;
  end: number;
  unread: Uint8Array;
}

/** Node wraps the cause in "fetch failed", and gives one for each address that it tried. */
function causeOf(error: unknown): string {
  const inner = error instanceof AggregateError ? error.errors[0] : (error as Error | undefined)?.cause;
  return inner instanceof Error ? causeOf(inner) : messageOf(error).trim().replace(/\.$/, "");
}

/** Seconds, from Retry-After (a number or a date) or from the Hub's `RateLimit: "resolvers";r=0;t=55`. */
function askedWait(headers: Headers): number | undefined {
  const after = headers.get("retry-after") ?? "";
  const waits = [/^\d/.test(after) ? Number(after) : (Date.parse(after) - Date.now()) / 1000];
  for (const policy of headers.get("ratelimit")?.split(",") ?? []) {
    // One with requests left is not what stopped us.
    if (!/;\s*r=[1-9]/.test(policy)) waits.push(Number(/;\s*t=(\d+)/.exec(policy)?.[1]));
  }
  const told = waits.filter(Number.isFinite);
  return told.length > 0 ? Math.min(Math.max(0, ...told), MAX_WAIT_SECONDS) : undefined;
}

/** A file on a server, read by Range requests. A read that breaks off goes on from where it was. */
export class RemoteFile implements ByteSource {
  private request = new AbortController();
  private body?: Body;
  private answered = false;
  /** What the last answer asked for. */
  private busy?: { limited: boolean; seconds?: number };

  constructor(
    readonly name: string,
    private readonly connection: Connection,
  ) {}

  async fill(target: Uint8Array, start: number, onPiece?: OnPiece): Promise<void> {
    let failures = 0;
    for (let filled = 0; filled < target.length; ) {
      let piece: Uint8Array;
      try {
        piece = await this.next(start + filled, start + target.length);
      } catch (error) {
        this.close();
        await this.recover(error, ++failures);
        continue;
      }
      failures = 0;
      target.set(piece, filled);
      await onPiece?.(target.subarray(filled, filled + piece.length));
      filled += piece.length;
    }
  }

  close(): void {
    this.request.abort();
    this.body = undefined;
  }

  /** At least one byte from `start` on. */
  private async next(start: number, end: number): Promise<Uint8Array> {
    if (!this.body || start < this.body.position || start >= this.body.end) this.body = await this.open(start, end);
    const { body } = this;
    while (body.position + body.unread.length <= start) {
      body.position += body.unread.length;
      if (body.position < start) this.connection.onSkip?.(body.position, start);
      const { value } = await this.inTime(() => body.reader.read());
      if (!value) throw new Error("the answer ended early");
      body.unread = value;
    }
    const piece = body.unread.subarray(start - body.position, end - body.position);
    body.unread = body.unread.subarray(start - body.position + piece.length);
    body.position = start + piece.length;
    // A body that is read to its end leaves its connection fit for the next request.
    if (body.position >= body.end) await this.inTime(() => body.reader.read()).catch(() => {});
    return piece;
  }

  private async open(start: number, end: number): Promise<Body> {
    this.close();
    this.request = new AbortController();
    // In this form, Range needs no CORS preflight.
    const init = { headers: { range: `bytes=${start}-${end - 1}` }, signal: this.request.signal };
    const { status, headers, body } = await this.inTime(() => this.connection.fetch(this.name, init));
    this.answered = true;
    if (status === 408 || status === 429 || status >= 500) {
      this.busy = { limited: status === 429, seconds: askedWait(headers) };
      throw new Error(`the server answered ${status}${status === 429 ? ", too many requests from this address" : ""}`);
    }
    if (status === 416) throw cutShort(this.name);
    if ((status !== 200 && status !== 206) || !body) throw this.unavailable(`the server answered ${status}`);
    if (headers.get("content-type")?.startsWith("text/html")) {
      throw this.unavailable("a web page came in its place, as from a network that wants a login");
    }
    const reading = { reader: body.getReader(), unread: new Uint8Array() };
    const length = headers.has("content-encoding") ? Number.NaN : Number(headers.get("content-length") ?? Number.NaN);
    if (status === 200) {
      if (length < end) throw cutShort(this.name);
      return { ...reading, position: 0, end: Number.POSITIVE_INFINITY };
    }
    // A server may send less than was asked for. CORS may hide Content-Range, but not Content-Length.
    const range = /^bytes (\d+)-(\d+)/.exec(headers.get("content-range") ?? "");
    const [position, last] = range
      ? [Number(range[1]), Number(range[2])]
      : [start, start + (length || end - start) - 1];
    if (position > start || last < start) throw this.unavailable("the server sent another part than was asked for");
    return { ...reading, position, end: last + 1 };
  }

  /** Waits for `work`, unless the caller gives up or `seconds` pass first. */
  private async race<T>(work: () => Promise<T>, seconds: number): Promise<{ value: T } | undefined> {
    const { signal } = this.connection;
    signal?.throwIfAborted();
    let tidy = (): void => {};
    const interruption = new Promise<undefined>((resolve, reject) => {
      const timer = setTimeout(resolve, Math.min(1000 * seconds, 2 ** 31 - 1));
      const abort = (): void => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      tidy = () => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", abort);
      };
    });
    try {
      return await Promise.race([work().then((value) => ({ value })), interruption]);
    } finally {
      tidy();
    }
  }

  private async inTime<T>(work: () => Promise<T>): Promise<T> {
    const { stallSeconds = 30 } = this.connection;
    const done = await this.race(work, stallSeconds);
    if (!done) throw new Error(`nothing arrived for ${stallSeconds} s`);
    return done.value;
  }

  /** Waits before the next try, or throws if there should be none. */
  private async recover(error: unknown, failures: number): Promise<void> {
    const { signal, onRetry, onLimit, retrySeconds = 0.5 } = this.connection;
    signal?.throwIfAborted();
    if (error instanceof WebgopError) throw error;
    if (failures >= (this.answered ? MAX_FAILURES : MAX_FAILURES_UNANSWERED)) throw this.unavailable(causeOf(error));
    const { limited, seconds } = this.busy ?? {};
    this.busy = undefined;
    const untold = limited ? (this.connection.retrySeconds ?? LIMIT_SECONDS) : 0;
    const wait = Math.max(seconds ?? untold, retrySeconds * 2 ** (failures - 1));
    if (limited) onLimit?.(Math.ceil(wait));
    else if (this.answered) onRetry?.(causeOf(error));
    await this.race(() => new Promise(() => {}), wait);
  }

  private unavailable(cause: string): WebgopError {
    return new WebgopError("encoder-unavailable", `${this.name} cannot be fetched: ${cause}.`);
  }
}
