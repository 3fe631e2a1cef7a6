import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { type CorpusEntry, type CorpusItem, refuse } from "./entry.ts";
import { type KeyedLine, readKeyedLines } from "./keyed-lines.ts";
import { withRecording } from "./locate.ts";

interface KaldiTable {
  path: string;
  /** The first line of each key, in the file's order. */
  rows: Map<string, KeyedLine>;
  repeats: CorpusEntry[];
}

export function isKaldiDirectory(dir: string): boolean {
  return existsSync(join(dir, "wav.scp"));
}

export async function readKaldiDirectory(dir: string, allowCommands: boolean): Promise<CorpusEntry[]> {
  if (!existsSync(join(dir, "text"))) {
    const cure = "Add one, with an utterance id and its words on each line.";
    throw new WebgopError("missing-transcript", `${dir} has wav.scp but no file named text. ${cure}`);
  }
  const tables = await Promise.all(
    ["wav.scp", "text", "utt2spk", "segments"].map((name) => readTable(join(dir, name))),
  );
  const [recordings, texts, speakers, segments] = tables;
  const bases = [process.cwd(), resolve(dir), dirname(resolve(dir))];

  const entryOf = (id: string, recording: KeyedLine, span?: Pick<CorpusItem, "start" | "end">): CorpusEntry => {
    const text = texts.rows.get(id)?.value;
    if (text === undefined) return refuse(id, "missing-transcript", `${texts.path} has no line for ${id}. Add one.`);
    const speaker = speakers.rows.get(id)?.value;
    const utterance = { id, ...(speaker && { speaker }), text, ...span };
    const where = `${recordings.path} line ${recording.line}`;
    if (!recording.value) return refuse(id, "missing-audio", `${where} names no recording. Add its path.`);
    if (!recording.value.endsWith("|")) return withRecording(utterance, recording.value, bases, where);
    if (allowCommands) return { ...utterance, source: { command: recording.value.slice(0, -1).trim() } };
    const cure = "If you trust this file, pass --allow-commands.";
    return refuse(id, "command-refused", `${where} is a command (${recording.value}), and was not run. ${cure}`);
  };

  const listed = existsSync(segments.path) ? segments : recordings;
  const entries =
    listed === segments
      ? segmentEntries(segments, recordings, entryOf)
      : [...recordings.rows.values()].map((recording) => entryOf(recording.key, recording));
  const unheard = [...texts.rows.keys()]
    .filter((id) => !listed.rows.has(id))
    .map((id) => refuse(id, "missing-audio", `${texts.path} has ${id}, but ${listed.path} does not. Add it there.`));
  return entries.concat(unheard, ...tables.map((table) => table.repeats));
}

/** A recording's segments come out together, so that whoever loads them decodes it once. */
function segmentEntries(
  segments: KaldiTable,
  recordings: KaldiTable,
  entryOf: (id: string, recording: KeyedLine, span: Pick<CorpusItem, "start" | "end">) => CorpusEntry,
): CorpusEntry[] {
  const byRecording = new Map<string, CorpusEntry[]>([...recordings.rows.keys()].map((key) => [key, []]));
  const strays: CorpusEntry[] = [];
  for (const { key: id, value, line } of segments.rows.values()) {
    const [name, from, to, channel] = value.split(/\s+/);
    const [start, end] = [Number(from), Number(to)];
    const recording = recordings.rows.get(name);
    const where = `${segments.path} line ${line}`;
    const group = byRecording.get(name) ?? strays;
    // Kaldi writes an end of -1 for "to the end of the recording".
    if (!(Number.isFinite(start + end) && start >= 0 && (end > start || end === -1))) {
      const form = '"utterance recording start end", in seconds such as 1.25, with the end after the start';
      group.push(refuse(id, "bad-manifest", `${where} is "${id} ${value}". Write it as ${form}.`));
    } else if (channel !== undefined) {
      const cure = "Save that channel as a recording of its own.";
      group.push(refuse(id, "bad-manifest", `${where} picks a channel, but channels are always mixed. ${cure}`));
    } else if (recording) {
      group.push(entryOf(id, recording, end === -1 ? { start } : { start, end }));
    } else {
      group.push(refuse(id, "missing-audio", `${where} is part of ${name}, which ${recordings.path} lacks. Add it.`));
    }
  }
  const unused = (name: string): CorpusEntry =>
    refuse(name, "missing-transcript", `${segments.path} has no segment of the recording ${name}. Add one.`);
  return [...byRecording].flatMap(([name, group]) => (group.length > 0 ? group : unused(name))).concat(strays);
}

/** A file that is not there is an empty table. */
async function readTable(path: string): Promise<KaldiTable> {
  const table: KaldiTable = { path, rows: new Map(), repeats: [] };
  for (const row of existsSync(path) ? await readKeyedLines(path) : []) {
    const first = table.rows.get(row.key);
    if (first) {
      const message = `${path} line ${row.line} repeats the id ${row.key} of line ${first.line}, and was left out.`;
      table.repeats.push(refuse(row.key, "duplicate-id", `${message} Give each its own id.`));
    } else {
      table.rows.set(row.key, row);
    }
  }
  return table;
}
