import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, parse, relative, resolve, sep } from "node:path";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { noteInput } from "../io/inputs.ts";
import { type CorpusEntry, refuse, refuseFor, shortestUnique } from "./entry.ts";
import { isKaldiDirectory } from "./kaldi-directory.ts";
import {
  type ListedPassage,
  type Passage,
  readArcticList,
  readLibriSpeechList,
  readTranscript,
} from "./transcripts.ts";

/** Includes formats that we cannot decode, so that those get an error line and are not passed over. */
export const AUDIO_FILE =
  /\.(wave?|flac|mp3|og[ga]|opus|web[ma]|m4[ab]|mp4|aac|aif[fc]?|au|sph|caf|wma|amr|3gp|mka|mov|mkv|w64|wv|ape|mp2|ac3|spx)$/i;
/** Beside another recording of its name, such a file is what that one was made from. */
const LAST_RESORT = /\.(mov|mkv|w64|wv|ape|mp2|ac3|spx)$/i;
/** One with no recording of its name is paperwork. */
const DOCUMENT = /\.(docx|rtf)$/i;
/** In order of preference. */
const TRANSCRIPT_FILES = [/\.lab$/i, /\.txt$/i, /\.textgrid$/i, DOCUMENT];
/** Text files that come with corpora and transcribe nothing. */
const PAPERWORK = /^(readme|licen[cs]e|copying|notice|books|chapters|speakers)$/i;

/** A name that a recording, a transcript or both go by. `entries` waits for the id, which depends on other names. */
interface Found {
  path: string;
  entries: (id: string) => CorpusEntry[] | Promise<CorpusEntry[]>;
}

/**
 * Reads recordings with transcripts beside them, at any depth, and the layouts of LibriSpeech and CMU ARCTIC.
 * A recording with none is a reading of `passage`.
 */
export async function readFolder(folder: string, passage?: string): Promise<CorpusEntry[]> {
  const root = resolve(folder);
  const found: Found[] = [];
  const walk = new Walk(root, found, passage);
  await walk.visit(root);
  if (walk.kaldiDirectory && walk.transcripts === 0 && passage === undefined) {
    const inner = join(folder, relative(root, walk.kaldiDirectory));
    throw new WebgopError(
      "bad-manifest",
      `${folder} has no transcripts. Name a Kaldi data directory, such as ${inner}.`,
    );
  }
  const ids = shortestUnique(found.map(({ path }) => [basename(path), relative(root, path).replaceAll(sep, "/")]));
  const entries: CorpusEntry[][] = [];
  // A few files at a time: quicker than one by one, and far below the limit on open files.
  for (let at = 0; at < found.length; at += 32) {
    entries.push(...(await Promise.all(found.slice(at, at + 32).map((each, i) => each.entries(ids[at + i])))));
  }
  return entries.flat();
}

