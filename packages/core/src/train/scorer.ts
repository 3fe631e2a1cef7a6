import { type Backend, withScope } from "../compute/backend.ts";
import { loadEnsemble } from "../compute/ensemble.ts";
import type { Linear } from "../compute/layers.ts";
import { MISPRONOUNCED_BELOW } from "../evaluate/labels.ts";
import { clamp, quantile, sigmoid } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import type { InputVersion, RatingInput } from "../rating/inputs.ts";
import {
  ensembleRatings,
  type RatingEnsemble,
  type RatingHeads,
  ratingBatch,
  ratingLogits,
  ratingShapes,
} from "../rating/network.ts";
import type { Ratings } from "../rating/ratings.ts";
import { type Reporter, speakerFolds } from "./corpus.ts";
import type { Observed } from "./observations.ts";
import { strictnessThresholds } from "./operating-points.ts";
import { freshState, halfPrecision, Optimiser, randomLayer } from "./optimiser.ts";
import { type EditedUtterance, plainRating } from "./prompt-edits.ts";
import { scorerTargets, type Target } from "./scorer-targets.ts";
import { Tape } from "./tape.ts";

export interface ScorerExample extends Observed<EditedUtterance> {
  input: RatingInput;
}

export interface ScorerOptions {
  members: number;
  epochs: number;
  seed: number;
  swapWeight?: number;
  /** The share of natives' words that normal strictness flags. Without it, the threshold is that of the best F1. */
  nativeFlags?: number;
  /** That of the examples' inputs. */
  inputs: InputVersion;
}

/** An example, as rated by the member that did not train on its speaker. */
export interface HeldOutRating extends ScorerExample {
  ratings: Ratings;
}

const WIDTH = 48;
const BATCH = 32;
const PEAK_RATE = 0.003;
const WEIGHT_DECAY = 0.1;
const DROPOUT = 0.15;
/** Utterances' ratings vary little, so their loss is small for its worth. */
const HEAD_WEIGHTS: RatingHeads<number> = [1, 0.5, 3];

export interface MemberTraining {
  epochs: number;
  peakRate: number;
  /** Examples in each step. */
  batch?: number;
  swapWeight?: number;
  /** A further loss's gradient at the phone logits. */
  phoneGradient?(logits: Float32Array, batch: ScorerExample[]): Float32Array;
}

export async function trainMember(
  backend: Backend,
  examples: ScorerExample[],
  start: Linear[],
  { epochs, peakRate, batch: size = BATCH, swapWeight, phoneGradient }: MemberTraining,
  random: Random,
  advance: () => void,
): Promise<Linear[]> {
  const items = examples.map((example) => ({ ...example, targets: scorerTargets(example, swapWeight) }));
  const steps = epochs * Math.ceil(items.length / size);
  return withScope(backend, async (owner) => {
    const optimiser = new Optimiser(owner, freshState(start), { steps, peakRate, weightDecay: WEIGHT_DECAY });
    for (let epoch = 0; epoch < epochs; epoch++) {
      const order = random.shuffled(items);
      for (let first = 0; first < order.length; first += size) {
        const batch = order.slice(first, first + size);
        await withScope(backend, async (scope) => {
          const tape = new Tape(scope, optimiser.parameters, { rate: DROPOUT, random });
          const inputs = batch.map(({ input }) => input);
          const heads = ratingLogits(tape, ratingBatch(scope, inputs));
          const logits = await scope.read(...heads);
          const gradients = heads.map(({ rows, cols }, head) => {
            const targets = batch.flatMap((item): Target[] => item.targets[head]);
            const scale = HEAD_WEIGHTS[head] / (rows * cols);
            // Cross-entropy against a soft target, whose optimum is the mean rating.
            const gradient = logits[head].map((z, i) => scale * targets[i][1] * (sigmoid(z) - targets[i][0]));
            const further = head === 0 ? phoneGradient?.(logits[head], batch) : undefined;
            return scope.upload(further ? gradient.map((value, i) => value + further[i]) : gradient, rows, cols);
          });
          optimiser.update(scope, tape.backward(heads, gradients));
        });
      }
      advance();
    }
    return halfPrecision(await optimiser.layers());
  });
}

const RATING_BATCH = 256;

/** The ratings have a threshold of 0. */
export async function rate(backend: Backend, members: Linear[][], examples: ScorerExample[]): Promise<HeldOutRating[]> {
  const rated: HeldOutRating[] = [];
  for (let first = 0; first < examples.length; first += RATING_BATCH) {
    const batch = examples.slice(first, first + RATING_BATCH);
    const inputs = batch.map(({ input }) => input);
    const ratings = await withScope(backend, (scope) =>
      ensembleRatings(scope, loadEnsemble(scope, members), inputs, 0),
    );
    rated.push(...batch.map((example, i) => ({ ...example, ratings: ratings[i] })));
  }
  return rated;
}

/** The threshold that flags this share of the words in natives' sentences, if there are any. */
function thresholdFor(share: number, heldOut: HeldOutRating[]): number | undefined {
  const lowest = heldOut.flatMap(({ utterance: { label, edit, words }, observation, ratings }) => {
    if (label || edit || words.length < 2) return [];
    const byWord = words.map(() => Infinity);
    for (const [i, { node }] of observation.phones.entries()) {
      byWord[node.word] = Math.min(byWord[node.word], ratings.phones[i].value);
    }
    // A word that was not found is flagged at any threshold.
    return byWord.map((value) => (Number.isFinite(value) ? value : 0));
  });
  return lowest.length > 0 ? clamp(quantile(new Float64Array(lowest).sort(), share), 0.05, 0.95) : undefined;
}

/** Each member of the ensemble leaves out other speakers, and the thresholds are chosen on those. */
export async function trainScorer(
  backend: Backend,
  examples: ScorerExample[],
  phones: number,
  { members: count, epochs, seed, swapWeight, nativeFlags, inputs }: ScorerOptions,
  report: Reporter,
): Promise<{ scorer: RatingEnsemble; heldOut: HeldOutRating[] }> {
  const progress = report("Training the scorer", count * epochs);
  const unedited = examples.flatMap(({ utterance }) => (utterance.edit ? [] : [utterance]));
  const members: Linear[][] = [];
  let heldOut: HeldOutRating[] = [];
  for (const [m, speakers] of speakerFolds(unedited, count).entries()) {
    const part = (held: boolean): ScorerExample[] => examples.filter((e) => speakers.has(e.utterance.speaker) === held);
    const random = new Random(seed, m);
    const start = ratingShapes(phones, WIDTH, inputs).map((shape) => randomLayer(shape, 0.7, random));
    const training = { epochs, peakRate: PEAK_RATE, swapWeight };
    members.push(await trainMember(backend, part(false), start, training, random, () => progress.advance()));
    heldOut = heldOut.concat(await rate(backend, [members[m]], part(true)));
  }
  progress.finish();
  const judged = heldOut.flatMap(({ utterance, observation, ratings }) =>
    observation.phones.flatMap(({ node }, i) => {
      const rating = plainRating(utterance, node);
      return rating === undefined ? [] : [{ value: ratings.phones[i].value, wrong: rating < MISPRONOUNCED_BELOW }];
    }),
  );
  const byRaters = strictnessThresholds(
    judged.map(({ value }) => value),
    judged.map(({ wrong }) => wrong),
  );
  const normal = (nativeFlags && thresholdFor(nativeFlags, heldOut)) || byRaters.normal;
  const thresholds = { lenient: Math.min(normal, byRaters.lenient), normal, strict: Math.max(normal, byRaters.strict) };
  return { scorer: { inputs, members, thresholds }, heldOut };
}
