import type { UtteranceLabel } from "../evaluate/labels.ts";
import type { MelConfig } from "../features/config.ts";
import type { Contour } from "../features/contour.ts";
import type { LatticeNode } from "../hmm/lattice.ts";
import type { Matrix } from "../math/matrix.ts";
import { average, sum } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import type { PromptWord } from "../text/prompt.ts";

export interface RatedWord extends PromptWord {
  /** By pronunciation and phone, where these are not the phones that the label lists. */
  ratings?: number[][];
}

/** A recording as the trainers take it: its speech's mel energies, which augmentation can still change. */
export interface TrainingUtterance {
  id: string;
  speaker: string;
  energies: Matrix;
  /** Each frame's, for imported features that use them. */
  logEnergies?: Float32Array;
  /** The same frames in an encoder's bands, while `energies` are still the aligner's. */
  encoderEnergies?: Matrix;
  contour?: Contour;
  words: RatedWord[];
  /** Its words match `words` one to one. Speech with no label is taken to be said correctly. */
  label?: UtteranceLabel;
}

/** Starts a stage of `total` steps. */
export type Reporter = (
  stage: string,
  total: number,
  done?: number,
) => {
  advance(count?: number, note?: string): void;
  finish(): void;
};

/** The top 400 Hz are left out, since codecs and resamplers differ there. */
export const TRAINING_MEL: MelConfig = {
  sampleRate: 16_000,
  frameLength: 400,
  frameShift: 160,
  bands: 40,
  lowFrequency: 20,
  highFrequency: -400,
  preemphasis: 0.97,
};

/** An acoustic model that trained on phones rated under this would learn to accept them. */
const ACCEPTED_FROM = 1.5;

/** The raters' mean for a phone, from 0 to 2, if they rated the pronunciation that was aligned. */
export function phoneRating({ label, words }: TrainingUtterance, node: LatticeNode): number | undefined {
  const scores = words[node.word]?.ratings?.[node.pronunciation] ?? label?.words[node.word]?.phoneScores;
  if (node.kind !== "phone" || !scores) return undefined;
  return scores.length === words[node.word].pronunciations[node.pronunciation].phones.length
    ? scores[node.index]
    : undefined;
}

export function isAccepted(utterance: TrainingUtterance, node: LatticeNode): boolean {
  return (phoneRating(utterance, node) ?? ACCEPTED_FROM) >= ACCEPTED_FROM;
}

export function speakersOf(corpus: readonly TrainingUtterance[]): string[] {
  return [...new Set(corpus.map(({ speaker }) => speaker))].sort();
}

/** Deals speakers into folds. They are sorted by their mean rating first, so that each fold gets every level. */
export function speakerFolds(corpus: readonly TrainingUtterance[], folds: number): Set<string>[] {
  const totals = new Map<string, number[]>();
  for (const { speaker, label } of corpus) {
    totals.set(speaker, [...(totals.get(speaker) ?? []), label ? (label.total ?? 0) : Infinity]);
  }
  const level = (speaker: string): number => Math.min(1e3, average(totals.get(speaker) ?? []));
  const ranked = speakersOf(corpus).sort((a, b) => level(a) - level(b));
  return Array.from({ length: folds }, (_, fold) => new Set(ranked.filter((_, rank) => rank % folds === fold)));
}

/** The first utterances that fill `frames`. */
export function takeFrames<T extends TrainingUtterance>(corpus: readonly T[], frames: number): T[] {
  let filled = 0;
  return corpus.filter(({ energies }) => {
    filled += energies.rows;
    return filled - energies.rows < frames;
  });
}

/** A random part of `extra`, `share` times as long as `main`. */
export function sampleBeside<T extends TrainingUtterance>(
  main: readonly TrainingUtterance[],
  extra: readonly T[],
  share: number,
  seed: number,
): T[] {
  return takeFrames(new Random(seed, 1).shuffled(extra), share * sum(main.map(({ energies }) => energies.rows)));
}

/** As many speakers as fit in `share` of the speech, which is those who said least. */
export function smallestSpeakers(corpus: readonly TrainingUtterance[], share: number): Set<string> {
  const frames = new Map<string, number>();
  for (const { speaker, energies } of corpus) frames.set(speaker, (frames.get(speaker) ?? 0) + energies.rows);
  let room = share * sum([...frames.values()]);
  const chosen = new Set<string>();
  for (const [speaker, count] of [...frames].sort((a, b) => a[1] - b[1])) {
    room -= count;
    if (room >= 0) chosen.add(speaker);
  }
  return chosen;
}
