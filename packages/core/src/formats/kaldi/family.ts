import type { FeatureConfig } from "../../features/config.ts";
import type { Model } from "../../model/model.ts";

/** What a `.mdl` holds after its transition model. */
export interface Family {
  /** A "network" was trained by cross-entropy. */
  kind: "gmm" | "network" | "chain";
  features: FeatureConfig;
  /** By pdf, if the file has them: in proportion to the priors. */
  occupancies?: Float32Array;
  /** By pdf: a rougher sign of which are common. */
  sizes?: Float32Array;
  /** `sources` gives Kaldi's number for each of our pdfs. */
  acousticOf(sources: number[]): Model["acoustic"];
}
