import type { Backend, Scope, Tensor } from "../compute/backend.ts";
import type { Matrix } from "../math/matrix.ts";
import type { RowWindow } from "../math/row-window.ts";

/** A model's input, one row a frame. */
export interface Features extends Matrix {
  /** What `withStates` added. */
  states?: Matrix;
}

/** frames × pdfs, for a ragged batch. */
export interface StateScores {
  offsets: Int32Array;
  /** A network's are scaled likelihoods: posteriors over priors. */
  logLikelihoods: Tensor;
  logPosteriors(): Tensor;
  /** Under the model's `detector`, if it has one. */
  detectorLikelihoods?(): Tensor;
}

/** Turns features into a score for each HMM state. Nothing outside `acoustic/` needs to know of which family it is. */
export interface AcousticModel {
  /** Feature frames in one frame of scores. n feature frames give ceil(n / stride). */
  stride: number;
  /** How many feature frames a frame of scores hears before and after its own. */
  context: { left: number; right: number };
  /** Roughly how many multiply-adds a frame of scores takes. */
  work: number;
  /** So much work a frame that one thread keeps a GPU busy. */
  heavy: boolean;
  /** Throws unless the stored parts fit one another and these sizes. */
  check(dimension: number, pdfs: number): void;
  /** The weights live as long as `owner`. `logPriors` is 1 × pdfs. */
  load(owner: Scope, backend: Backend, logPriors: Tensor): LoadedAcoustic;
}

/** For each stage of a model: the inputs that it still needs, and how many outputs it has given. */
export type StreamState = { inputs: RowWindow; outputs: number }[];

/** Scores many live recordings together, a few frames at a time. */
export interface AcousticStreams {
  open(): StreamState;
  /** Takes each stream's next features. Gives its next log-likelihoods, with the detector's beside them if any. */
  advance(scope: Scope, streams: StreamState[], features: Matrix[]): Promise<Matrix[]>;
}

/** An acoustic model on a device. */
export interface LoadedAcoustic {
  /** The most frames of scores in one batch. */
  batchFrames: number;
  stateScores(scope: Scope, batch: Features[]): StateScores;
  /** For training, which reads the same features many times: runs the frozen part of the model now. */
  withStates?(batch: Features[]): Promise<Features[]>;
  /** For a family that can do better than to hear each step's context again. */
  streams?: AcousticStreams;
}

/** As many frames as suit the backend, and fit in a tensor of `width` columns or in the searches' scores. */
export function fittingFrames(backend: Backend, width: number, pdfs: number): number {
  return Math.min(backend.batchFrames, backend.maxElements / Math.max(width, pdfs + 2));
}

/** The scores of a network that gives log posteriors. */
export function posteriorScores(
  scope: Scope,
  logPosteriors: Tensor,
  logPriors: Tensor,
  offsets: Int32Array,
): StateScores {
  return { offsets, logLikelihoods: scope.add(logPosteriors, logPriors, 1, -1), logPosteriors: () => logPosteriors };
}
