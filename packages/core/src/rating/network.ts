import type { Scope, SparseRows, Tensor } from "../compute/backend.ts";
import { EnsembleInference, type LoadedEnsemble } from "../compute/ensemble.ts";
import { type Layers, type Linear, uploadMatrix } from "../compute/layers.ts";
import { offsetsOf, stackRows } from "../math/matrix.ts";
import { sigmoid } from "../math/numeric.ts";
import { type InputVersion, type RatingInput, ratingInputSize } from "./inputs.ts";
import { byAspect, RATED_ASPECTS, type Ratings } from "./ratings.ts";
import type { Strictness } from "./strictness.ts";
import { TEMPO_SIZE } from "./tempo.ts";

/** An ensemble of small networks over the phones of an utterance, whose ratings are averaged. */
export interface RatingEnsemble {
  /** 1 if it is left out. */
  inputs?: InputVersion;
  members: Linear[][];
  /** A phone is flagged when its rating, from 0 to 1, is under this. */
  thresholds: Record<Strictness, number>;
}

/** Logits: phones × [rating], words × [accuracy, stress], utterances × [the four aspects, mismatch]. */
export type RatingHeads<T> = [phones: T, words: T, utterances: T];

export const WORD_OUTPUTS = 2;
export const UTTERANCE_OUTPUTS = RATED_ASPECTS.length + 1;
const BLOCKS = 2;
const SEEN_ROWS = 5;

export function ratingShapes(phones: number, width: number, version: InputVersion = 1): [number, number][] {
  return [
    [ratingInputSize(phones, version), width],
    ...Array.from({ length: BLOCKS }, (): [number, number] => [SEEN_ROWS * width, width]),
    [width, 1],
    [2 * width, width],
    [width, WORD_OUTPUTS],
    [width + TEMPO_SIZE, width],
    [width, UTTERANCE_OUTPUTS],
  ];
}

export interface RatingBatch {
  phones: Tensor;
  tempo: Tensor;
  /** From the phones to a table of the phones themselves, the words' means and the utterances' means. */
  surroundings: SparseRows;
  /** For each phone, the rows of that table that it sees. */
  seen: Int32Array;
  /** Every word's mean, then every word's sum. */
  words: SparseRows;
  wordParts: Int32Array;
  utterances: SparseRows;
}

/** Runs of rows that cover them all, and the weight that a run of some length gives each of its rows. */
type Pooling = [offsets: Int32Array, weight: (length: number) => number];

const mean = (length: number): number => 1 / length;

/** A row for each run of each pooling, in order. */
function poolingMatrix(rows: number, poolings: Pooling[]): SparseRows {
  const [indices, weights] = [new Int32Array(poolings.length * rows), new Float32Array(poolings.length * rows)];
  const lengths: number[] = [];
  let at = 0;
  for (const [offsets, weight] of poolings) {
    for (let run = 0; run + 1 < offsets.length; run++) {
      const length = offsets[run + 1] - offsets[run];
      lengths.push(length);
      weights.fill(weight(length), at, at + length);
      for (let row = offsets[run]; row < offsets[run + 1]; row++) indices[at++] = row;
    }
  }
  return { offsets: offsetsOf(lengths), indices, weights };
}

