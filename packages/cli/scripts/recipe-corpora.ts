// Lists the recipes' speech besides the learners', as manifests that divide it by speaker.
// See docs/research/training.md.
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { ENGLISH_PHONES } from "@webgop/core/text/en/phones";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { readCorpus } from "../src/corpus/read.ts";

interface Row {
  id: string;
  audio: string;
  text: string;
  speaker: string;
}

const [out, data] = process.argv.slice(2).map((path) => resolve(path));

/** Time is what limits training, so it goes to many voices and not to a few. */
const MOST_UTTERANCES = { book: 90, sentence: 300, commonVoice: 60, phrase: 120 };
/** The teacher's encoder costs three minutes an hour, so it hears one clip in this many. */
const UNTRANSCRIBED_STEP = 3;
/** LibriSpeech's speakers who said least are kept for tuning. */
const TUNING_READERS = 8;
/** The dictionary is American, so only these are taken to have said what it lists. */
const AMERICAN = /^(?!.*(Scandinavian|non native))(.*United States|Canadian) English/i;
/** Kept from training, so that British English can be measured on them. */
const BRITISH = /England|Scottish|Welsh|british/i;

function bySpeaker(rows: Row[], most = Infinity): Row[][] {
  const speakers = new Map<string, Row[]>();
  for (const row of rows) speakers.set(row.speaker, [...(speakers.get(row.speaker) ?? []), row]);
  return [...speakers.values()].map((own) => own.slice(0, most));
}

async function listed(...folders: string[]): Promise<Row[]> {
  const entries = (await Promise.all(folders.map((folder) => readCorpus(join(data, folder))))).flat();
  const rows = entries.flatMap((entry) => {
    if (!("source" in entry && "path" in entry.source && entry.speaker)) return [];
    return { id: `${entry.speaker}-${entry.id}`, audio: entry.source.path, text: entry.text, speaker: entry.speaker };
  });
  return [...new Map(rows.map((row) => [row.id, row])).values()];
}

function linesOf(...path: string[]): string[] {
  return readFileSync(join(data, ...path), "utf8")
    .trim()
    .split(/\r?\n/);
}

function an4(part: string): Row[] {
  const texts = linesOf("an4", "etc", `an4_${part}.transcription`);
  return linesOf("an4", "etc", `an4_${part}.fileids`).map((file, i) => ({
    id: basename(file),
    audio: join(data, "an4", "wav", `${file}.wav`),
    // A lone "A" is the letter.
    text: texts[i].replace(/<\/?s>|\(.*\)/g, "").replace(/\bA\b/g, "A{EY1}"),
    speaker: `an4-${file.split("/")[1]}`,
  }));
}

function wakeWords(): Row[] {
  const folder = join(data, "wake-word-benchmark", "audio");
  const phrases = readdirSync(folder).filter((name) => !name.includes("."));
  return phrases.flatMap((text) =>
    readdirSync(join(folder, text))
      .slice(0, MOST_UTTERANCES.phrase)
      .map((file) => ({ id: `${text}-${file}`, audio: join(folder, text, file), text, speaker: "wake-words" })),
  );
}

const clips = join(data, "common-voice", "clips");
const [header, ...cells] = linesOf("common-voice", "validated.tsv").map((line) => line.split("\t"));
const validated = cells
  .map((row) => Object.fromEntries(header.map((name, i) => [name, row[i] ?? ""])))
  .filter(({ path }) => existsSync(join(clips, path)))
  .map(({ client_id, path, sentence, accents }) => ({
    row: { id: path, audio: join(clips, path), text: sentence, speaker: `cv-${client_id.slice(0, 12)}` },
    accents,
  }));
const speaking = (accent: RegExp): Row[] =>
  validated.filter(({ accents }) => accent.test(accents)).map(({ row }) => row);
const americans = bySpeaker(speaking(AMERICAN), MOST_UTTERANCES.commonVoice).sort((a, b) => b.length - a.length);
const readers = bySpeaker(await listed("LibriSpeech"), MOST_UTTERANCES.book).sort((a, b) => a.length - b.length);
const base = [
  ...readers.slice(TUNING_READERS).flat(),
  ...bySpeaker(await listed("cmu_us_bdl_arctic", "cmu_us_slt_arctic"), MOST_UTTERANCES.sentence).flat(),
  ...an4("train"),
  ...wakeWords(),
];
const tuning = [
  ...readers.slice(0, TUNING_READERS).flat(),
  ...americans.filter((_, i) => i % 3 < 2).flat(),
  ...an4("test"),
];
const pronouncer = await loadPronouncer({ phones: ENGLISH_PHONES, language: "en" });
// A guessed pronunciation would pass for a speaker's mistake.
const isKnown = ({ text }: Row): boolean => pronouncer.pronounce(text).warnings.length === 0;
const manifests = {
  base,
  half: base.filter((_, i) => i % 2 === 0),
  sample: base.filter((_, i) => i % 4 === 0),
  tuning,
  known: tuning.filter(isKnown),
  readers: readers
    .slice(TUNING_READERS)
    .flat()
    .filter((row, i) => i % 2 === 0 && isKnown(row)),
  americans: americans.filter((_, i) => i % 3 === 2).flat(),
};

mkdirSync(join(out, "untranscribed"), { recursive: true });
for (const [name, rows] of Object.entries(manifests)) {
  writeFileSync(join(out, `${name}.jsonl`), rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
}
const kept = new Set([...speaking(AMERICAN), ...speaking(BRITISH)].map(({ id }) => id));
for (const name of readdirSync(clips).filter((_, i) => i % UNTRANSCRIBED_STEP === 0)) {
  const link = join(out, "untranscribed", name);
  if (!kept.has(name) && !existsSync(link)) symlinkSync(join(clips, name), link);
}
