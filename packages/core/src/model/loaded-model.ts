import { loadGmm } from "../acoustic/gmm.ts";
import { stridedOffsets, tdnnLogits } from "../acoustic/tdnn.ts";
import { LoadedEncoder } from "../acoustic/whisper/loaded-encoder.ts";
import type { Backend, DeviceGraphs, Scope, Tensor } from "../compute/backend.ts";
import { inBatches } from "../compute/batching.ts";
import { type DeviceLinear, Inference, loadLayers, uploadMatrix, uploadRow } from "../compute/layers.ts";
import type { Features } from "../features/extract.ts";
import { compileGraphs, type HmmSource } from "../hmm/graph.ts";
import { phoneLoop, singleHmm } from "../hmm/lattice.ts";
import { tiedResolver } from "../hmm/tied-states.ts";
import { stackRows } from "../math/matrix.ts";
import { once } from "../once.ts";
import { firstSpeechPhoneOf, frameSecondsOf, type Model, strideOf } from "./model.ts";

/** frames × pdfs, for a ragged batch. */
export interface StateScores {
  offsets: Int32Array;
  /** A network's are scaled likelihoods: posteriors over priors. */
  logLikelihoods: Tensor;
  logPosteriors(): Tensor;
  /** Under `Model.detector`, if there is one. */
  detectorLikelihoods?(): Tensor;
}

export type Stage = "text" | "audio" | "features" | "acoustic" | "graphs" | "align" | "gop" | "scorer" | "result";

/** For benchmarks: called as each stage ends. A GPU's work is done in the next stage that reads from it. */
export type Lap = (stage: Stage) => void;

/** A model on a device. Whatever only some methods need is uploaded on first use. */
export class LoadedModel {
  readonly hmms: HmmSource;
  readonly firstSpeechPhone: number;
  readonly stride: number;
  readonly frameSeconds: number;
  readonly logPriors: Tensor;
  readonly phoneLoop: () => DeviceGraphs;
  readonly denominator: () => DeviceGraphs;
  /** Graph p is phone p alone. */
  readonly phoneGraphs: () => DeviceGraphs;
  readonly ratingMembers: () => DeviceLinear[][];
  private readonly scope: Scope;
  private readonly encoder?: LoadedEncoder;
  private readonly acoustic: (scope: Scope, features: Tensor, offsets: Int32Array) => StateScores;

  constructor(
    readonly model: Model,
    readonly backend: Backend,
    readonly lap: Lap = () => {},
  ) {
    const { acoustic, phones, hmms } = model;
    const owner = backend.scope();
    this.scope = owner;
    this.hmms = model.tiedStates ? tiedResolver(model.tiedStates) : hmms;
    this.firstSpeechPhone = firstSpeechPhoneOf(phones);
    this.stride = strideOf(model);
    this.frameSeconds = frameSecondsOf(model);
    this.logPriors = uploadRow(owner, model.logPriors);
    this.phoneLoop = once(() => owner.uploadGraphs(compileGraphs([phoneLoop(phones.length)], hmms)));
    this.denominator = once(() => owner.uploadGraphs(compileGraphs([phoneLoop(phones.length, model.bigram)], hmms)));
    this.phoneGraphs = once(() => owner.uploadGraphs(compileGraphs(hmms.map(singleHmm), hmms)));
    this.ratingMembers = once(() => (model.scorer?.members ?? []).map((layers) => loadLayers(owner, layers)));
    this.encoder = model.encoder && new LoadedEncoder(owner, backend, model.encoder);

    if (acoustic.kind === "gmm") {
      const gmm = loadGmm(owner, acoustic);
      const detector = model.detector && once(() => loadGmm(owner, { ...acoustic, ...model.detector }));
      this.acoustic = (scope, x, offsets) => {
        const logLikelihoods = gmm(scope, x);
        return {
          offsets,
          logLikelihoods,
          logPosteriors: once(() => scope.logSoftmax(logLikelihoods, this.logPriors)),
          detectorLikelihoods: detector && (() => detector()(scope, x)),
        };
      };
    } else {
      const layers = loadLayers(owner, acoustic.layers);
      this.acoustic = (scope, x, offsets) => {
        const logPosteriors = scope.logSoftmax(tdnnLogits(new Inference(scope, layers), acoustic, x, offsets));
        return {
          offsets: stridedOffsets(offsets, acoustic.stride),
          logLikelihoods: scope.add(logPosteriors, this.logPriors, 1, -1),
          logPosteriors: () => logPosteriors,
        };
      };
    }
  }

  stateScores(scope: Scope, features: Features[]): StateScores {
    if (this.encoder) {
      const { states, offsets } = this.encoder.states(scope, features);
      return this.acoustic(scope, states, offsets);
    }
    const stacked = stackRows(features);
    return this.acoustic(scope, uploadMatrix(scope, stacked), stacked.offsets);
  }

  /** For features that will be read more than once: runs the encoder now, if there is one. */
  async withStates(features: Features[]): Promise<Features[]> {
    return (await this.encoder?.withStates(features)) ?? features;
  }

  /** Groups items, in order, into batches that suit the device. `rows` counts an item's feature frames. */
  batches<T>(items: readonly T[], rows: (item: T) => number): T[][] {
    const { acoustic, logPriors } = this.model;
    const widest = acoustic.kind === "tdnn" ? 3 * acoustic.layers[0].weights.cols : 1024;
    const fitting = this.backend.maxElements / Math.max(widest, logPriors.length + 2);
    const frames = Math.min(this.encoder?.batchFrames ?? this.backend.batchFrames, fitting);
    return inBatches(items, rows, this.stride * frames);
  }

  dispose(): void {
    this.scope.release();
  }
}
