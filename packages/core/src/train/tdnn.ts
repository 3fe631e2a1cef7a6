import { type Tdnn, type TdnnShape, tdnnShapes } from "../acoustic/tdnn.ts";
import type { Backend } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import type { FeatureConfig } from "../features/config.ts";
import type { MiscueCosts } from "../hmm/transcript.ts";
import { sum } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import type { Model } from "../model/model.ts";
import type { AlignedUtterance } from "./alignments.ts";
import type { Backgrounds } from "./backgrounds.ts";
import { type Chunk, cutChunks, type Example, exampleOf, wholeChunk } from "./chunks.ts";
import { sampleBeside, speakersOf, takeFrames } from "./corpus.ts";
import { fitNetwork, inSteps, type OptimiserName, STEP_FRAMES, type Stage } from "./fitting.ts";
import { estimateHmms, STATES } from "./hmm-estimation.ts";
import { crossEntropy, latticeFreeMmi, type Objective, regularised } from "./objectives.ts";
import { halfPrecision, randomLayer } from "./optimiser.ts";
import { wordsAlone } from "./words-alone.ts";

export interface TdnnOptions {
  objective: "ce" | "lfmmi";
  optimiser?: OptimiserName;
  /** Given when the starting model's network is to be fine-tuned. */
  init?: string;
  epochs: number;
  rate: number;
  width: number;
  /** Each epoch adds this much of the extra speech, as a share of the main corpus's length. */
  extraShare: number;
  seed: number;
}

export interface TdnnData {
  main: AlignedUtterance[];
  extra: AlignedUtterance[];
  /** Only measured. */
  heldOut: AlignedUtterance[];
  backgrounds?: Backgrounds;
}

const SHAPE: TdnnShape = { stride: 2, inputTaps: [-2, -1, 0, 1, 2], dilations: [1, 1, 1, 2, 2, 3] };
const CROSS_ENTROPY_WEIGHT = 0.1;
const WORDS_PER_CHUNK = 0.4;
const HELD_OUT_FRAMES = 40_000;
/** A drop must cost well under a skip, or a short word goes with its ending. */
export const TDNN_MISCUES: MiscueCosts = { skip: 34, skipMore: 5, drop: 20, insert: 16, insertFrame: 3.2 };

export function hasOurStates({ tiedStates, phones, logPriors }: Model): boolean {
  return !tiedStates && logPriors.length === phones.length * STATES;
}

/** The aligner must be one of ours, whose states the network can take over. */
export function checkAligner(model: Model): void {
  const { name, features } = model;
  if (features.normalisation.kind === "speech" && hasOurStates(model)) return;
  throw new WebgopError(
    "unsupported-model",
    `"${name}" cannot align for a network. Use a model from "webgop train gmm".`,
  );
}

function randomNetwork(dimension: number, width: number, pdfs: number, random: Random): Tdnn {
  // Log-mel features spread over several nats, and each residual layer starts as a small change.
  const layers = tdnnShapes(SHAPE, dimension, width, pdfs).map((shape) => randomLayer(shape, 0.5, random));
  return { kind: "tdnn", ...SHAPE, layers };
}

export function objectiveOf(
  name: TdnnOptions["objective"],
  structure: Parameters<typeof latticeFreeMmi>[0],
): Objective {
  return name === "ce" ? crossEntropy : regularised(latticeFreeMmi(structure), CROSS_ENTROPY_WEIGHT);
}

function epochBatches(
  { main, extra }: TdnnData,
  { extraShare, optimiser = "adamw" }: TdnnOptions,
  random: Random,
): Chunk[][] {
  const chunksOf = (corpus: AlignedUtterance[]): Chunk[] => corpus.flatMap((each) => cutChunks(each, random));
  const chunks = chunksOf(main);
  let room = extraShare * sum(chunks.map(({ frames }) => frames));
  for (const chunk of random.shuffled(chunksOf(extra))) {
    room -= chunk.frames;
    if (room >= 0) chunks.push(chunk);
  }
  const words = wordsAlone([...main, ...extra], WORDS_PER_CHUNK * chunks.length, random).map(wholeChunk);
  return inSteps(random.shuffled([...chunks, ...words]), STEP_FRAMES[optimiser]);
}

/** Trains on the aligner's phones, from a random start or from the network of `init`. The same seed gives the same model. */
export async function trainTdnn(
  backend: Backend,
  start: Model,
  data: TdnnData,
  options: TdnnOptions,
  stage: Stage,
): Promise<Model> {
  const { seed, epochs, extraShare } = options;
  const { name, phones, language, lexicon } = start;
  const { mel, normalisation } = start.features;
  const features: FeatureConfig = { mel, normalisation, context: { kind: "none" } };
  const inherited = options.init !== undefined && start.acoustic.kind === "tdnn" ? start.acoustic : undefined;
  const network = inherited ?? randomNetwork(mel.bands, options.width, phones.length * STATES, new Random(seed));
  const mix = [...data.main, ...sampleBeside(data.main, data.extra, extraShare, seed)];
  const structure = estimateHmms(mix, phones.length, network.stride);
  const objective = objectiveOf(options.objective, structure);
  const plan = new Random(seed, 2);
  const schedule = Array.from({ length: epochs }, () => epochBatches(data, options, plan)).flat();
  const heldOut = takeFrames(plan.shuffled(data.heldOut), HELD_OUT_FRAMES).flatMap((each) => cutChunks(each, plan));

  const example = (chunk: Chunk, random?: Random): Example =>
    exampleOf(backend.signal, chunk, features, network.stride, random, data.backgrounds);
  const course = { ...options, objective, schedule, heldOut, exampleOf: example };
  const layers = await fitNetwork(backend, network, course, stage);

  const speakers = new Set([
    ...(inherited ? (start.speakers ?? []) : []),
    ...speakersOf([...data.main, ...data.extra]),
  ]);
  return {
    name,
    phones,
    language,
    lexicon,
    features,
    acoustic: { ...network, layers: halfPrecision(layers) },
    ...structure,
    acousticScale: 1,
    miscues: TDNN_MISCUES,
    speakers: [...speakers].sort(),
  };
}
