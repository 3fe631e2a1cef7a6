import type { StateScores } from "../acoustic/acoustic-model.ts";
import type { Scope } from "../compute/backend.ts";
import type { Contour } from "../features/contour.ts";
import { align, runsOf, type Segment } from "../hmm/align.ts";
import { type Matrix, offsetsOf, sliceRows } from "../math/matrix.ts";
import type { PromptWord } from "../text/prompt.ts";
import { Evidence } from "./evidence.ts";
import { type IdentifiedPhone, identify } from "./identify.ts";
import { methodOf } from "./methods.ts";
import type { LoadedParts } from "./parts.ts";
import { rivalScores } from "./rival.ts";
import { isSpeakerMethod } from "./speaker-norm.ts";
import { segmentLikelihoods } from "./witt-segment.ts";

/** A stretch of speech that is aligned as one, and the words that it should hold. */
export interface Piece {
  /** Only the scorer and delivery need it. */
  contour?: Contour;
  words: PromptWord[];
}

export interface ObservedPhone extends IdentifiedPhone {
  gop: Record<string, number>;
  likelihoods?: { expected: number; best: number };
}

export type InsertionKind = "repetition" | "self-correction" | "filler";

/** Speech that the prompt does not hold, as the phone loop heard it. */
export interface Insertion {
  /** The word that comes after it. */
  word: number;
  phones: { phone: number; start: number; end: number }[];
  kind?: InsertionKind;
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
  const { phones, identifier } = model;
  if (identifier) for (const each of observations) identify(loaded.backend.signal, each, phones, identifier);
  return observations;
}
