import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeToyCorpus } from "../../packages/cli/test/training/toy-language.ts";

/** A path among the files that release 0.1.0 wrote. */
export const stored = (...parts) => join(fileURLToPath(new URL("stored", import.meta.url)), ...parts);
export const storedText = (...parts) => readFileSync(stored(...parts), "utf8");
export const storedJson = (...parts) => JSON.parse(storedText(...parts));

export const ENGINE = ["--backend", "wasm", "--threads", "1"];

/** Each stored model, and the manifest that it scored. */
export const MODELS = {
  compact: "english.jsonl",
  accurate: "english.jsonl",
  gmm: "english.jsonl",
  "own-gmm": "toy.jsonl",
  "own-tdnn": "toy.jsonl",
  "max-f1": "toy.jsonl",
  "adapted-gmm": "toy.jsonl",
  "adapted-scorer": "toy.jsonl",
  imported: "kaldi.jsonl",
  "imported-lda": "kaldi.jsonl",
};

export const scoring = (model) => [
  ...["batch", stored("corpora", MODELS[model]), "--model", stored("models", model), "--methods", "all"],
  ...ENGINE,
];

/** The batch of `runs/`, less its output. It has a row that fails. */
export const BATCH = ["batch", stored("runs/corpus.jsonl"), "--methods", "kaldi,witt", ...ENGINE];

export const evaluation = (results) => ["evaluate", results, "--labels", stored("runs/ratings.csv"), "--json"];

export const EXPORTS = {
  csv: "results.csv",
  "words-csv": "results.words.csv",
  ctm: "results.ctm",
  azure: "results.azure.json",
};

/** The corpus of the stored checkpoints, which is too large to store. */
export function writeCheckpointCorpus(folder) {
  const corpus = writeToyCorpus(folder, 5, 2);
  const hash = createHash("sha256").update(readFileSync(corpus.labels));
  return { ...corpus, checksum: hash.update(readFileSync(join(folder, "2-0-0.wav"))).digest("hex") };
}

/** The commands that left the stored checkpoints. */
export function trainers({ manifest, labels }) {
  const [data, gmm] = [[manifest, "--labels", labels, ...ENGINE], stored("models", "own-gmm")];
  return {
    tdnn: ["train", "tdnn", ...data, "--aligner", gmm, "--width", "8", "--epochs", "2"],
    "max-f1": ["train", "max-f1", ...data, "--model", gmm, "--iterations", "2"],
  };
}

/** How far each kind of number may move: a kernel may add in another order. */
function tolerance(path, was) {
  if (/\.(score|stress)$|\.scores\./.test(path)) return 0.25;
  if (/\.(gop|likelihoods)\.|\.probability$/.test(path)) return 0.005 * Math.max(1, Math.abs(was));
  return 1e-6 * Math.max(1, Math.abs(was));
}

/** Sentences for people may be reworded. */
const WORDING = /\.(advice|message)$/;

/** Where `now` has lost or changed what `was` holds. It may have more fields. */
export function departures(now, was, path = "") {
  const changed = () => [`${path}: ${JSON.stringify(now)?.slice(0, 200)}, not ${JSON.stringify(was).slice(0, 200)}`];
  if (WORDING.test(path)) return typeof now === "string" ? [] : changed();
  if (typeof was === "number")
    return typeof now === "number" && Math.abs(now - was) <= tolerance(path, was) ? [] : changed();
  if (typeof was !== "object" || was === null) return now === was ? [] : changed();
  if (typeof now !== "object" || now === null) return changed();
  if (path.endsWith(".warnings")) {
    return was.every(({ code }) => now.some((warning) => warning.code === code)) ? [] : changed();
  }
  if (Array.isArray(was) && now.length !== was.length) return changed();
  return Object.keys(was).flatMap((key) => departures(now[key], was[key], `${path}.${key}`));
}
