import { WebgopError } from "@webgop/core/errors";
import { KaldiStream } from "@webgop/core/formats/kaldi/archive";
import { readScript } from "@webgop/core/formats/kaldi/listings";
import type { Origin, Parser } from "@webgop/core/formats/kaldi/reader";
import type { ReadSpecifier } from "@webgop/core/formats/kaldi/specifiers";
import { decodeText } from "@webgop/core/formats/text-encoding";
import { MAX_TEXT_BYTES, readStream } from "../io/files.ts";
import { warn } from "../io/terminal.ts";
import { isInputCommand, isOutputCommand, readSource, sourceName } from "./streams.ts";

/** Loads an entry's object. It is undefined where the `p` flag forgives a fault. */
export type Load<T> = () => Promise<T | undefined>;

/** Reads no further than the object's end, so a large model costs only its head. */
export async function readSourceObject<T>(source: string, code: Origin["code"], parse: Parser<T>): Promise<T> {
  const chunks = readSource(source);
  try {
    return await new KaldiStream(chunks, { name: sourceName(source), code }).object(parse);
  } finally {
    await chunks.return(undefined);
  }
}

export async function readSourceText(source: string): Promise<string> {
  const name = sourceName(source);
  return decodeText(await readStream(readSource(source), name, MAX_TEXT_BYTES), name);
}

/** An scp file's entries. Commands that the user typed are run; those inside a file need leave. */
export async function readPlaces(source: string, allowCommands: boolean): Promise<Map<string, string>> {
  const places = readScript(await readSourceText(source), sourceName(source));
  for (const [key, place] of places) {
    if (allowCommands || !(isInputCommand(place) || isOutputCommand(place))) continue;
    throw new WebgopError(
      "command-refused",
      `${sourceName(source)} gives a command for ${key}. If you trust that file, pass --allow-commands.`,
    );
  }
  return places;
}

function forgive(error: unknown, { permissive }: ReadSpecifier): undefined {
  if (!permissive || !(error instanceof WebgopError)) throw error;
  warn(error.message);
}

/** A table's entries in order. An archive is streamed; an scp file's objects are read on request. */
export async function* readTable<T>(
  specifier: ReadSpecifier,
  parse: Parser<T>,
  allowCommands: boolean,
): AsyncGenerator<[key: string, load: Load<T>]> {
  const { kind, source } = specifier;
  if (kind === "scp") {
    for (const [key, place] of await readPlaces(source, allowCommands)) {
      yield [key, () => readSourceObject(place, "bad-archive", parse).catch((error) => forgive(error, specifier))];
    }
    return;
  }
  const stream = new KaldiStream(readSource(source), { name: sourceName(source), code: "bad-archive" });
  for (;;) {
    const entry = await stream.entry(parse).catch((error) => forgive(error, specifier));
    if (!entry) return;
    const [key, value] = entry;
    yield [key, async () => value];
  }
}

/** Kaldi sorts keys as bytes. */
const compareKeys = (a: string, b: string): number => Buffer.compare(Buffer.from(a), Buffer.from(b));

/** Finds entries by key, reading on only as far as it must. */
export class TableLookup<T> {
  private readonly entries: AsyncGenerator<[string, Load<T>]>;
  private readonly held = new Map<string, Load<T>>();
  private lastRead = "";
  private lastAsked = "";

  constructor(
    private readonly specifier: ReadSpecifier,
    parse: Parser<T>,
    allowCommands: boolean,
  ) {
    this.entries = readTable(specifier, parse, allowCommands);
  }

  async find(key: string): Promise<Load<T> | undefined> {
    const { sorted, calledSorted } = this.specifier;
    if (sorted && calledSorted) this.forgetBefore(key);
    while (!this.held.has(key) && !(sorted && compareKeys(this.lastRead, key) > 0)) {
      const next = await this.entries.next();
      if (next.done) break;
      const [found, load] = next.value;
      if (this.held.has(found)) this.fail(`holds ${found} twice. Remove one`);
      if (sorted && compareKeys(found, this.lastRead) < 0) {
        this.fail(`has ${found} after ${this.lastRead}. Sort it, or drop the "s" flag`);
      }
      this.lastRead = found;
      this.held.set(found, load);
    }
    return this.held.get(key);
  }

  private forgetBefore(key: string): void {
    if (compareKeys(key, this.lastAsked) < 0) {
      this.fail(`was asked for ${key} after ${this.lastAsked}. Sort the probabilities, or drop the "cs" flag`);
    }
    this.lastAsked = key;
    for (const held of this.held.keys()) if (compareKeys(held, key) < 0) this.held.delete(held);
  }

  private fail(fault: string): never {
    throw new WebgopError("bad-archive", `${sourceName(this.specifier.source)} ${fault}.`);
  }
}
