import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { fileNameFor, type OutputFormat, renderOne } from "@webgop/core/formats/output";
import { failure, isFailure, type Outcome } from "@webgop/core/result/result";
import type { CorpusEntry } from "../corpus/entry.ts";
import { claimFile, isStream } from "../io/claim.ts";
import { moveFile, removeFile, systemCode, writeError } from "../io/files.ts";
import { noteOutputs } from "../io/inputs.ts";
import { print, warn } from "../io/terminal.ts";
import type { Attach } from "../report/attachments.ts";
import type { Shorten } from "../report/short-names.ts";
import { refuseAnnotations } from "./annotations.ts";
import type { Shard } from "./shard.ts";

type Outcomes = Iterable<Outcome> | AsyncIterable<Outcome>;

/** Where a batch's results end up. */
export interface Destination {
  name: string;
  /** Missing for a stream, which cannot be resumed. */
  files?: {
    /** For JSON lines, the output itself. */
    journal: string;
    record: string;
    /** A file of results that writing would replace, if there is one. */
    occupied(ids: string[]): string | undefined;
  };
  /** Refuses an output that another run is writing, or that would replace any of the corpus. */
  claim(entries: CorpusEntry[]): Promise<void>;
  /** Writes the whole output. A file is replaced all at once. */
  write(outcomes: Outcomes): Promise<void>;
}

export function hasContent(path: string): boolean {
  return existsSync(path) && statSync(path).size > 0;
}

/** How outcomes become text. */
export interface Rendering {
  format: OutputFormat;
  methods: string[];
  attach: Attach;
  shorten: Shorten;
}

async function* render(outcomes: Outcomes, { format, methods, attach, shorten }: Rendering): AsyncGenerator<string> {
  const held: Outcome[] = [];
  if (format.overview) for await (const outcome of outcomes) held.push(outcome);
  yield format.overview?.(held.map(shorten)) ?? format.header(methods);
  let separator = "";
  for await (const outcome of format.overview ? held : outcomes) {
    yield separator + format.render(shorten(outcome), methods, await attach(outcome));
    separator = format.separator;
  }
  yield format.footer;
}

/** Streams to `path`; with `atomic`, by way of a file beside it. */
async function writeTexts(
  path: string,
  texts: Iterable<string> | AsyncIterable<string>,
  atomic: boolean,
): Promise<void> {
  const target = atomic && existsSync(path) ? realpathSync(path) : path;
  const first = atomic ? `${target}.webgop-tmp` : target;
  const fd = openSync(first, "w");
  try {
    try {
      for await (const text of texts) writeFileSync(fd, text);
      if (atomic) fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
    if (atomic) await moveFile(first, target);
  } finally {
    if (atomic) await removeFile(first);
  }
}

/** A file for each result, and the failures as JSON lines. */
function folderDestination(folder: string, format: OutputFormat, shard?: Shard): Destination {
  // Shards may share a folder.
  const part = shard ? `-${shard.index}-of-${shard.count}` : "";
  const errors = join(folder, `errors${part}.jsonl`);
  const pathOf = (id: string): string => join(folder, fileNameFor(id, format));

  async function* writeEach(outcomes: Outcomes): AsyncGenerator<string> {
    for await (let outcome of outcomes) {
      try {
        if (!isFailure(outcome)) await writeTexts(pathOf(outcome.id), [renderOne(format, outcome)], true);
      } catch (error) {
        if (systemCode(error) !== "ENAMETOOLONG") throw error;
        const message = `The id ${outcome.id} is too long to name a file. Shorten it.`;
        warn(message);
        process.exitCode = 1;
        outcome = failure(outcome.id, new WebgopError("unwritable-file", message));
      }
      if (isFailure(outcome)) yield `${JSON.stringify(outcome)}\n`;
    }
  }
  const [journal, record] = ["partial", "resume"].map((kind) => join(folder, `.webgop${part}.${kind}`));
  return {
    name: folder,
    files: { journal, record, occupied: (ids) => [errors, ...ids.map(pathOf)].find(hasContent) },
    async claim(entries) {
      const paths = entries.map(({ id }) => pathOf(id));
      noteOutputs("--out", [errors, record, ...paths]);
      await refuseAnnotations(paths, entries);
      await claimFile("--out", journal, folder);
    },
    async write(outcomes) {
      mkdirSync(folder, { recursive: true });
      await writeTexts(errors, writeEach(outcomes), true);
      if (!hasContent(errors)) await removeFile(errors);
    },
  };
}

export function destinationOf(out: string | undefined, rendering: Rendering, shard?: Shard): Destination {
  const { format } = rendering;
  if (out === "") throw new WebgopError("usage", "--out is empty. Name a file.");
  const isStdout = out === undefined || out === "-" || out === "/dev/stdout";
  const stats = !isStdout && existsSync(out) ? statSync(out) : undefined;
  if (format.filePerUtterance) {
    if (!isStdout && (stats?.isDirectory() ?? true)) return folderDestination(out, format, shard);
    throw new WebgopError("usage", `Each ${format.label} is a file of its own. Name a folder with --out.`);
  }
  if (isStdout) {
    return {
      name: "standard output",
      async claim() {},
      async write(outcomes) {
        for await (const text of render(outcomes, rendering)) await print(text);
      },
    };
  }
  if (stats?.isDirectory())
    throw new WebgopError("usage", `--out ${out} is a folder. Name a file, such as results.jsonl.`);
  const isFile = !isStream(out);
  const files = {
    journal: format.name === "jsonl" ? out : `${out}.partial`,
    record: `${out}.resume`,
    occupied: () => [out].find(hasContent),
  };
  return {
    name: out,
    files: isFile ? files : undefined,
    async claim() {
      if (isFile) noteOutputs("--out", [files.journal, files.record]);
      await claimFile("--out", out);
    },
    write: (outcomes) => writeTexts(out, render(outcomes, rendering), isFile),
  };
}

/** `destination.write`, with the system's errors named. */
export async function deliver(destination: Destination, outcomes: Outcomes): Promise<void> {
  try {
    await destination.write(outcomes);
  } catch (error) {
    throw systemCode(error) ? writeError(destination.name, error) : error;
  }
}
