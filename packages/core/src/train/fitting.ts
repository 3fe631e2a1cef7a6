import { type Tdnn, tdnnLogits } from "../acoustic/tdnn.ts";
import { type Backend, withScope } from "../compute/backend.ts";
import { type Linear, uploadMatrix } from "../compute/layers.ts";
import { WebgopError } from "../errors.ts";
import { stackRows } from "../math/matrix.ts";
import { average } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import type { Example } from "./chunks.ts";
import type { Reporter } from "./corpus.ts";
import type { Objective } from "./objectives.ts";
import { freshState, Optimiser, type OptimiserState } from "./optimiser.ts";
import { Tape } from "./tape.ts";

export interface Checkpoints {
  load(): Promise<OptimiserState | undefined>;
  save(state: OptimiserState): Promise<void>;
}

export interface Stage {
  stage: string;
  report: Reporter;
  checkpoints?: Checkpoints;
}

export const OPTIMISERS = ["adamw", "muon"] as const;
export type OptimiserName = (typeof OPTIMISERS)[number];

/** What a network is taught, in order. */
export interface Course<T> {
  /** Muon is for much speech and few epochs, so it comes with no dropout, and with products of 16 bits. */
  optimiser?: OptimiserName;
  objective: Objective;
  rate: number;
  seed: number;
  /** One batch a step. */
  schedule: T[][];
  /** Only measured. */
  heldOut: T[];
  /** With `random`, the example may be augmented. */
  exampleOf(item: T, random?: Random): Example | Promise<Example>;
}

/** In feature frames. Muon's step costs as much as a thousand of them, and gains more from a large batch. */
export const STEP_FRAMES: Record<OptimiserName, number> = { adamw: 3600, muon: 8000 };
const DROPOUT = 0.1;
const WEIGHT_DECAY = 0.05;
const CHECKPOINT_STEPS = 250;

export function inSteps<T extends { frames: number }>(items: T[], stepFrames = STEP_FRAMES.adamw): T[][] {
  const batches: T[][] = [];
  let frames = Infinity;
  for (const item of items) {
    if (frames >= stepFrames) {
      batches.push([]);
      frames = 0;
    }
    batches[batches.length - 1].push(item);
    frames += item.frames;
  }
  return batches;
}

/** The network's layers after the course. Each step has its own seed, so a resumed run ends as an unbroken one. */
export function fitNetwork<T extends { frames: number }>(
  backend: Backend,
  network: Tdnn,
  { optimiser: kind, objective, rate, seed, schedule, heldOut, exampleOf }: Course<T>,
  { stage, report, checkpoints }: Stage,
): Promise<Linear[]> {
  return withScope(backend, async (owner) => {
    const muon = kind === "muon";
    const state = (await checkpoints?.load()) ?? freshState(network.layers);
    const optimiser = new Optimiser(owner, state, {
      steps: schedule.length,
      peakRate: rate,
      weightDecay: WEIGHT_DECAY,
      muon,
    });
    /** Learns from the batch when given `random`, and only measures it otherwise. */
    const run = (items: T[], random?: Random): Promise<number> =>
      withScope(backend, async (scope) => {
        const examples = await Promise.all(items.map((item) => exampleOf(item, random)));
        const stacked = stackRows(examples.map((example) => example.features));
        const tape = new Tape(
          scope,
          optimiser.parameters,
          random && !muon ? { rate: DROPOUT, random } : undefined,
          muon,
        );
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
      if (!Number.isFinite(loss)) {
        throw new WebgopError("training-failed", "The loss diverged. Lower the learning rate.");
      }
      losses.push(loss);
      if (optimiser.step % CHECKPOINT_STEPS === 0 || optimiser.step === schedule.length) {
        await checkpoints?.save(await optimiser.state());
        const values: number[] = [];
        for (const batch of inSteps(heldOut)) values.push(await run(batch));
        if (values.length > 0) measured = `, held out ${average(values).toFixed(3)}`;
      }
      progress.advance(1, `loss ${average(losses.slice(-50)).toFixed(3)}${measured}`);
    }
    progress.finish();
    return optimiser.layers();
  });
}
