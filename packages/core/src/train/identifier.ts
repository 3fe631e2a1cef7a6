import { type Backend, LOG_ZERO, withScope } from "../compute/backend.ts";
import { type Linear, uploadMatrix } from "../compute/layers.ts";
import {
  bestRival,
  CONTEXTS,
  type Identifier,
  type IdentifierInput,
  identifierLikelihoods,
  identifierShapes,
  identityOf,
  NOTHING,
} from "../gop/identifier.ts";
import { identifierInputsOf, nameRivals } from "../gop/observe.ts";
import { zeroMatrix } from "../math/matrix.ts";
import { clamp, sum } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import type { Phone } from "../text/prompt.ts";
import { isAccepted, speakerFolds } from "./corpus.ts";
import { crossEntropy } from "./objectives.ts";
import type { Observed } from "./observations.ts";
import { freshState, halfPrecision, Optimiser, randomLayer } from "./optimiser.ts";
import { closeness } from "./planted-faults.ts";
import { type EditedUtterance, faultsOf } from "./prompt-edits.ts";
import { Tape } from "./tape.ts";

export interface IdentifierOptions {
  /** The share of correct speech's words that may get `said`. */
  falseAlarms: number;
  seed: number;
}

interface Token extends IdentifierInput {
  said: number;
  speaker: string;
}

const WIDTH = 64;
const BATCH = 256;
const EPOCHS = 8;
const FOLDS = 3;
const SCHEDULE = { peakRate: 0.004, weightDecay: 0.3 };
/** A context's counts are drawn toward the corpus's by this many phones. */
const CONTEXT_SMOOTHING = 10;
/** How often a learner says another sound, and none. The probabilities are calibrated for these. */
const SUBSTITUTED = 0.08;
const DROPPED = 0.015;
/** Articulation weighs as much as this many of a phone's observed mistakes, and never under half. */
const ARTICULATION_COUNT = 30;

/** log P(phone | context). Training adds it to the logits, so that the network learns likelihoods and no spelling. */
function contextPriors(tokens: Token[], phones: number): Float32Array[] {
  const overall = new Float32Array(phones).fill(1);
  for (const { said } of tokens) overall[said]++;
  const share = CONTEXT_SMOOTHING / sum(overall);
  const counts = Array.from({ length: CONTEXTS }, () => overall.map((count) => count * share));
  for (const { context, said } of tokens) counts[context][said]++;
  return counts.map((row) => row.map(Math.log));
}

function fit(backend: Backend, tokens: Token[], phones: number, random: Random): Promise<Linear[]> {
  const priors = contextPriors(tokens, phones);
  const [hidden, output] = identifierShapes(phones, WIDTH);
  const start = [randomLayer(hidden, 1, random), randomLayer(output, 0.05, random)];
  const steps = EPOCHS * Math.ceil(tokens.length / BATCH);
  return withScope(backend, async (owner) => {
    const optimiser = new Optimiser(owner, freshState(start), { steps, ...SCHEDULE });
    for (let epoch = 0; epoch < EPOCHS; epoch++) {
      const order = random.shuffled(tokens);
      for (let first = 0; first < order.length; first += BATCH) {
        const batch = order.slice(first, first + BATCH);
        const [inputs, offsets] = [zeroMatrix(batch.length, hidden[0]), zeroMatrix(batch.length, phones)];
        for (const [i, { values, base, context }] of batch.entries()) {
          inputs.data.set(values, i * inputs.cols);
          for (let q = 0; q < phones; q++) offsets.data[i * phones + q] = base[q] + priors[context][q];
        }
        await withScope(backend, async (scope) => {
          const tape = new Tape(scope, optimiser.parameters, { rate: 0.1, random });
          const units = tape.linear(uploadMatrix(scope, inputs), 0, { relu: true });
          const logits = tape.linear(units, 1, { residual: uploadMatrix(scope, offsets) });
          const targets = Int32Array.from(batch, ({ said }) => said);
          const { gradient } = crossEntropy(scope, logits, [{ features: inputs, targets, words: [] }]);
          optimiser.update(scope, tape.backward([logits], [gradient]));
          await scope.read();
        });
      }
    }
    return halfPrecision(await optimiser.layers());
  });
}

