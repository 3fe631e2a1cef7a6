import { type Tdnn, type TdnnShape, tdnnLogits, tdnnShapes } from "../acoustic/tdnn.ts";
import { type Backend, withScope } from "../backend.ts";
import { WebgopError } from "../errors.ts";
import type { FeatureConfig } from "../features/config.ts";
import type { MiscueCosts } from "../hmm/transcript.ts";
import { stackRows } from "../matrix.ts";
import type { Model } from "../model.ts";
import { uploadMatrix } from "../network/layers.ts";
import { average, sum } from "../numeric.ts";
import { Random } from "../random.ts";
import type { AlignedUtterance } from "./alignments.ts";
import { type Chunk, cutChunks, exampleOf } from "./chunks.ts";
import { type Reporter, speakersOf, takeFrames } from "./corpus.ts";
import { estimateHmms, STATES } from "./hmm-estimation.ts";
import { crossEntropy, latticeFreeMmi, type Objective, regularised } from "./objectives.ts";
import { freshState, halfPrecision, Optimiser, type OptimiserState, randomLayer } from "./optimiser.ts";
import { Tape } from "./tape.ts";

export interface TdnnOptions {
  objective: "ce" | "lfmmi";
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
}

export interface Checkpoints {
  load(): Promise<OptimiserState | undefined>;
  save(state: OptimiserState): Promise<void>;
}

const SHAPE: TdnnShape = { stride: 2, inputTaps: [-2, -1, 0, 1, 2], dilations: [1, 1, 1, 2, 2, 3] };
const BATCH_FRAMES = 3600;
const DROPOUT = 0.1;
const WEIGHT_DECAY = 0.05;
const CROSS_ENTROPY_WEIGHT = 0.1;
const CHECKPOINT_STEPS = 250;
const HELD_OUT_FRAMES = 40_000;
/** Chosen on held-out training speakers, with edited prompts. */
export const TDNN_MISCUES: MiscueCosts = { skip: 27, skipMore: 5, drop: 20, insert: 16, insertFrame: 3.2 };

/** The aligner must be one of ours, whose states the network can take over. */
export function checkAligner({ name, features, tiedStates, phones, logPriors }: Model): void {
  if (features.normalisation.kind === "speech" && !tiedStates && logPriors.length === phones.length * STATES) return;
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

function inBatches(chunks: Chunk[]): Chunk[][] {
  const batches: Chunk[][] = [];
  let frames = Infinity;
  for (const chunk of chunks) {
    if (frames >= BATCH_FRAMES) {
      batches.push([]);
      frames = 0;
    }
    batches[batches.length - 1].push(chunk);
    frames += chunk.frames;
  }
  return batches;
}

function epochBatches({ main, extra }: TdnnData, extraShare: number, random: Random): Chunk[][] {
  const chunksOf = (corpus: AlignedUtterance[]): Chunk[] => corpus.flatMap((each) => cutChunks(each, random));
  const chunks = chunksOf(main);
  let room = extraShare * sum(chunks.map(({ frames }) => frames));
  for (const chunk of random.shuffled(chunksOf(extra))) {
    room -= chunk.frames;
    if (room >= 0) chunks.push(chunk);
  }
  return inBatches(random.shuffled(chunks));
}

/** Trains on the aligner's phones, from a random start or from `start`'s network. The same seed gives the same model. */
export async function trainTdnn(
  backend: Backend,
  start: Model,
  data: TdnnData,
  options: TdnnOptions,
  { stage, report, checkpoints }: { stage: string; report: Reporter; checkpoints?: Checkpoints },
): Promise<Model> {
  const { seed, epochs, extraShare } = options;
  const { name, phones, language, lexicon } = start;
  const { mel, normalisation } = start.features;
  const features: FeatureConfig = { mel, normalisation, context: { kind: "none" } };
  const inherited = start.acoustic.kind === "tdnn" ? start.acoustic : undefined;
  const network = inherited ?? randomNetwork(mel.bands, options.width, phones.length * STATES, new Random(seed));
  const mainFrames = sum(data.main.map(({ energies }) => energies.rows));
  const mix = [...data.main, ...takeFrames(new Random(seed, 1).shuffled(data.extra), extraShare * mainFrames)];
  const structure = estimateHmms(mix, phones.length, network.stride);
  const objective: Objective =
    options.objective === "ce" ? crossEntropy : regularised(latticeFreeMmi(structure), CROSS_ENTROPY_WEIGHT);
  const plan = new Random(seed, 2);
  const schedule = Array.from({ length: epochs }, () => epochBatches(data, extraShare, plan)).flat();
  const heldOut = takeFrames(plan.shuffled(data.heldOut), HELD_OUT_FRAMES).flatMap((each) => cutChunks(each, plan));

  const layers = await withScope(backend, async (owner) => {
    const state = (await checkpoints?.load()) ?? freshState(network.layers);
    const optimiser = new Optimiser(owner, state, {
      steps: schedule.length,
      peakRate: options.rate,
      weightDecay: WEIGHT_DECAY,
    });
    /** Learns from the batch when given `random`, and only measures it otherwise. */
    const run = (chunks: Chunk[], random?: Random): Promise<number> =>
      withScope(backend, async (scope) => {
        const examples = chunks.map((chunk) => exampleOf(chunk, features, network.stride, random));
        const stacked = stackRows(examples.map((example) => example.features));
        const tape = new Tape(scope, optimiser.parameters, random && { rate: DROPOUT, random });
        const logits = tdnnLogits(tape, network, uploadMatrix(scope, stacked), stacked.offsets);
        const loss = objective(scope, logits, examples);
        if (random) optimiser.update(scope, tape.backward([logits], [loss.gradient]));
        return loss.value(await scope.read(...loss.reads));
      });

    const progress = report(stage, schedule.length, optimiser.step);
    const losses: number[] = [];
    let measured = "";
    while (optimiser.step < schedule.length) {
      const loss = await run(schedule[optimiser.step], new Random(seed, 3 + optimiser.step));
      if (!Number.isFinite(loss))
        throw new WebgopError("training-failed", "The loss diverged. Lower the learning rate.");
      losses.push(loss);
      if (optimiser.step % CHECKPOINT_STEPS === 0 || optimiser.step === schedule.length) {
        await checkpoints?.save(await optimiser.state());
        const values: number[] = [];
        for (const batch of inBatches(heldOut)) values.push(await run(batch));
        if (values.length > 0) measured = `, held out ${average(values).toFixed(3)}`;
      }
      progress.advance(1, `loss ${average(losses.slice(-50)).toFixed(3)}${measured}`);
    }
    progress.finish();
    return optimiser.layers();
  });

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
