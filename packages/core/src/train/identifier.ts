import { type Backend, LOG_ZERO, type SignalKernels } from "../compute/backend.ts";
import type { Linear } from "../compute/layers.ts";
import { CONTEXTS, type Identifier, identifierShapes, NOTHING } from "../gop/identifier.ts";
import { identifierInputsOf, identify, identitiesOf, nameRivals, wordLengths } from "../gop/identify.ts";
import { verifierContext, verifierInputs, verifierShapes } from "../gop/verifier.ts";
import { average, clamp, sum } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import type { Confusion } from "../text/pack.ts";
import type { Phone } from "../text/prompt.ts";
import { isAccepted, speakerFolds } from "./corpus.ts";
import type { Observed } from "./observations.ts";
import { closeness } from "./planted-faults.ts";
import { type EditedUtterance, type Fault, faultsOf } from "./prompt-edits.ts";
import { fitTwoLayers } from "./two-layers.ts";

export interface IdentifierOptions {
  /** The share of correct speech's words that may get `said`. */
  falseAlarms: number;
  /** The pairs of phones, by symbol, that learners of the language are known to merge. */
  confusions?: Confusion[];
  seed: number;
}

type Example = Observed<EditedUtterance>;

const WIDTH = 64;
const VERIFIER_WIDTH = 32;
const FOLDS = 3;
const COURSE = { epochs: 8, weightDecay: 0.3 };
/** A context's counts are drawn toward the corpus's by this many phones. */
const CONTEXT_SMOOTHING = 10;
/** The right phones of a wrong word teach that the fault is not theirs. */
const BESIDE_SHARE = 0.3;
const FEWEST_FAULTS = 1000;
/** How often a learner says another sound, and none. The probabilities are calibrated for these. */
const SUBSTITUTED = 0.12;
const DROPPED = 0.02;
/** Articulation weighs as much as this many of a phone's observed mistakes, and never under half. */
const ARTICULATION_COUNT = 30;
/** A known confusion is this likely, as a share of all the phone's other substitutions together. */
const CONFUSED = 0.5;
/** A sound that is rare in the language is often missing from a learner's own, and its risk grows by this power. */
const RARITY = 0.6;
const MOST_RARITY = 2.5;
/** Leaves the chance of any substitution near `SUBSTITUTED`. */
const EMPHASIS = 0.5;

/**
 * log P(class | context), up to a constant. Training adds it to the logits, so that a network learns likelihoods, and
 * gains nothing by guessing from spelling or from which faults were planted.
 */
function contextPriors(
  items: { context: number; target: number }[],
  contexts: number,
  classes: number,
): Float32Array[] {
  const overall = new Float32Array(classes).fill(1);
  for (const { target } of items) overall[target]++;
  const share = CONTEXT_SMOOTHING / sum(overall);
  const counts = Array.from({ length: contexts }, () => overall.map((count) => count * share));
  for (const { context, target } of items) counts[context][target]++;
  return counts.map((row) => row.map(Math.log));
}

function faultAt({ utterance, observation }: Example, i: number): Fault | undefined {
  const { node } = observation.phones[i];
  return faultsOf(utterance.edit).find(({ word, phone }) => word === node.word && phone === node.index);
}

/** Every phone of correct speech stands for itself, and one that an edit added for nothing. */
function fitLikelihoods(backend: Backend, native: Example[], phones: Phone[], random: Random): Promise<Linear[]> {
  const items = native.flatMap((example) => {
    const { utterance, observation } = example;
    if (utterance.edit && !faultsOf(utterance.edit).some(({ said }) => said === NOTHING)) return [];
    return identifierInputsOf(observation, phones).flatMap((input, i) => {
      if (!utterance.edit) return { ...input, target: observation.phones[i].node.phone };
      return faultAt(example, i)?.said === NOTHING ? { ...input, target: NOTHING } : [];
    });
  });
  const priors = contextPriors(items, CONTEXTS, phones.length);
  const tokens = items.map((item) => ({
    ...item,
    offsets: item.base.map((value, q) => value + priors[item.context][q]),
  }));
  return fitTwoLayers(backend, tokens, identifierShapes(phones.length, WIDTH), random, COURSE);
}

