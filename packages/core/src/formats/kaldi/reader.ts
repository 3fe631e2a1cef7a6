import { WebgopError } from "../../errors.ts";
import { quoted } from "../../text/spelling.ts";

/** What is being read, for messages. */
export interface Origin {
  name: string;
  code: "bad-archive" | "damaged-model";
}

/** Thrown while more bytes may yet come: the parse should be tried again with at least `needed` of them. */
export class Incomplete {
  constructor(readonly needed: number) {}
}

/** One object is held whole in memory. This is 14 minutes of 6,000 posteriors a frame. */
export const MAX_OBJECT_BYTES = 2 ** 31;
const MAX_WORD_BYTES = 4096;
const NEWLINE = 10;

const decoder = new TextDecoder();
const isSpace = (byte: number): boolean => byte === 32 || (byte >= 9 && byte <= 13);

/** A cursor over Kaldi's two encodings, which share one grammar of tokens and numbers. */
export class KaldiReader {
  position = 0;
  binary = false;
  /** For messages: the part of a model that is being read or checked. */
  place?: string;
  /** Once set, a fault is in what was read, and no longer at `position`. */
  parsed = false;
  private readonly view: DataView;

  /** `complete` is false when `bytes` is only the start of a stream. */
  constructor(
    private readonly bytes: Uint8Array,
    public origin: Origin,
    private readonly complete = true,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  fail(cause: string): never {
    const { code, name } = this.origin;
    throw new WebgopError(
      code,
      `Cannot read ${name}: ${cause}${this.where()}. Check that it is the right file, and that it is whole.`,
    );
  }

  /** For a sound network that holds something which WebGOP does not compute. */
  refuse(what: string): never {
    throw new WebgopError(
      "unsupported-model",
      `${this.origin.name} has ${what}${this.place ? ` (${this.place})` : ""}, which WebGOP cannot run. Import a TDNN or TDNN-F, or give this model's outputs to \`webgop compute-gop\`.`,
    );
  }

  /** An archive's origin names its entry instead, since its bytes are only a part of the stream. */
  private where(): string {
    if (this.origin.code !== "damaged-model") return "";
    const lines = (): number =>
      this.bytes.subarray(0, this.position).reduce((n, byte) => n + Number(byte === NEWLINE), 1);
    const places = [this.place, !this.parsed && (this.binary ? `byte ${this.position}` : `line ${lines()}`)];
    return places.some(Boolean) ? ` (${places.filter(Boolean).join(", ")})` : "";
  }

  /** Call before allocating for `count` bytes of data, so that a damaged size costs nothing. */
  need(count: number): void {
    if (count > MAX_OBJECT_BYTES) this.fail("it declares an object of more than 2 GB");
    if (!this.has(count)) this.fail("it ends too soon");
  }

  private has(count: number): boolean {
    if (this.position + count <= this.bytes.length) return true;
    if (this.complete) return false;
    throw new Incomplete(this.position + count);
  }

  /** The next byte, or -1 at the end. */
  peek(): number {
    return this.has(1) ? this.bytes[this.position] : -1;
  }

  /** Passes these bytes if they come next. */
  accept(...expected: number[]): boolean {
    const found = expected.every((byte, i) => this.has(i + 1) && this.bytes[this.position + i] === byte);
    if (found) this.position += expected.length;
    return found;
  }

  /** Whether this ASCII text comes next. */
  sees(text: string): boolean {
    return [...text].every((letter, i) => this.has(i + 1) && this.bytes[this.position + i] === letter.charCodeAt(0));
  }

  /** Every object says for itself which encoding it is in. */
  header(): void {
    this.binary = this.accept(0, 0x42);
  }

  /** Passes white space, and the byte-order mark that an editor may have left. */
  atEnd(): boolean {
    if (this.position === 0) this.accept(0xef, 0xbb, 0xbf);
    while (isSpace(this.peek())) this.position++;
    return this.peek() < 0;
  }

  take(count: number): DataView {
    this.need(count);
    this.position += count;
    return new DataView(this.bytes.buffer, this.bytes.byteOffset + this.position - count, count);
  }

  /** A word, and the one space after it. */
  token(): string {
    if (this.atEnd()) this.fail("it ends too soon");
    const start = this.position;
    if (this.accept(0x1f, 0x8b)) this.fail('it is gzipped, and should be given as "gunzip -c FILE|"');
    if (this.accept(0xff, 0xfe) || this.accept(0xfe, 0xff)) this.fail("it is UTF-16, and should be saved as UTF-8");
    for (let byte = this.peek(); byte >= 0 && !isSpace(byte); byte = this.peek()) {
      if (byte < 32 || this.position++ - start > MAX_WORD_BYTES) this.fail("it has other data where a word should be");
    }
    const word = decoder.decode(this.bytes.subarray(start, this.position));
    if (!this.accept(32)) this.accept(9);
    return word;
  }

  /** The next token, which must be one of these. */
  expect(...choices: string[]): string {
    const token = this.token();
    if (!choices.includes(token)) this.fail(`it has ${quoted(token)} where ${choices.join(" or ")} should be`);
    return token;
  }

  /** The words of the rest of the line. */
  line(): string[] {
    const found = this.bytes.indexOf(NEWLINE, this.position);
    const length = (found < 0 ? this.bytes.length : found) - this.position;
    if (length > 2 ** 26) this.fail("it has a line of more than 64 MB");
    const ended = this.has(length + 1);
    const text = decoder.decode(this.bytes.subarray(this.position, this.position + length));
    this.position += length + Number(ended);
    return text.match(/[[\]]|[^\s[\]]+/g) ?? [];
  }

  toInteger(word: string): number {
    const value = Number(word);
    if (!/^[-+]?\d+$/.test(word) || value !== (value | 0))
      this.fail(`it has ${quoted(word)} where an integer should be`);
    return value;
  }

  toFloat(word: string): number {
    const value = Number(word);
    if (!Number.isNaN(value) || /^[-+]?nan$/i.test(word)) return value;
    if (!/^[-+]?inf(inity)?$/i.test(word)) this.fail(`it has ${quoted(word)} where a number should be`);
    return word.startsWith("-") ? -Infinity : Infinity;
  }

  integer(): number {
    if (!this.binary) return this.toInteger(this.token());
    this.need(5);
    // A number follows its size in bytes, which is negative for an unsigned type.
    if (Math.abs(this.view.getInt8(this.position)) !== 4) this.fail("it has other data where an integer should be");
    this.position += 5;
    return this.view.getInt32(this.position - 4, true);
  }

  /** A number of items, each of which takes at least `itemBytes`. */
  count(itemBytes = 1): number {
    const count = this.integer();
    if (count < 0) this.fail("it declares a negative size");
    this.need(count * itemBytes);
    return count;
  }

  float(): number {
    if (!this.binary) return this.toFloat(this.token());
    if (this.accept(4)) return this.take(4).getFloat32(0, true);
    if (this.accept(8)) return this.take(8).getFloat64(0, true);
    return this.fail("it has other data where a number should be");
  }

  /** Text: the integers up to the token `end`. */
  integersUntil(end: string): number[] {
    const values: number[] = [];
    for (let token = this.token(); token !== end; token = this.token()) values.push(this.toInteger(token));
    return values;
  }

  /** A list inside a model or a tree. Archives store theirs differently: see `readIntVector`. */
  integers(): number[] {
    if (!this.binary) {
      this.expect("[");
      return this.integersUntil("]");
    }
    const count = this.count(4);
    const data = this.take(4 * count);
    return Array.from({ length: count }, (_, i) => data.getInt32(4 * i, true));
  }
}

export type Parser<T> = (reader: KaldiReader) => T;

export interface KaldiFile {
  name: string;
  bytes: Uint8Array;
}

/** Reads the object that a file starts with. */
export function readObject<T>(bytes: Uint8Array, origin: Origin, parse: Parser<T>): T {
  const reader = new KaldiReader(bytes, origin);
  reader.header();
  return parse(reader);
}

/** Reads one of a model's files. */
export function readModelFile<T>({ name, bytes }: KaldiFile, parse: Parser<T>): T {
  return readObject(bytes, { name, code: "damaged-model" }, parse);
}
