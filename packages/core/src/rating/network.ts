import type { Scope, SparseRows, Tensor } from "../compute/backend.ts";
import { type DeviceLinear, Inference, type Layers, type Linear, tapRows, uploadMatrix } from "../compute/layers.ts";
import { stackRows } from "../math/matrix.ts";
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

export function ratingShapes(phones: number, width: number, version: InputVersion = 1): [number, number][] {
  return [
    [ratingInputSize(phones, version), width],
    ...Array.from({ length: BLOCKS }, (): [number, number] => [5 * width, width]),
    [width, 1],
    [2 * width, width],
    [width, WORD_OUTPUTS],
    [width + TEMPO_SIZE, width],
    [width, UTTERANCE_OUTPUTS],
  ];
}

/** Runs of phones, as a matrix that pools each run and as each phone's run. */
interface Grouping {
  mean: SparseRows;
  owners: Int32Array;
}

export interface RatingBatch {
  phones: Tensor;
  tempo: Tensor;
  neighbours: Int32Array;
  words: Grouping;
  utterances: Grouping;
}

function grouping(offsets: Int32Array): Grouping {
  const rows = offsets[offsets.length - 1];
  const owners = new Int32Array(rows);
  const weights = new Float32Array(rows);
  for (let run = 0; run + 1 < offsets.length; run++) {
    owners.fill(run, offsets[run], offsets[run + 1]);
    weights.fill(1 / (offsets[run + 1] - offsets[run]), offsets[run], offsets[run + 1]);
  }
  return { mean: { offsets, indices: owners.map((_, row) => row), weights }, owners };
}

export function ratingBatch(scope: Scope, inputs: RatingInput[]): RatingBatch {
  const stacked = stackRows(inputs.map(({ phones }) => phones));
  const wordStarts = inputs.flatMap(({ words }, u) =>
    words.flatMap((word, i) => (word === words[i - 1] ? [] : [stacked.offsets[u] + i])),
  );
  return {
    phones: uploadMatrix(scope, stacked),
    tempo: scope.upload(new Float32Array(inputs.flatMap(({ tempo }) => tempo)), inputs.length, TEMPO_SIZE),
    neighbours: tapRows(stacked.offsets, [-1, 0, 1]),
    words: grouping(new Int32Array([...wordStarts, stacked.rows])),
    utterances: grouping(stacked.offsets),
  };
}

/** In each block a phone sees its neighbours, its word's mean and its utterance's mean. */
export function ratingLogits(layers: Layers, batch: RatingBatch): RatingHeads<Tensor> {
  const { words, utterances } = batch;
  let next = 0;
  const hiddenLayer = (x: Tensor, residual?: Tensor): Tensor => layers.linear(x, next++, { relu: true, residual });
  let hidden = hiddenLayer(batch.phones);
  for (let block = 0; block < BLOCKS; block++) {
    const means = [words, utterances].map(({ mean, owners }) => layers.splice(layers.pool(mean, hidden), owners, 1));
    hidden = hiddenLayer(layers.concat([layers.splice(hidden, batch.neighbours, 3), ...means]), hidden);
  }
  const phoneLogits = layers.linear(hidden, next++);
  // One wrong phone spoils a long word as much as a short one, which a mean alone would dilute.
  const sums = { ...words.mean, weights: words.mean.weights.map(() => 1 / 3) };
  const word = hiddenLayer(layers.concat([layers.pool(words.mean, hidden), layers.pool(sums, hidden)]));
  const wordLogits = layers.linear(word, next++);
  const utterance = hiddenLayer(layers.concat([layers.pool(utterances.mean, hidden), batch.tempo]));
  return [phoneLogits, wordLogits, layers.linear(utterance, next++)];
}

/** The ensemble's ratings, in one read. */
export async function ensembleRatings(
  scope: Scope,
  members: DeviceLinear[][],
  inputs: RatingInput[],
  threshold: number,
): Promise<Ratings[]> {
  const batch = ratingBatch(scope, inputs);
  const logits = await scope.read(...members.flatMap((layers) => ratingLogits(new Inference(scope, layers), batch)));
  const [phones, words, utterances] = [0, 1, 2].map((head) => {
    const mean = new Float64Array(logits[head].length);
    for (let member = 0; member < members.length; member++) {
      const values = logits[3 * member + head];
      for (let i = 0; i < mean.length; i++) mean[i] += sigmoid(values[i]) / members.length;
    }
    return mean;
  });
  let [phone, word] = [0, 0];
  return inputs.map((input, u) => ({
    phones: input.words.map(() => ({ value: phones[phone++], threshold })),
    words: new Map([...new Set(input.words)].map((w) => [w, { accuracy: words[word++], stress: words[word++] }])),
    utterance: byAspect((_, i) => utterances[u * UTTERANCE_OUTPUTS + i]),
    mismatch: utterances[(u + 1) * UTTERANCE_OUTPUTS - 1],
  }));
}
