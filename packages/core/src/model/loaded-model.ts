import type { Features, LoadedAcoustic, StateScores } from "../acoustic/acoustic-model.ts";
import { acousticModelOf, frameSecondsOf } from "../acoustic/families.ts";
import type { Backend, Scope, Tensor } from "../compute/backend.ts";
import { inBatches } from "../compute/batching.ts";
import { type LoadedEnsemble, loadEnsemble } from "../compute/ensemble.ts";
import { uploadRow } from "../compute/layers.ts";
import { type Lap, LoadedHmms } from "../hmm/loaded-hmms.ts";
import { once } from "../once.ts";
import type { Model } from "./model.ts";

/** A model on a device. Whatever only some methods need is uploaded on first use. */
export class LoadedModel extends LoadedHmms<Model> {
  readonly stride: number;
  readonly context: { left: number; right: number };
  readonly frameSeconds: number;
  readonly logPriors: Tensor;
  readonly ratingEnsemble: () => LoadedEnsemble | undefined;
  readonly acoustic: LoadedAcoustic;

  constructor(
    model: Model,
    readonly backend: Backend,
    lap?: Lap,
  ) {
    super(backend.scope(), model, lap);
    const acoustic = acousticModelOf(model);
    this.stride = acoustic.stride;
    this.context = acoustic.context;
    this.frameSeconds = frameSecondsOf(model);
    this.logPriors = uploadRow(this.owner, model.logPriors);
    this.ratingEnsemble = once(() => model.scorer && loadEnsemble(this.owner, model.scorer.members));
    this.acoustic = acoustic.load(this.owner, backend, this.logPriors);
  }

  stateScores(scope: Scope, features: Features[]): StateScores {
    return this.acoustic.stateScores(scope, features);
  }

  /** For training, which reads the same features many times: runs the frozen part of the model now. */
  async withStates(features: Features[]): Promise<Features[]> {
    return (await this.acoustic.withStates?.(features)) ?? features;
  }

  /** Groups items, in order, into batches that suit the device. `rows` counts an item's feature frames. */
  batches<T>(items: readonly T[], rows: (item: T) => number): T[][] {
    return inBatches(items, rows, this.stride * this.acoustic.batchFrames);
  }

  dispose(): void {
    this.owner.release();
  }
}
