import { quoted } from "../../text/spelling.ts";
import { Incomplete, KaldiReader, MAX_OBJECT_BYTES, type Origin, type Parser } from "./reader.ts";

function readEntry<T>(reader: KaldiReader, name: string, parse: Parser<T>): [string, T] | undefined {
  if (reader.atEnd()) return undefined;
  const key = reader.token();
  if (key.includes("\ufffd")) reader.fail("a key is not UTF-8");
  reader.origin = { code: "bad-archive", name: `${name} at ${quoted(key)}` };
  reader.header();
  return [key, parse(reader)];
}

/** A whole archive, in order. `parse` is `readMatrix`, `readVector`, `readIntVector` or `readPosterior`. */
export function readArchive<T>(bytes: Uint8Array, name: string, parse: Parser<T>): Map<string, T> {
  const reader = new KaldiReader(bytes, { code: "bad-archive", name });
  const entries = new Map<string, T>();
  for (let entry = readEntry(reader, name, parse); entry; entry = readEntry(reader, name, parse)) {
    if (entries.has(entry[0])) reader.fail("that key comes twice");
    entries.set(...entry);
  }
  return entries;
}

/** Parses a stream piece by piece, holding little more than the piece. */
export class KaldiStream {
  private pending: Uint8Array = new Uint8Array(0);
  private ended = false;

  constructor(
    private readonly chunks: AsyncIterator<Uint8Array>,
    private readonly origin: Origin,
  ) {}

  /** The object that comes next, with no key before it. */
  object<T>(parse: Parser<T>): Promise<T> {
    return this.attempt((reader) => {
      reader.header();
      return parse(reader);
    });
  }

  /** An archive's next key and object, or undefined at its end. */
  entry<T>(parse: Parser<T>): Promise<[string, T] | undefined> {
    return this.attempt((reader) => readEntry(reader, this.origin.name, parse));
  }

  private async attempt<T>(parse: Parser<T>): Promise<T> {
    for (;;) {
      const reader = new KaldiReader(this.pending, this.origin, this.ended);
      try {
        const value = parse(reader);
        this.pending = this.pending.subarray(reader.position);
        return value;
      } catch (error) {
        if (!(error instanceof Incomplete)) throw error;
        if (this.pending.length >= MAX_OBJECT_BYTES) reader.fail("it holds an object of more than 2 GB");
        // Text does not say how long it is. Doubling keeps the repeated work linear.
        await this.fill(Math.max(error.needed, Math.min(2 * this.pending.length, MAX_OBJECT_BYTES)));
      }
    }
  }

  private async fill(wanted: number): Promise<void> {
    const parts = [this.pending];
    let length = this.pending.length;
    while (length < wanted && !this.ended) {
      const next = await this.chunks.next();
      if (next.done) this.ended = true;
      else {
        parts.push(next.value);
        length += next.value.length;
      }
    }
    this.pending = new Uint8Array(length);
    let at = 0;
    for (const part of parts) {
      this.pending.set(part, at);
      at += part.length;
    }
  }
}
