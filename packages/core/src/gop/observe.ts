import type { StateScores } from "../acoustic/acoustic-model.ts";
import type { Scope } from "../compute/backend.ts";
import type { Contour } from "../features/contour.ts";
import { align, runsOf, type Segment } from "../hmm/align.ts";
import { type Matrix, offsetsOf, sliceRows } from "../math/matrix.ts";
import type { Phone, PromptWord } from "../text/prompt.ts";
import { Evidence } from "./evidence.ts";
import {
  bestRival,
  type IdentifierInput,
  identifierInput,
  identifierLikelihoods,
  identityOf,
  type Rival,
} from "./identifier.ts";
import { methodOf } from "./methods.ts";
import type { LoadedParts, MethodParts } from "./parts.ts";
import { rivalScores } from "./rival.ts";
import { isSpeakerMethod } from "./speaker-norm.ts";
import { segmentLikelihoods } from "./witt-segment.ts";

/** A stretch of speech that is aligned as one, and the words that it should hold. */
export interface Piece {
  /** Only the scorer needs it. */
  contour?: Contour;
  words: PromptWord[];
}

export interface ObservedPhone extends Segment {
  /** For each of the model's phones: the mean log posterior, and the mean posterior. */
  lpp: Float32Array;
  posteriors: Float32Array;
  /** The expected phone's highest log posterior in any frame, and the mean log posterior of the aligned states. */
  peak: number;
  senone: number;
  gop: Record<string, number>;
  likelihoods?: { expected: number; best: number };
  /** Its row of `rivalScores`, with an identifier or the `rival` method. */
  rivals?: Float32Array;
  /** With an identifier: the probability that each phone, or none, was said in its place. */
  identity?: Float32Array;
  /** The rival that the identifier is sure enough of. */
  said?: Rival;
}

/** Speech that the prompt does not hold, as the phone loop heard it. */
export interface Insertion {
  /** The word that comes after it. */
  word: number;
  phones: { phone: number; start: number; end: number }[];
}

/** All that the acoustic model has to say of a piece. Times are frames of state scores. */
export interface Observation {
  piece: Piece;
  /** Empty when the words cannot be aligned. */
  segments: Segment[];
  phones: ObservedPhone[];
  insertions: Insertion[];
  /** frames × phones, on request. */
  posteriorgram?: Matrix;
}

/** For each spoken phone. The rival test must have run. */
export function identifierInputsOf({ piece, segments, phones }: Observation, phoneSet: Phone[]): IdentifierInput[] {
  let next = 0;
  return segments.flatMap(({ node }, at) => {
    const rivals = node.kind === "phone" && phones[next++].rivals;
    if (!rivals) return [];
    const { length } = piece.words[node.word].pronunciations[node.pronunciation].phones;
    return identifierInput(phoneSet, rivals, segments, at, length);
  });
}

/** Sets `said` from each phone's `identity`. A wrong phone's window spoils its neighbours', so the surer of two stands. */
export function nameRivals({ phones }: Observation, threshold: number): void {
  const doubts = phones.map(({ node, identity }) => (identity ? -Math.log(identity[node.phone]) : 0));
  for (const [i, phone] of phones.entries()) {
    const rival = phone.identity && bestRival(phone.identity, phone.node.phone);
    const outdone = [i - 1, i + 1].some((j) => {
      const touches = phones[j]?.end === phone.start || phones[j]?.start === phone.end;
      return touches && doubts[j] > doubts[i];
    });
    phone.said = rival && rival.probability >= threshold && !outdone ? rival : undefined;
  }
}

function identify(observation: Observation, { identifier, phones }: MethodParts): Observation {
  if (!identifier) return observation;
  for (const [i, input] of identifierInputsOf(observation, phones).entries()) {
    const phone = observation.phones[i];
    phone.identity = identityOf(identifierLikelihoods(identifier.layers, input), identifier.prior, phone.node.phone);
  }
  nameRivals(observation, identifier.threshold);
  return observation;
}