/** Planted faults against the phones of correct speech, and those beside the faults. Undefined with too few faults. */
async function fitVerifier(
  backend: Backend,
  native: Example[],
  identities: Map<Example, Float32Array[]>,
  phones: number,
  random: Random,
): Promise<Linear[] | undefined> {
  const items = native.flatMap((example) => {
    const { utterance, observation } = example;
    const faults = faultsOf(utterance.edit);
    if (utterance.edit && faults.length === 0) return [];
    const lengths = wordLengths(observation);
    return verifierInputs(observation.phones, identities.get(example) ?? [], lengths).flatMap((values, i) => {
      const phone = observation.phones[i];
      const fault = faultAt(example, i);
      const isBeside = faults.some(({ word, said }) => word === phone.node.word && said !== undefined);
      const item = { values, context: verifierContext(phone, lengths[i]), target: Number(fault !== undefined) };
      return !utterance.edit || fault || (isBeside && random.chance(BESIDE_SHARE)) ? item : [];
    });
  });
  if (sum(items.map(({ target }) => target)) < FEWEST_FAULTS) return undefined;
  const priors = contextPriors(items, 8 * phones, 2);
  const tokens = items.map((item) => ({ ...item, offsets: [priors[item.context][1] - priors[item.context][0]] }));
  return fitTwoLayers(backend, tokens, verifierShapes(phones, VERIFIER_WIDTH), random, COURSE);
}

/** What raters rejected, by expected phone. */
interface Mistakes {
  /** phones × phones: how often each rival stood for it. */
  rivals: Float32Array;
  /** How much more often than the usual phone it was rejected. */
  risks: number[];
}

/** From articulation, and from learners' mistakes. */
function priorOf(phones: Phone[], { rivals, risks }: Mistakes): Float32Array {
  const count = phones.length;
  const prior = new Float32Array(count * count).fill(LOG_ZERO);
  for (const [p, shares] of closeness(phones).entries()) {
    const seen = rivals.subarray(p * count, (p + 1) * count);
    const total = sum(seen);
    const substituted = SUBSTITUTED * risks[p];
    const trust = Math.min(0.5, total / (total + ARTICULATION_COUNT));
    for (const [q, share] of shares.entries()) {
      const mixed = (1 - trust) * share + (total > 0 ? (trust * seen[q]) / total : 0);
      if (mixed > 0) prior[p * count + q] = Math.log(substituted * mixed);
    }
    prior[p * count + NOTHING] = Math.log(DROPPED);
    prior[p * count + p] = Math.log(1 - substituted - DROPPED);
  }
  return prior;
}

function mistakesOf(signal: SignalKernels, rated: Example[], phones: Phone[], layers: Linear[]): Mistakes {
  const count = phones.length;
  const rivals = new Float32Array(count * count);
  const prior = priorOf(phones, { rivals, risks: phones.map(() => 1) });
  const [spoken, rejected] = [new Float32Array(count), new Float32Array(count)];
  for (const { utterance, observation } of rated) {
    for (const [i, identity] of identitiesOf(signal, observation, phones, { layers, prior }).entries()) {
      const { node } = observation.phones[i];
      spoken[node.phone]++;
      if (isAccepted(utterance, node)) continue;
      rejected[node.phone]++;
      for (let q = NOTHING + 1; q < count; q++) if (q !== node.phone) rivals[node.phone * count + q] += identity[q];
    }
  }
  const usual = sum(rejected) / Math.max(1, sum(spoken));
  const riskOf = (p: number): number => (rejected[p] + CONTEXT_SMOOTHING) / (usual * spoken[p] + CONTEXT_SMOOTHING);
  return { rivals, risks: phones.map((_, p) => clamp(riskOf(p), 0.7, 2)) };
}

