import { type Tdnn, type TdnnShape, tdnnShapes } from "../acoustic/tdnn.ts";
import { type Encoder, type StateStore, stateSize } from "../acoustic/whisper/encoder.ts";
import { LoadedEncoder } from "../acoustic/whisper/loaded-encoder.ts";
import type { SignalKernels } from "../compute/backend.ts";
import { type Backend, withScope } from "../compute/backend.ts";
import { inBatches } from "../compute/batching.ts";
import type { Linear } from "../compute/layers.ts";
import { WebgopError } from "../errors.ts";
import type { FeatureConfig } from "../features/config.ts";
import { WHISPER_MEL } from "../features/whisper-mel.ts";
import { roundToHalf } from "../math/half.ts";
import { type Matrix, stackRows } from "../math/matrix.ts";
import { sum } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import type { Model } from "../model/model.ts";
import type { AlignedUtterance } from "./alignments.ts";
import { type Chunk, cutChunks, type Example, exampleOf, shortenPauses, wholeChunk } from "./chunks.ts";
import { type Reporter, speakersOf } from "./corpus.ts";
import { fitNetwork, inSteps, STEP_FRAMES, type Stage } from "./fitting.ts";
import { estimateHmms, STATES } from "./hmm-estimation.ts";
import { halfPrecision, randomLayer } from "./optimiser.ts";
import { objectiveOf, TDNN_MISCUES, type TdnnData, type TdnnOptions } from "./tdnn.ts";
import { wordsAlone } from "./words-alone.ts";

export type StoredEncoder = Encoder & { store: StateStore };

/** An example that stays the same in every epoch, so that the encoder hears it once. */
export interface Clip extends Example {
  speaker: string;
  frames: number;
}

interface Standardisation {
  mean: Float32Array;
  scale: Float32Array;
}

export const ENCODER_FEATURES: FeatureConfig = {
  mel: WHISPER_MEL,
  normalisation: { kind: "whisper" },
  context: { kind: "none" },
};

/** The encoder has heard the context already. */
const SHAPE: TdnnShape = { stride: 1, inputTaps: [0], dilations: [1, 2] };
const ENCODER_STRIDE = 2;
/** A head's batch, over a whole network's. */
const HEAD_STEP = 2 / 3;
/** This share of the main corpus, and of the extra speech, is heard a second time, cut up and augmented. */
const AUGMENTED_SHARE = 0.4;
const AUGMENTED_EXTRA = 0.25;
/** Words that are also heard alone, for each utterance. */
const MAIN_WORDS = 0.4;
const EXTRA_WORDS = 1.5;
/** A head hears the endings that natives leave out, which are no mistakes. */
const COSTS = { skip: 30, drop: 28 };
/** Enough for the states' moments, and for the held-out loss. */
const SAMPLED_CLIPS = 100;

/** Every utterance whole, as scoring will hear it, single words, and augmented chunks. */
export function clipsOf(signal: SignalKernels, { main, extra, backgrounds }: TdnnData, seed: number): Clip[] {
  const random = new Random(seed, 1);
  const clip = (chunk: Chunk, augmenting?: Random): Clip => {
    const example = exampleOf(signal, chunk, ENCODER_FEATURES, ENCODER_STRIDE, augmenting, backgrounds);
    return { ...example, speaker: chunk.utterance.speaker, frames: example.features.rows };
  };
  const again = (corpus: AlignedUtterance[], share: number): Chunk[] =>
    corpus.flatMap((utterance) => cutChunks(shortenPauses(utterance), random)).filter(() => random.chance(share));
  const all = [...main, ...extra];
  const words = [
    ...wordsAlone(main, MAIN_WORDS * main.length, random),
    ...wordsAlone(extra, EXTRA_WORDS * extra.length, random),
  ];
  return [
    ...all.map((utterance) => clip(wholeChunk(utterance))),
    ...words.map((word) => clip(wholeChunk(word), random.chance(0.5) ? random : undefined)),
    ...[...again(main, AUGMENTED_SHARE), ...again(extra, AUGMENTED_EXTRA)].map((chunk) => clip(chunk, random)),
  ];
}

