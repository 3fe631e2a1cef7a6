import type { Linear } from "../compute/layers.ts";
import type { Segment } from "../hmm/align.ts";
import { clamp, maximum } from "../math/numeric.ts";
import type { Phone } from "../text/prompt.ts";

/**
 * Answers "which sound was said?" by Bayes' rule. A small network turns the rival test's scores into calibrated
 * likelihoods. It never sees the expected phone, which comes in through the prior alone, and it knows no raters.
 */
export interface Identifier {
  /** A hidden layer and an output layer, on `identifierInput`. */
  layers: Linear[];
  /** phones × phones: log P(column was said | row was expected). Column `NOTHING` stands for no sound. */
  prior: Float32Array;
  /** Two layers on `verifierInputs`: the log-likelihood ratio that the phone is wrong. It needs planted faults to learn from. */
  verifier?: Linear[];
  /** phones × phones: how much likelier learners make each substitution than `prior` says. It weighs in `said` alone. */
  emphasis?: Float32Array;
  /** A rival is reported from this probability up. */
  threshold: number;
}

/** Silence's place among the phones. */
export const NOTHING = 0;

export interface IdentifierInput {
  values: Float32Array;
  /** By phone: the log-likelihoods that the network corrects. */
  base: Float32Array;
  /** The surroundings that the network is told of, as one number under `CONTEXTS`. */
  context: number;
}

const KINDS: Phone["kind"][] = ["silence", "vowel", "consonant"];
export const CONTEXTS = 16 * KINDS.length ** 2;
const FLAGS = 4 + 2 * KINDS.length + 1;
/** In nats under the best rival. Past this a rival is hopeless, and its inputs are 0. */
const HOPELESS = 24;
export const SHORT_WORD = 3;

export function identifierShapes(phones: number, width: number): [number, number][] {
  return [
    [2 * phones + FLAGS, width],
    [width, phones],
  ];
}

/** For `segments[at]`, a phone of a word of `length` phones. A change here outdates every stored identifier. */
export function identifierInput(
  phones: Phone[],
  scores: Float32Array,
  segments: Segment[],
  at: number,
  length: number,
): IdentifierInput {
  const count = phones.length;
  const both = new Float32Array(3 * count + FLAGS);
  const [base, values] = [both.subarray(0, count), both.subarray(count)];
  const best = maximum(scores);
  for (let q = 0; q < count; q++) {
    const behind = Math.min(200, best - (q === NOTHING ? Math.max(scores[q], scores[count]) : scores[q]));
    // Frames are not independent and alignments go astray, so a long lead is worth much less than it claims.
    base[q] = -6 * Math.log1p(behind / 8);
    if (behind >= HOPELESS) continue;
    values[2 * q] = 2 * (1 - behind / HOPELESS) ** 2;
    values[2 * q + 1] = 2 * Math.exp(-behind / 2);
  }
  const { node, start, end } = segments[at];
  const [left, right] = [at - 1, at + 1].map((i) => KINDS.indexOf(phones[segments[i]?.node.phone ?? 0].kind));
  const flags = [node.index === 0, node.index === length - 1, length <= SHORT_WORD, node.stress === 0].map(Number);
  values.set(flags, 2 * count);
  values[2 * count + flags.length + left] = 1;
  values[2 * count + flags.length + KINDS.length + right] = 1;
  // How well even the best rival fits. It is low where the neighbours are wrong too.
  const frames =
    Math.min(12, start - (segments[at - 1]?.start ?? start)) + Math.min(12, (segments[at + 1]?.end ?? end) - end);
  values[values.length - 1] = clamp(best / (frames + end - start) / 2, -2, 2);
  const context = flags.reduce((number, flag) => 2 * number + flag, KINDS.length * left + right);
  return { values, base, context };
}

/** The probability of each phone, and of `NOTHING`, in the place of `expected`. It replaces the network's outputs. */
export function identityOf(
  joint: Float32Array,
  { base }: IdentifierInput,
  prior: Float32Array,
  expected: number,
): Float32Array {
  const count = joint.length;
  for (let q = 0; q < count; q++) joint[q] += base[q] + prior[expected * count + q];
  const top = maximum(joint);
  let total = 0;
  for (let q = 0; q < count; q++) {
    joint[q] = Math.exp(joint[q] - top);
    total += joint[q];
  }
  for (let q = 0; q < count; q++) joint[q] /= total;
  return joint;
}

export interface Rival {
  phone: number;
  probability: number;
}

/** The likeliest phone that is not the expected one. */
export function bestRival(identity: Float32Array, expected: number): Rival {
  const probability = maximum(identity, NOTHING + 1, expected);
  const first = identity.indexOf(probability, NOTHING + 1);
  return { phone: first === expected ? identity.indexOf(probability, first + 1) : first, probability };
}