function recogniseFillers(evidence: Evidence): () => Insertion[][] {
  const { scope, loaded, aligned } = evidence;
  const { offsets } = aligned.scores;
  const fillers = aligned.segments.flatMap((segments, u) =>
    segments.filter(({ node }) => node.kind === "filler").map((segment) => ({ ...segment, u })),
  );
  const insertions = aligned.segments.map((): Insertion[] => []);
  if (fillers.length === 0) return () => insertions;
  const jobs = {
    graphs: new Int32Array(fillers.length),
    starts: Int32Array.from(fillers, ({ u, start }) => offsets[u] + start),
    ends: Int32Array.from(fillers, ({ u, end }) => offsets[u] + end),
  };
  const slots = offsetsOf(fillers.map(({ start, end }) => end - start));
  const { units } = scope.viterbi(aligned.searchScores, loaded.denominator(), jobs);
  const runs = evidence.fetch(scope.runs(units, jobs, slots));
  return () => {
    for (const [job, { u, node }] of fillers.entries()) {
      const phones = runsOf(runs.data, slots, jobs, job)
        .filter(({ label }) => label >= loaded.firstSpeechPhone)
        .map(({ label, start, end }) => ({ phone: label, start: start - offsets[u], end: end - offsets[u] }));
      if (phones.length > 0) insertions[u].push({ word: node.word, phones });
    }
    return insertions;
  };
}

/** Aligns a batch and computes the named methods, in two reads of per-phone values. */
export async function observe(
  scope: Scope,
  loaded: LoadedParts,
  scores: StateScores,
  pieces: Piece[],
  names: readonly string[],
  withPosteriorgram = false,
): Promise<Observation[]> {
  const { model } = loaded;
  const prompts = pieces.map(({ words }) => words);
  const evidence = new Evidence(scope, loaded, await align(scope, loaded, scores, prompts, { miscues: model.miscues }));
  const lpp = evidence.lpp();
  const posteriors = evidence.mean(evidence.phonePosteriors());
  const peaks = evidence.reduce(evidence.phoneLogPosteriors(), "max");
  const senone = evidence.pathLogPosterior();
  const methods = names.flatMap((name) => {
    const method = methodOf(name, model);
    return method ? [{ name, value: method(evidence) }] : [];
  });
  const likelihoods = names.some(isSpeakerMethod) ? segmentLikelihoods(evidence) : undefined;
  const rivals = model.identifier || names.includes("rival") ? rivalScores(evidence) : undefined;
  const frames = withPosteriorgram ? evidence.fetch(evidence.phonePosteriors()) : undefined;
  const recognised = recogniseFillers(evidence);
  await evidence.read();

  const insertions = recognised();
  const { offsets } = scores;
  let row = 0;
  const observed = ({ node, start, end }: Segment): ObservedPhone => {
    const spoken = evidence.phones[row++];
    const gop: Record<string, number> = {};
    for (const { name, value } of methods) gop[name] = value(spoken);
    return {
      node,
      start,
      end,
      lpp: lpp.row(spoken.row),
      posteriors: posteriors.row(spoken.row),
      peak: peaks.at(spoken.row, node.phone),
      senone: senone.at(spoken.row),
      gop,
      likelihoods: likelihoods?.(spoken),
      rivals: rivals?.row(spoken.row),
    };
  };
  const observations = evidence.aligned.segments.map((segments, u) => ({
    piece: pieces[u],
    segments,
    phones: segments.filter(({ node }) => node.kind === "phone").map(observed),
    insertions: insertions[u],
    posteriorgram:
      frames &&
      sliceRows({ rows: frames.tensor.rows, cols: frames.tensor.cols, data: frames.data }, offsets[u], offsets[u + 1]),
  }));
  return observations.map((observation) => identify(observation, model));
}
