import { readFileSync } from "node:fs";
import { afterAll, beforeAll } from "vitest";
import { shared } from "../../../test/shared.ts";
import { decodeWav } from "../../core/src/audio/wav.ts";
import { RATE } from "../../core/test/audio/signals.ts";
import { createScorer } from "../dist/library.js";
import { jsonLines } from "./webgop.ts";

/** The native speakers' sentences whose ids start with `prefix`. */
export function sentences(prefix) {
  return jsonLines(readFileSync(shared("native/true.jsonl"), "utf8"))
    .filter(({ id }) => id.startsWith(prefix))
    .map(({ audio, text }) => ({ text, samples: decodeWav(readFileSync(shared(`native/${audio}`)), audio).samples }));
}

/** Scores samples, or a file's bytes, with the default model. */
export function defaultScorer() {
  let scorer;
  beforeAll(async () => {
    scorer = await createScorer({ backend: "wasm", threads: 1 });
  });
  afterAll(() => scorer.close());
  return (audio, text) =>
    scorer.score(audio instanceof Float32Array ? { samples: audio, sampleRate: RATE } : audio, text);
}

export const prompted = ({ words }) => words.filter(({ verdict }) => verdict !== "inserted");

/** The places in the result of the words with a verdict. */
export const placesOf = (words, verdict) => words.flatMap((word, i) => (word.verdict === verdict ? [i] : []));

export const between = (samples, start, end = Infinity) => samples.subarray(start * RATE, end * RATE);
