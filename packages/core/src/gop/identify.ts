import type { SignalKernels } from "../compute/backend.ts";
import type { Segment } from "../hmm/align.ts";
import { sum } from "../math/numeric.ts";
import type { Phone, PromptWord } from "../text/prompt.ts";
import {
  bestRival,
  type Identifier,
  type IdentifierInput,
  identifierInput,
  identityOf,
  type Rival,
  SHORT_WORD,
} from "./identifier.ts";
import { type Verifiable, verified, verifierInputs } from "./verifier.ts";

export interface IdentifiedPhone extends Verifiable {
  /** With an identifier: the probability that each phone, or none, was said in its place. */
  identity?: Float32Array;
  /** The rival that the identifier is sure enough of. */
  said?: Rival;
}

/** An observation in which the rival test has run. */
export interface Heard {
  piece: { words: PromptWord[] };
  segments: Segment[];
  phones: IdentifiedPhone[];
}

/** Of each spoken phone's word. */
export function wordLengths({ piece, phones }: Heard): number[] {
  return phones.map(({ node }) => piece.words[node.word].pronunciations[node.pronunciation].phones.length);
}

/** For each spoken phone. */
export function identifierInputsOf(heard: Heard, phoneSet: Phone[], lengths = wordLengths(heard)): IdentifierInput[] {
  let next = 0;
  return heard.segments.flatMap(({ node }, at) => {
    const rivals = node.kind === "phone" && heard.phones[next++].rivals;
    return rivals ? identifierInput(phoneSet, rivals, heard.segments, at, lengths[next - 1]) : [];
  });
}

/** Each phone's probabilities by the rival test and the prior alone. */
export function identitiesOf(
  signal: SignalKernels,
  heard: Heard,
  phoneSet: Phone[],
  { layers, prior }: Pick<Identifier, "layers" | "prior">,
  lengths?: number[],
): Float32Array[] {
  const inputs = identifierInputsOf(heard, phoneSet, lengths);
  const outputs = signal.perceptron(
    inputs.map(({ values }) => values),
    layers,
  );
  return outputs.map((output, i) => identityOf(output, inputs[i], prior, heard.phones[i].node.phone));
}

/** Natives too change the sounds of short words and of unstressed syllables, so a rival there needs more evidence. */
const WEAK_FORM = 0.25;

/** Each phone's `identity` under the prior of learners' substitutions. */
function emphasised({ phones }: Heard, emphasis: Float32Array, lengths: number[]): (Float32Array | undefined)[] {
  return phones.map(({ node, identity }, i) => {
    if (!identity) return undefined;
    const weight = lengths[i] < SHORT_WORD || node.stress === 0 ? WEAK_FORM : 1;
    const joint = identity.slice();
    for (let q = 0; q < joint.length; q++) {
      if (q !== node.phone) joint[q] *= weight * emphasis[node.phone * joint.length + q];
    }
    const total = sum(joint);
    for (let q = 0; q < joint.length; q++) joint[q] /= total;
    return joint;
  });
}

/** A rival with this share of the phone's own frames is named if it is likelier than not. */
const PLAINLY_HEARD = 0.75;

/** Sets `said` from each phone's `identity`. A wrong phone's window spoils its neighbours', so the surer of two stands. */
export function nameRivals(
  heard: Heard,
  { emphasis, threshold }: Pick<Identifier, "emphasis" | "threshold">,
  lengths = wordLengths(heard),
): void {
  const { phones } = heard;
  const identities = emphasis ? emphasised(heard, emphasis, lengths) : phones.map(({ identity }) => identity);
  const doubts = identities.map((identity, i) => (identity ? -Math.log(identity[phones[i].node.phone]) : 0));
  for (const [i, phone] of phones.entries()) {
    const identity = identities[i];
    const rival = identity && bestRival(identity, phone.node.phone);
    const outdone = [i - 1, i + 1].some((j) => {
      const touches = phones[j]?.end === phone.start || phones[j]?.start === phone.end;
      return touches && doubts[j] > doubts[i];
    });
    const least = rival && phone.posteriors[rival.phone] >= PLAINLY_HEARD ? Math.min(threshold, 0.5) : threshold;
    phone.said = rival && rival.probability >= least && !outdone ? rival : undefined;
  }
}

/** Sets each phone's `identity` and `said`. */
export function identify(signal: SignalKernels, heard: Heard, phoneSet: Phone[], identifier: Identifier): void {
  const { verifier, prior } = identifier;
  const lengths = wordLengths(heard);
  const identities = identitiesOf(signal, heard, phoneSet, identifier, lengths);
  const ratios = verifier && signal.perceptron(verifierInputs(heard.phones, identities, lengths), verifier);
  for (const [i, phone] of heard.phones.entries()) {
    phone.identity = ratios ? verified(identities[i], ratios[i][0], prior, phone.node.phone) : identities[i];
  }
  nameRivals(heard, identifier, lengths);
}
