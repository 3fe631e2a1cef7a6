import type { KaldiReader } from "./reader.ts";

/** Kaldi's list of lists of pairs. `compute-gop` stores one pair a segment in it: the phone and its GOP. */
export type Posterior = [id: number, value: number][][];

/** An alignment, as archives hold it. */
export function readIntVector(reader: KaldiReader): Int32Array {
  if (reader.binary) return Int32Array.from({ length: reader.count(5) }, () => reader.integer());
  const words = reader.line();
  // Kaldi writes no brackets; kaldiio does.
  const bare = words[0] === "[" && words.at(-1) === "]" ? words.slice(1, -1) : words;
  return Int32Array.from(bare, (word) => reader.toInteger(word));
}

export function readPosterior(reader: KaldiReader): Posterior {
  if (reader.binary) {
    return Array.from({ length: reader.count(5) }, () =>
      Array.from({ length: reader.count(10) }, () => [reader.integer(), reader.float()]),
    );
  }
  const words = reader.line();
  const posterior: Posterior = [];
  for (let at = 0; at < words.length; at++) {
    if (words[at++] !== "[") reader.fail("a posterior's entry does not start with [");
    const pairs: Posterior[number] = [];
    for (; words[at] !== "]"; at += 2) {
      if (at + 1 >= words.length) reader.fail("a posterior's entry does not end with ]");
      pairs.push([reader.toInteger(words[at]), reader.toFloat(words[at + 1])]);
    }
    posterior.push(pairs);
  }
  return posterior;
}