/** For an ensemble, each of the `members` gets a copy of the tempo. */
export function ratingBatch(scope: Scope, inputs: RatingInput[], members = 1): RatingBatch {
  const stacked = stackRows(inputs.map(({ phones }) => phones));
  const { rows, offsets } = stacked;
  const wordStarts = inputs.flatMap(({ words }, u) =>
    words.flatMap((word, i) => (word === words[i - 1] ? [] : [offsets[u] + i])),
  );
  const [wordOffsets, wordCount] = [new Int32Array([...wordStarts, rows]), wordStarts.length];
  const seen = new Int32Array(SEEN_ROWS * rows);
  for (let row = 0, word = 0, u = 0; row < rows; row++) {
    while (wordOffsets[word + 1] <= row) word++;
    while (offsets[u + 1] <= row) u++;
    const [before, after] = [Math.max(offsets[u], row - 1), Math.min(offsets[u + 1] - 1, row + 1)];
    seen.set([before, row, after, rows + word, rows + wordCount + u], SEEN_ROWS * row);
  }
  const tempo = new Float32Array(inputs.length * members * TEMPO_SIZE);
  for (let i = 0; i < inputs.length * members; i++) tempo.set(inputs[Math.floor(i / members)].tempo, i * TEMPO_SIZE);
  const [eachPhone, eachWord, eachUtterance] = [
    new Int32Array(rows + 1).map((_, row) => row),
    wordOffsets,
    offsets,
  ].map((runs): Pooling => [runs, mean]);
  return {
    phones: uploadMatrix(scope, stacked),
    tempo: scope.upload(tempo, inputs.length, members * TEMPO_SIZE),
    surroundings: poolingMatrix(rows, [eachPhone, eachWord, eachUtterance]),
    seen,
    // One wrong phone spoils a long word as much as a short one, which a mean alone would dilute.
    words: poolingMatrix(rows, [eachWord, [wordOffsets, () => 1 / 3]]),
    wordParts: new Int32Array(2 * wordCount).map((_, i) => (i >> 1) + (i & 1) * wordCount),
    utterances: poolingMatrix(rows, [eachUtterance]),
  };
}

/** In each block a phone sees its neighbours, its word's mean and its utterance's mean. */
export function ratingLogits(layers: Layers, batch: RatingBatch): RatingHeads<Tensor> {
  const relu = true;
  let next = 0;
  let hidden = layers.linear(batch.phones, next++, { relu });
  for (let block = 0; block < BLOCKS; block++) {
    const table = layers.pool(batch.surroundings, hidden);
    hidden = layers.convolve(table, batch.seen, SEEN_ROWS, next++, { relu, residual: hidden });
  }
  const phoneLogits = layers.linear(hidden, next++);
  const word = layers.convolve(layers.pool(batch.words, hidden), batch.wordParts, 2, next++, { relu });
  const wordLogits = layers.linear(word, next++);
  const paced = layers.concat([layers.pool(batch.utterances, hidden), batch.tempo]);
  const utterance = layers.linear(paced, next++, { relu });
  return [phoneLogits, wordLogits, layers.linear(utterance, next++)];
}

/** The mean over the members, whose `outputs` logits lie side by side in each row. */
function meanRatings(logits: Float32Array, members: number, outputs: number): Float64Array {
  const means = new Float64Array(logits.length / members);
  for (let i = 0; i < logits.length; i++) {
    means[Math.floor(i / (members * outputs)) * outputs + (i % outputs)] += sigmoid(logits[i]) / members;
  }
  return means;
}

/** The ensemble's ratings, in one read. */
export async function ensembleRatings(
  scope: Scope,
  ensemble: LoadedEnsemble,
  inputs: RatingInput[],
  threshold: number,
): Promise<Ratings[]> {
  const { members } = ensemble;
  const heads = ratingLogits(new EnsembleInference(scope, ensemble), ratingBatch(scope, inputs, members));
  const logits = await scope.read(...heads);
  const [phones, words, utterances] = heads.map(({ cols }, i) => meanRatings(logits[i], members, cols / members));
  let [phone, word] = [0, 0];
  return inputs.map((input, u) => ({
    phones: input.words.map(() => ({ value: phones[phone++], threshold })),
    words: new Map([...new Set(input.words)].map((w) => [w, { accuracy: words[word++], stress: words[word++] }])),
    utterance: byAspect((_, i) => utterances[u * UTTERANCE_OUTPUTS + i]),
    mismatch: utterances[(u + 1) * UTTERANCE_OUTPUTS - 1],
  }));
}
