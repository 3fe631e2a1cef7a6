import { type AcousticParts, frameSecondsOf, strideOf } from "../acoustic/families.ts";
import { WebgopError } from "../errors.ts";
import type { Contour } from "../features/contour.ts";
import { bestRival, NOTHING } from "../gop/identifier.ts";
import type { Observation, ObservedPhone } from "../gop/observe.ts";
import { rivalMargin } from "../gop/rival.ts";
import type { HmmParts } from "../hmm/loaded-hmms.ts";
import { type Matrix, zeroMatrix } from "../math/matrix.ts";
import { clamp, dot, maximum, squash } from "../math/numeric.ts";
import { articulatoryDistance } from "../text/advice.ts";
import { TEMPO_SIZE, tempoOf } from "./tempo.ts";

/** One piece as the scorer sees it. */
export interface RatingInput {
  /** A row for each spoken phone. */
  phones: Matrix;
  /** Each row's word. */
  words: number[];
  tempo: number[];
}

/**
 * What a stored rating network was trained on. A version's inputs never change: a new input makes a new version, and
 * the old ones go on being computed. Version 2 adds the rival test and the identifier.
 */
export const INPUT_VERSIONS = [1, 2] as const;
export type InputVersion = (typeof INPUT_VERSIONS)[number];

const SCALARS = 30;
const RIVAL_SCALARS = 7;
/** A posterior whose terms are lost in the rounding of the sums. */
const NEGLIGIBLE = 1e-8;

export function ratingInputSize(phones: number, version: InputVersion): number {
  return 2 * phones + SCALARS + TEMPO_SIZE + (version >= 2 ? RIVAL_SCALARS : 0);
}

/** The voiced frames' pitch, and how many such frames lie before each frame. */
function voicedOnly(pitch: Float32Array): { voiced: Float32Array; before: Int32Array } {
  const values = new Float32Array(pitch.length);
  const before = new Int32Array(pitch.length + 1);
  let count = 0;
  for (let t = 0; t < pitch.length; t++) {
    if (pitch[t] > 0) values[count++] = pitch[t];
    before[t + 1] = count;
  }
  return { voiced: values.subarray(0, count), before };
}

function meanOver(values: Float32Array, start: number, end: number): number {
  let total = 0;
  for (let i = start; i < end; i++) total += values[i];
  return total / (end - start);
}

/** Loudness and pitch against the utterance's own, since the speakers run from small children to men. */
function prosodyReader({ energy, pitch }: Contour, stride: number): (phone: ObservedPhone) => number[] {
  const loudest = maximum(energy);
  const { voiced, before } = voicedOnly(pitch);
  const usualPitch = voiced.toSorted()[voiced.length >> 1];
  return (phone) => {
    const start = phone.start * stride;
    const end = Math.min(phone.end * stride, energy.length);
    const from = before[start];
    const to = before[end];
    const middle = (from + to) >> 1;
    const rise = middle > from ? meanOver(voiced, middle, to) - meanOver(voiced, from, middle) : 0;
    return [
      Math.max(-3, (meanOver(energy, start, end) - loudest) / 3 + 1),
      Math.max(-3, (maximum(energy.subarray(start, end)) - loudest) / 3 + 1),
      (to - from) / (end - start),
      to > from ? clamp(5 * (meanOver(voiced, from, to) - usualPitch), -2, 2) : 0,
      clamp(10 * rise, -2, 2),
    ];
  };
}

function rivalScalars({ node: { phone }, rivals, identity }: ObservedPhone, distances: number[]): number[] {
  if (!rivals || !identity) throw new WebgopError("internal", "This rating network needs an identifier.");
  const logOdds = (p: number): number => clamp(Math.log((p + 1e-6) / (1 - p + 1e-6)), -12, 12);
  const { probability } = bestRival(identity, phone);
  return [
    logOdds(identity[phone]) / 4 - 1,
    3 * (1 - identity[phone]),
    3 * probability,
    3 * identity[NOTHING],
    logOdds(identity[NOTHING]) / 4 + 2,
    squash(rivalMargin(rivals, phone)) / 1.5,
    5 * dot(identity, distances),
  ];
}

