// Divides Common Voice Mandarin by speaker, into the manifests of recipes/mandarin.sh. See docs/research/training.md.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";

const [out, corpus] = process.argv.slice(2).map((path) => resolve(path));

/** Voices matter more than hours. */
const MOST_CLIPS = { training: 50, encoded: 22, heldOut: 20 };
/** Those who said most all train. Of every five others, one is kept for tuning and one for the test. */
const PROLIFIC = 24;

const [header, ...cells] = readFileSync(join(corpus, "validated.tsv"), "utf8")
  .trim()
  .split(/\r?\n/)
  .map((line) => line.split("\t"));
const rows = cells
  .map((row) => Object.fromEntries(header.map((name, i) => [name, row[i] ?? ""])))
  .filter(({ sentence }) => !/[^\P{L}\p{sc=Han}]/u.test(sentence))
  .map(({ client_id, path, sentence }) => ({
    id: path,
    audio: join(corpus, "clips", path),
    text: sentence,
    speaker: `cv-${client_id.slice(0, 12)}`,
  }));
const speakers = [...new Set(rows.map(({ speaker }) => speaker))]
  .sort()
  .map((name) => rows.filter(({ speaker }) => speaker === name))
  .sort((a, b) => b.length - a.length);
const part = (most: number, ...places: number[]): typeof rows =>
  speakers.flatMap((own, rank) => (places.includes(rank < PROLIFIC ? 0 : rank % 5) ? own.slice(0, most) : []));
const manifests = {
  training: part(MOST_CLIPS.training, 0, 2, 4),
  encoded: part(MOST_CLIPS.encoded, 0, 2, 4),
  tuning: part(MOST_CLIPS.heldOut, 1),
  test: part(MOST_CLIPS.heldOut, 3),
};

mkdirSync(out, { recursive: true });
for (const [name, listed] of Object.entries(manifests)) {
  writeFileSync(join(out, `${name}.jsonl`), listed.map((row) => `${JSON.stringify(row)}\n`).join(""));
}