/** Every pair keeps a weight, so a substitution that no list holds is still named. */
export function emphasisOf(
  phones: Phone[],
  prior: Float32Array,
  confusions: Confusion[],
  spoken: number[],
): Float32Array {
  const count = phones.length;
  const known = new Set(confusions.flatMap(([a, b]) => [`${a} ${b}`, `${b} ${a}`]));
  const counts = new Float32Array(count).fill(1);
  for (const phone of spoken) counts[phone]++;
  const emphasis = new Float32Array(count * count).fill(1);
  for (let p = NOTHING + 1; p < count; p++) {
    const chances = prior.subarray(p * count, (p + 1) * count).map(Math.exp);
    const substituted = 1 - chances[p] - chances[NOTHING];
    const rarity = clamp((average(counts) / counts[p]) ** RARITY, 1 / MOST_RARITY, MOST_RARITY);
    for (let q = NOTHING + 1; q < count; q++) {
      const isKnown = known.has(`${phones[p].symbol} ${phones[q].symbol}`);
      if (q !== p)
        emphasis[p * count + q] = EMPHASIS * rarity * (isKnown ? 1 + (CONFUSED * substituted) / chances[q] : 1);
    }
  }
  return emphasis;
}

/**
 * Fits an identifier on the speech that has no labels, which is taken to be correct but for the faults planted in its
 * prompts. The phones that raters rejected give the prior. Every observation must hold the rival test, and gets its
 * `identity` and `said` from networks that did not train on its speaker.
 */
export async function trainIdentifier(
  backend: Backend,
  observed: readonly Example[],
  phones: Phone[],
  { falseAlarms, confusions, seed }: IdentifierOptions,
): Promise<Identifier> {
  const { signal } = backend;
  const random = new Random(seed);
  const native = observed.filter(({ utterance }) => !utterance.label);
  const correct = native.filter(({ utterance }) => !utterance.edit);
  const rated = observed.filter(({ utterance }) => utterance.label && !utterance.edit);
  const groups = speakerFolds(
    correct.map(({ utterance }) => utterance),
    FOLDS,
  ).filter(({ size }) => size > 0);
  // The last leaves nobody out. It is the one that is kept, and the one for every other speaker.
  const folds = [...(groups.length > 1 ? groups : []), new Set<string>()];
  const foldOf = ({ utterance }: Example): number =>
    folds.findIndex((fold) => fold.has(utterance.speaker) || fold.size === 0);
  const without = (fold: Set<string>): Example[] => native.filter(({ utterance }) => !fold.has(utterance.speaker));

  const layers: Linear[][] = [];
  for (const fold of folds) layers.push(await fitLikelihoods(backend, without(fold), phones, random));
  const prior = priorOf(phones, mistakesOf(signal, rated, phones, layers[folds.length - 1]));
  const identities = new Map(
    native.map((each) => [
      each,
      identitiesOf(signal, each.observation, phones, { layers: layers[foldOf(each)], prior }),
    ]),
  );
  const spoken = correct.flatMap(({ observation }) => observation.phones.map(({ node }) => node.phone));
  const emphasis = confusions && emphasisOf(phones, prior, confusions, spoken);
  const identifiers: Identifier[] = [];
  for (const [i, fold] of folds.entries()) {
    const verifier = await fitVerifier(backend, without(fold), identities, phones.length, random);
    identifiers.push({ layers: layers[i], prior, verifier, emphasis, threshold: 0 });
  }
  for (const each of observed) identify(signal, each.observation, phones, identifiers[foldOf(each)]);

  const strongest = correct.flatMap(({ observation }) => {
    const byWord = new Map<number, number>();
    for (const { node, said } of observation.phones) {
      byWord.set(node.word, Math.max(byWord.get(node.word) ?? 0, said?.probability ?? 0));
    }
    return [...byWord.values()];
  });
  const quantile = Float64Array.from(strongest).sort()[Math.floor((1 - falseAlarms) * (strongest.length - 1))];
  const threshold = clamp(quantile, 0.5, 0.99);
  for (const { observation } of observed) nameRivals(observation, { emphasis, threshold });
  return { ...identifiers[folds.length - 1], threshold };
}
