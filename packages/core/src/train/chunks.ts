import type { SignalKernels } from "../compute/backend.ts";
import type { FeatureConfig } from "../features/config.ts";
import { featuresFromEnergies } from "../features/extract.ts";
import type { Segment } from "../hmm/align.ts";
import { type Matrix, sliceRows, stackRows } from "../math/matrix.ts";
import type { Random } from "../math/random.ts";
import type { AlignedUtterance } from "./alignments.ts";
import { augment, backgroundFor, maskBands } from "./augment.ts";
import type { Backgrounds } from "./backgrounds.ts";
import { isAccepted } from "./corpus.ts";

/** Whole words of an utterance, trained on as if they were all of it. */
export interface Chunk {
  utterance: AlignedUtterance;
  segments: Segment[];
  frames: number;
}

export interface Example {
  features: Matrix;
  /** The aligned pdf of each output frame, or -1 in a phone that the raters rejected. */
  targets: Int32Array;
  /** Each word's phones, with -1 for a rejected one. */
  words: number[][];
  /** A teacher's posteriors, and each output frame's row of them, or -1. */
  taught?: AlignedUtterance["taught"];
}

const SHORTEST = 150;
const MASKED = 0.4;
/** Some have noise or music before or after them, in place of silence, for up to this many frames. */
const SURROUNDED = 0.06;
const LONGEST_SURROUNDING = 120;
/** The middle state of silence. */
const BACKGROUND_PDF = 1;

/** Learners' recordings are nearly half silence, which costs as much to train on as speech. */
const LONGEST_PAUSE = 36;

/** Cuts the middle out of long silences. */
export function shortenPauses(utterance: AlignedUtterance): AlignedUtterance {
  const kept: [number, number][] = [];
  let frames = 0;
  const segments = utterance.segments.map(({ node, start, end }): Segment => {
    const length = node.kind === "silence" ? Math.min(end - start, LONGEST_PAUSE) : end - start;
    kept.push([start, start + Math.ceil(length / 2)], [end - Math.floor(length / 2), end]);
    frames += length;
    return { node, start: frames - length, end: frames };
  });
  if (frames === utterance.pdfs.length) return utterance;
  const energies = stackRows(kept.map(([start, end]) => sliceRows(utterance.energies, start, end)));
  const cut = (values: Int32Array): Int32Array =>
    new Int32Array(kept.flatMap(([start, end]) => [...values.subarray(start, end)]));
  const taught = utterance.taught && { ...utterance.taught, places: cut(utterance.taught.places) };
  return { ...utterance, contour: undefined, energies, segments, pdfs: cut(utterance.pdfs), taught };
}

export function wholeChunk(utterance: AlignedUtterance): Chunk {
  return { utterance, segments: utterance.segments, frames: utterance.energies.rows };
}

/** Cuts before a word, once a chunk has a random number of frames up to `longest`. */
export function cutChunks(utterance: AlignedUtterance, random: Random, longest = 400): Chunk[] {
  const chunks: Chunk[] = [];
  let [segments, frames, wanted]: [Segment[], number, number] = [[], 0, 0];
  for (const [i, segment] of utterance.segments.entries()) {
    if (segments.length === 0) wanted = random.uniform(SHORTEST, longest);
    segments.push(segment);
    frames += segment.end - segment.start;
    const next = utterance.segments[i + 1];
    const beforeWord = next?.node.kind === "phone" && next.node.index === 0;
    if (next && !(beforeWord && frames >= wanted && segments.some(({ node }) => node.kind === "phone"))) continue;
    // A pause between two chunks goes to either, so that speech is seen both to start and to end in silence.
    const pause = next && segment.node.kind === "silence" && random.chance(0.5) ? segments.splice(-1) : [];
    const passed = pause.length > 0 ? segment.end - segment.start : 0;
    chunks.push({ utterance, segments, frames: frames - passed });
    [segments, frames] = [pause, passed];
  }
  return chunks;
}

/** With `random`, the example is augmented. */
export function exampleOf(
  signal: SignalKernels,
  chunk: Chunk,
  config: FeatureConfig,
  stride: number,
  random?: Random,
  backgrounds?: Backgrounds,
): Example {
  const { utterance, segments, frames } = chunk;
  const first = segments[0].start;
  const source = sliceRows(utterance.energies, first, first + frames);
  // The speech with no labels is adults'.
  const { energies, speed } = random
    ? augment(source, config.mel, utterance.label ? 1.1 : 1.25, random, backgrounds)
    : { energies: source, speed: 1 };
  const [before, after] = [0, 1].map(() => {
    if (!backgrounds || !random?.chance(SURROUNDED)) return sliceRows(energies, 0, 0);
    const rows = stride * Math.ceil(random.uniform(20, LONGEST_SURROUNDING) / stride);
    return backgroundFor(energies, rows, backgrounds, [-5, 35], random);
  });
  const features = featuresFromEnergies(signal, stackRows([before, energies, after]), config);
  if (random?.chance(MASKED)) maskBands(features, random);

  const pdfs = utterance.pdfs.slice(first, first + frames);
  const words: number[][] = [];
  for (const { node, start, end } of segments) {
    const accepted = isAccepted(utterance, node);
    if (!accepted) pdfs.fill(-1, start - first, end - first);
    if (node.kind !== "phone") continue;
    if (node.index === 0) words.push([]);
    words[words.length - 1].push(accepted ? node.phone : -1);
  }
  const sources = new Int32Array(Math.ceil(features.rows / stride)).map((_, t) => {
    const frame = t * stride - before.rows;
    return frame < 0 || frame >= energies.rows ? -1 : Math.min(frames - 1, Math.round(frame * speed));
  });
  const targets = sources.map((frame) => (frame < 0 ? BACKGROUND_PDF : pdfs[frame]));
  const { taught } = utterance;
  const places = taught && sources.map((frame) => (frame < 0 ? -1 : taught.places[first + frame]));
  return { features, targets, words, taught: taught && places && { ...taught, places } };
}
