import type { Segment } from "../hmm/align.ts";
import { clamp, logit, sigmoid, squash, sum } from "../math/numeric.ts";
import { bestRival, NOTHING, SHORT_WORD } from "./identifier.ts";
import { rivalMargin } from "./rival.ts";

/*
 * The rival test lets boundaries move, so it tells best which sound stood in a phone's place. Whether one did at all is
 * told better by how the expected phone fits its own frames. The verifier weighs both.
 */

/** What the verifier reads of a spoken phone. */
export interface Verifiable extends Segment {
  /** For each of the model's phones: the mean log posterior, and the mean posterior. */
  lpp: Float32Array;
  posteriors: Float32Array;
  /** The expected phone's highest log posterior in any frame, and the mean log posterior of the aligned states. */
  peak: number;
  senone: number;
  /** Its row of `rivalScores`, with an identifier or the `rival` method. */
  rivals?: Float32Array;
}

const SCALARS = 24;
/** A voice's usual fit is drawn toward 0 as by this many phones, since a word said alone has no others. */
const USUAL_PHONES = 4;

export function verifierShapes(phones: number, width: number): [number, number][] {
  return [
    [SCALARS + phones, width],
    [width, 1],
  ];
}

const fitOf = ({ senone }: Verifiable): number => squash(senone) + 1;

/**
 * For each phone of an utterance, given the identifier's probabilities and the length of each one's word. A change here
 * outdates every stored verifier.
 */
export function verifierInputs(phones: Verifiable[], identities: Float32Array[], lengths: number[]): Float32Array[] {
  const words = new Map<number, number[]>();
  for (const phone of phones) words.set(phone.node.word, [...(words.get(phone.node.word) ?? []), fitOf(phone)]);
  const total = sum(phones.map(fitOf));
  return phones.map((phone, i) => {
    const { node, lpp, posteriors, peak, senone, rivals, start, end } = phone;
    const identity = identities[i];
    const rival = bestRival(identity, node.phone);
    const own = words.get(node.word) ?? [];
    const [before, after] = [
      phones[i - 1]?.end === start && phones[i - 1],
      phones[i + 1]?.start === end && phones[i + 1],
    ];
    const values = new Float32Array(SCALARS + identity.length);
    values.set([
      logit(identity[node.phone]) / 3,
      logit(rival.probability) / 3 + 1,
      logit(identity[NOTHING]) / 3 + 2,
      rivals ? squash(rivalMargin(rivals, node.phone)) / 2 : 0,
      fitOf(phone),
      Math.max(-4, senone / 3),
      squash(senone * (end - start)) + 2,
      squash(lpp[node.phone]) + 1,
      Math.max(-4, lpp[node.phone] / 3),
      squash(peak) + 0.5,
      Math.max(-4, peak / 2),
      3 * posteriors[node.phone] - 1.5,
      squash(lpp[rival.phone]) + 1.5,
      3 * posteriors[rival.phone],
      clamp(Math.log((end - start) / 4), -2, 2),
      before ? fitOf(before) : 0,
      after ? fitOf(after) : 0,
      Number(!before),
      Number(!after),
      (sum(own) - fitOf(phone)) / own.length,
      (3 * (total - sum(own))) / (phones.length - own.length + USUAL_PHONES),
      Number(node.index === lengths[i] - 1),
      Number(lengths[i] < SHORT_WORD),
      Number(node.stress === 0),
    ]);
    values[SCALARS + node.phone] = 1;
    return values;
  });
}

/** What the verifier is told of the prompt alone, as one number. */
export function verifierContext({ node }: Verifiable, length: number): number {
  return (
    8 * node.phone + 4 * Number(node.index === length - 1) + 2 * Number(length < SHORT_WORD) + Number(node.stress === 0)
  );
}

/** `identity` with the expected phone's share set by the verifier's log-likelihood ratio. The rivals share the rest. */
export function verified(identity: Float32Array, ratio: number, prior: Float32Array, expected: number): Float32Array {
  const right = sigmoid(logit(Math.exp(prior[expected * (identity.length + 1)])) - ratio);
  const shares = identity.with(expected, 0);
  const others = sum(shares) + 1e-30;
  for (let q = 0; q < shares.length; q++) shares[q] = ((1 - right) * shares[q]) / others;
  shares[expected] = right;
  return shares;
}