/** Puts every clip's states in the encoder's store. */
export function encodeClips(backend: Backend, encoder: StoredEncoder, clips: Clip[], report: Reporter): Promise<void> {
  return withScope(backend, async (owner) => {
    const loaded = new LoadedEncoder(owner, backend, encoder);
    const progress = report("Encoding", sum(clips.map(({ frames }) => frames)));
    for (const batch of inBatches(clips, ({ frames }) => frames, ENCODER_STRIDE * loaded.batchFrames)) {
      await loaded.withStates(batch.map(({ features }) => features));
      progress.advance(sum(batch.map(({ frames }) => frames)));
    }
    progress.finish();
  });
}

/** A few of Whisper's channels are many times the size of the rest, which would stall training. */
function standardisationOf({ rows, cols, data }: Matrix): Standardisation {
  const [sums, squares] = [new Float64Array(cols), new Float64Array(cols)];
  for (let i = 0; i < data.length; i++) {
    sums[i % cols] += data[i];
    squares[i % cols] += data[i] * data[i];
  }
  const mean = Float32Array.from(sums, (total) => total / rows);
  return { mean, scale: mean.map((m, c) => 1 / Math.sqrt(Math.max(0, squares[c] / rows - m * m) + 1e-6)) };
}

function standardise(states: Matrix, { mean, scale }: Standardisation): Matrix {
  const { cols, data } = states;
  for (let at = 0; at < data.length; at += cols) {
    for (let c = 0; c < cols; c++) data[at + c] = (data[at + c] - mean[c]) * scale[c];
  }
  return states;
}

/** The layer that gives the same on states as they come. The bias is worked out from the weights as they are stored. */
function unstandardised({ weights, bias }: Linear, { mean, scale }: Standardisation): Linear {
  const { cols } = weights;
  const data = roundToHalf(weights.data.map((weight, i) => weight * scale[Math.floor(i / cols)]));
  const shifted = bias.map((value, output) => value - sum(mean.map((m, input) => m * data[input * cols + output])));
  return { weights: { ...weights, data }, bias: shifted };
}

/** Trains a small TDNN on a frozen encoder, from the clips of `data`'s speakers. `encodeClips` must have run. */
export async function trainHead(
  backend: Backend,
  { name, phones, language, lexicon }: Model,
  encoder: StoredEncoder,
  data: TdnnData & { clips: Clip[] },
  { objective, optimiser, epochs, rate, width, seed }: Omit<TdnnOptions, "extraShare">,
  stage: Stage,
): Promise<Model> {
  const heard = [...data.main, ...data.extra];
  const speakers = speakersOf(heard);
  const random = new Random(seed, 2);
  const clipsBy = (some: string[]): Clip[] =>
    random.shuffled(data.clips.filter(({ speaker }) => some.includes(speaker)));
  const statesOf = async ({ features }: Clip): Promise<Matrix> => {
    const states = await encoder.store.get(features);
    if (states) return states;
    throw new WebgopError("training-failed", "The encoder's cache lost a file in mid-run. Run again with --resume.");
  };
  const clips = clipsBy(speakers);
  const moments = standardisationOf(stackRows(await Promise.all(clips.slice(0, SAMPLED_CLIPS).map(statesOf))));
  const structure = estimateHmms(heard, phones.length, ENCODER_STRIDE);
  const shapes = tdnnShapes(SHAPE, stateSize(encoder), width, phones.length * STATES);
  const network: Tdnn = { kind: "tdnn", ...SHAPE, layers: shapes.map((shape) => randomLayer(shape, 0.5, random)) };
  const course = {
    optimiser,
    objective: objectiveOf(objective, structure),
    rate,
    seed,
    schedule: Array.from({ length: epochs }, () =>
      inSteps(random.shuffled(clips), HEAD_STEP * STEP_FRAMES[optimiser ?? "adamw"]),
    ).flat(),
    heldOut: clipsBy(speakersOf(data.heldOut)).slice(0, SAMPLED_CLIPS),
    exampleOf: async (clip: Clip): Promise<Example> => ({
      ...clip,
      features: standardise(await statesOf(clip), moments),
    }),
  };
  const [first, ...rest] = await fitNetwork(backend, network, course, stage);
  return {
    name,
    phones,
    language,
    lexicon,
    features: ENCODER_FEATURES,
    encoder,
    skipsPauses: true,
    acoustic: { ...network, layers: [unstandardised(first, moments), ...halfPrecision(rest)] },
    ...structure,
    acousticScale: 1,
    miscues: { ...TDNN_MISCUES, ...COSTS },
    speakers,
  };
}