/** From articulation, and from `mistakes`: phones × phones, how often each rival stood for each expected phone. */
function priorOf(phones: Phone[], mistakes: Float32Array): Float32Array {
  const count = phones.length;
  const prior = new Float32Array(count * count).fill(LOG_ZERO);
  for (const [p, shares] of closeness(phones).entries()) {
    const seen = mistakes.subarray(p * count, (p + 1) * count);
    const total = sum(seen);
    const trust = Math.min(0.5, total / (total + ARTICULATION_COUNT));
    for (const [q, share] of shares.entries()) {
      const mixed = (1 - trust) * share + (total > 0 ? (trust * seen[q]) / total : 0);
      if (mixed > 0) prior[p * count + q] = Math.log(SUBSTITUTED * mixed);
    }
    prior[p * count + NOTHING] = Math.log(DROPPED);
    prior[p * count + p] = Math.log(1 - SUBSTITUTED - DROPPED);
  }
  return prior;
}

/**
 * Fits an identifier on the speech that has no labels, which is taken to be correct, and on the phones that its edits
 * added. The phones that raters rejected give the prior. Every observation must hold the rival test, and gets its
 * `identity` from a network that did not train on its speaker.
 */
export async function trainIdentifier(
  backend: Backend,
  observed: readonly Observed<EditedUtterance>[],
  phones: Phone[],
  { falseAlarms, seed }: IdentifierOptions,
): Promise<Identifier> {
  const count = phones.length;
  const correct = observed.filter(({ utterance }) => !utterance.label && !utterance.edit);
  const tokens = observed.flatMap(({ utterance: { label, edit, speaker }, observation }) => {
    const added = faultsOf(edit).filter(({ said }) => said === NOTHING);
    if (label || (edit && added.length === 0)) return [];
    return identifierInputsOf(observation, phones).flatMap((input, i): Token[] => {
      const { node } = observation.phones[i];
      const isAdded = added.some(({ word, phone }) => word === node.word && phone === node.index);
      return edit && !isAdded ? [] : [{ ...input, speaker, said: isAdded ? NOTHING : node.phone }];
    });
  });
  const whole = await fit(backend, tokens, count, new Random(seed));
  const unheard = new Map<string, Linear[]>();
  const utterances = correct.map(({ utterance }) => utterance);
  for (const [fold, speakers] of speakerFolds(utterances, FOLDS).entries()) {
    const others = tokens.filter(({ speaker }) => !speakers.has(speaker));
    if (others.length === 0 || speakers.size === 0) continue;
    const layers = await fit(backend, others, count, new Random(seed, 1 + fold));
    for (const speaker of speakers) unheard.set(speaker, layers);
  }
  const identify = ({ utterance, observation }: Observed, prior: Float32Array): Float32Array[] =>
    identifierInputsOf(observation, phones).map((input, i) => {
      const likelihoods = identifierLikelihoods(unheard.get(utterance.speaker) ?? whole, input);
      return identityOf(likelihoods, prior, observation.phones[i].node.phone);
    });

  const mistakes = new Float32Array(count * count);
  const first = priorOf(phones, mistakes);
  for (const each of observed.filter(({ utterance }) => utterance.label && !utterance.edit)) {
    for (const [i, identity] of identify(each, first).entries()) {
      const { node } = each.observation.phones[i];
      if (isAccepted(each.utterance, node)) continue;
      for (let q = NOTHING + 1; q < count; q++) if (q !== node.phone) mistakes[node.phone * count + q] += identity[q];
    }
  }
  const prior = priorOf(phones, mistakes);
  for (const each of observed) {
    for (const [i, identity] of identify(each, prior).entries()) each.observation.phones[i].identity = identity;
  }

  const strongest = correct.flatMap(({ observation }) => {
    const byWord = new Map<number, number>();
    for (const { node, identity } of observation.phones) {
      const probability = identity ? bestRival(identity, node.phone).probability : 0;
      byWord.set(node.word, Math.max(byWord.get(node.word) ?? 0, probability));
    }
    return [...byWord.values()];
  });
  const quantile = Float64Array.from(strongest).sort()[Math.floor((1 - falseAlarms) * (strongest.length - 1))];
  const threshold = clamp(quantile, 0.5, 0.99);
  for (const { observation } of observed) nameRivals(observation, threshold);
  return { layers: whole, prior, threshold };
}