class Walk {
  kaldiDirectory?: string;
  transcripts = 0;
  private readonly visited = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly found: Found[],
    private readonly passage?: string,
  ) {}

  async visit(dir: string): Promise<void> {
    const arctic = join(dir, "etc", "txt.done.data");
    if (existsSync(arctic)) {
      // A voice's other folders hold phone labels and laryngograph tracks under the same names.
      const recordings = join(dir, "wav");
      const listed = await this.attempt(arctic, () => readArcticList(arctic, dir));
      return this.pair(recordings, this.list(recordings).files, listed);
    }
    if (isKaldiDirectory(dir)) this.kaldiDirectory ??= dir;
    const { files, folders } = this.list(dir);
    const lists = files.filter((name) => name.endsWith(".trans.txt"));
    let listed: ListedPassage[] = [];
    for (const name of lists) {
      listed = listed.concat(await this.attempt(join(dir, name), () => readLibriSpeechList(join(dir, name))));
    }
    this.pair(
      dir,
      files.filter((name) => !lists.includes(name)),
      listed,
    );
    for (const name of folders) await this.visit(join(dir, name));
  }

  private async attempt(path: string, read: () => Promise<ListedPassage[]>): Promise<ListedPassage[]> {
    try {
      return await read();
    } catch (error) {
      this.found.push({ path, entries: (id) => [refuseFor(id, error)] });
      return [];
    }
  }

  /** Sorted, without hidden files. Links are followed, but no folder is entered twice. */
  private list(dir: string): { files: string[]; folders: string[] } {
    const [files, folders]: string[][] = [[], []];
    try {
      const real = realpathSync(dir);
      if (this.visited.has(real)) return { files, folders };
      this.visited.add(real);
      for (const entry of readdirSync(dir, { withFileTypes: true })) {
        if (entry.name.startsWith(".") || entry.name === "__MACOSX") continue;
        const path = join(dir, entry.name);
        const target = entry.isSymbolicLink() && existsSync(path) ? statSync(path) : entry;
        (target.isDirectory() ? folders : files).push(entry.name);
      }
    } catch (error) {
      const message = `The folder ${dir} cannot be read (${messageOf(error)}). Check that it is there and readable.`;
      this.found.push({ path: dir, entries: (id) => [refuse(id, "unreadable-file", message)] });
    }
    return { files: files.sort(), folders: folders.sort() };
  }

  private pair(dir: string, files: string[], listed: ListedPassage[]): void {
    const stems = new Map<string, { files: string[]; listed: Passage[] }>();
    const under = (name: string): { files: string[]; listed: Passage[] } => {
      const stem = name.normalize("NFC");
      const group = stems.get(stem) ?? { files: [], listed: [] };
      stems.set(stem, group);
      return group;
    };
    // "a.wav.txt" transcribes "a.wav", as "a.txt" does.
    const stemOf = (file: string): string => parse(file).name.replace(AUDIO_FILE, "");
    for (const file of files) under(stemOf(file)).files.push(join(dir, file));
    for (const { stem, ...passage } of listed) under(stem).listed.push(passage);

    const speaker = dir === this.root ? undefined : basename(dir);
    for (const [stem, group] of stems) {
      const playable = group.files.filter((file) => AUDIO_FILE.test(file));
      const recordings = playable.every((file) => LAST_RESORT.test(file))
        ? playable
        : playable.filter((file) => !LAST_RESORT.test(file));
      const [transcript] = TRANSCRIPT_FILES.flatMap((kind) => group.files.filter((file) => kind.test(file)));
      const transcribed =
        group.listed.length > 0 ||
        (transcript && (recordings.length > 0 || !(PAPERWORK.test(stem) || DOCUMENT.test(transcript))));
      if (!transcribed && recordings.length === 0) continue;
      if (transcribed && recordings.length > 0) this.transcripts++;
      // Also those that only get an error line, and so are never opened.
      for (const file of [transcript, ...recordings]) noteInput(file);
      const pairing = { path: join(dir, stem), speaker, recordings, transcript, listed: group.listed };
      this.found.push({ path: pairing.path, entries: (id) => entriesOf(id, pairing, this.passage) });
    }
  }
}

interface Pairing {
  /** Without an extension. */
  path: string;
  speaker?: string;
  recordings: string[];
  transcript?: string;
  listed: Passage[];
}

async function entriesOf(id: string, pairing: Pairing, common?: string): Promise<CorpusEntry[]> {
  const { path, recordings, transcript, listed } = pairing;
  const [recording, ...others] = recordings;
  if (!recording) {
    // The passage's own file may well lie among the recordings.
    const alone = common !== undefined && transcript && (await readTranscript(transcript).catch(() => []));
    if (alone && alone[0]?.text === common) return [];
    const subject = transcript ?? `The transcript of ${basename(path)} in ${dirname(path)}`;
    return [refuse(id, "missing-audio", `${subject} has no recording. Add ${path}.wav, or remove the transcript.`)];
  }
  const repeats = others.map((other) =>
    refuse(id, "duplicate-id", `${other} has the same name as ${recording}, and was left out. Rename one.`),
  );
  const item = (name: string, { speaker, ...passage }: Passage): CorpusEntry => {
    const who = speaker || pairing.speaker;
    return { id: name, ...(who && { speaker: who }), ...passage, source: { path: recording } };
  };
  if (listed.length > 0) return [...listed.map((passage) => item(id, passage)), ...repeats];
  const untranscribed = (cause: string): CorpusEntry[] => [refuse(id, "missing-transcript", cause), ...repeats];
  if (!transcript && common !== undefined) return [item(id, { text: common }), ...repeats];
  if (!transcript) return untranscribed(`${recording} has no transcript. Write what was read in ${path}.txt.`);
  try {
    const passages = await readTranscript(transcript);
    if (passages.length === 0) return untranscribed(`${transcript} has no interval with text. Write what was read.`);
    const nameOf = (i: number): string => (passages.length > 1 ? `${id}-${String(i + 1).padStart(4, "0")}` : id);
    return [...passages.map((passage, i) => item(nameOf(i), passage)), ...repeats];
  } catch (error) {
    return [refuseFor(id, error), ...repeats];
  }
}
