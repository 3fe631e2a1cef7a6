import type { Backend, Tensor } from "../compute/backend.ts";
import type { HmmParts, LoadedHmms } from "../hmm/loaded-hmms.ts";
import type { PhoneClassifier } from "./classifiers.ts";
import type { Identifier } from "./identifier.ts";

/** A mean and a standard deviation for each phone. */
export interface PhoneMoments {
  mean: number[];
  deviation: number[];
}

/** The parts of a model that the methods need. */
export interface MethodParts extends HmmParts {
  name: string;
  /** By pdf. */
  logPriors: Float32Array;
  detector?: { wordShare: number };
  /** Native speech's per-frame log-likelihoods, for the `norm-*` methods. */
  nativeMoments?: { expected: PhoneMoments; best: PhoneMoments };
  /** Each adds a method of its own name. */
  classifiers?: PhoneClassifier[];
  /** Gives `said`, and inputs of the rating network from version 2 on. */
  identifier?: Identifier;
}

export interface LoadedParts extends LoadedHmms<MethodParts> {
  readonly backend: Backend;
  /** 1 × pdfs. */
  readonly logPriors: Tensor;
}