/** Gives the function from an observation to the rating network's input. A network with no version is of the first. */
export function ratingInputs(
  model: AcousticParts & HmmParts & { scorer?: { inputs?: InputVersion } },
  version: InputVersion = model.scorer?.inputs ?? 1,
): (observation: Observation) => RatingInput {
  const [phoneSet, frameSeconds, stride] = [model.phones, frameSecondsOf(model), strideOf(model)];
  const count = phoneSet.length;
  const distances: number[][] = [];
  const distancesFrom = (p: number): number[] => {
    distances[p] ??= phoneSet.map((other) => (other.kind === "silence" ? 0 : articulatoryDistance(phoneSet[p], other)));
    return distances[p];
  };
  return (observation) => {
    const { phones, piece, insertions } = observation;
    const matrix = zeroMatrix(phones.length, ratingInputSize(count, version));
    const tempo = tempoOf(observation, frameSeconds);
    const prosody = piece.contour ? prosodyReader(piece.contour, stride) : () => [0, 0, 0, 0, 0];
    const interrupted = new Set(insertions.map(({ word }) => word));
    const pause = (before?: ObservedPhone, after?: ObservedPhone): number =>
      before && after ? Math.log1p(8 * (after.start - before.end) * frameSeconds) : 0;
    for (const [i, observed] of phones.entries()) {
      const { node, lpp, posteriors } = observed;
      const [before, after] = [phones[i - 1], phones[i + 1]];
      const first = before?.node.word !== node.word;
      const last = after?.node.word !== node.word;
      const length = piece.words[node.word].pronunciations[node.pronunciation].phones.length;
      const distance = distancesFrom(node.phone);
      let strayed = 0;
      let entropy = 0;
      let rival = 0;
      for (let q = 0; q < count; q++) {
        if (posteriors[q] < NEGLIGIBLE) continue;
        strayed += posteriors[q] * distance[q];
        entropy -= posteriors[q] * Math.log(posteriors[q] + 1e-9);
        // A neighbour that leaks over the boundary is no evidence of a wrong sound.
        const leak = q === node.phone || q === before?.node.phone || q === after?.node.phone;
        if (!leak && phoneSet[q].kind !== "silence") rival = Math.max(rival, posteriors[q]);
      }
      const bestOther = maximum(lpp, 0, node.phone);
      const scalars = [
        squash(lpp[node.phone]) + 1,
        Math.max(-4, lpp[node.phone] / 4),
        squash(lpp[node.phone] - bestOther),
        squash(bestOther) + 1,
        squash(observed.peak) + 0.5,
        Math.max(-4, observed.peak / 3),
        squash(observed.senone) + 1,
        3 * posteriors[node.phone] - 1.5,
        3 * rival,
        5 * strayed,
        entropy - 1,
        1.5 * Math.log(((observed.end - observed.start) * frameSeconds) / 0.1),
        pause(before, observed),
        pause(observed, after),
        Number(first),
        Number(last),
        Number(!before),
        Number(!after),
        Number(first && interrupted.has(node.word)),
        Number(last && interrupted.has(node.word + 1)),
        Number(last && node.index < length - 1),
        Math.log(length / 3),
        Number(phoneSet[node.phone].kind === "vowel"),
        Number(node.stress === 0),
        Number(node.stress > 0),
        ...prosody(observed),
      ];
      const row = matrix.data.subarray(i * matrix.cols);
      row[node.phone] = 2;
      for (let q = 0; q < count; q++) row[count + q] = 2 * Math.sqrt(posteriors[q]);
      row.set(scalars, 2 * count);
      row.set(tempo, 2 * count + SCALARS);
      if (version >= 2) row.set(rivalScalars(observed, distance), 2 * count + SCALARS + TEMPO_SIZE);
    }
    return { phones: matrix, words: phones.map(({ node }) => node.word), tempo };
  };
}
