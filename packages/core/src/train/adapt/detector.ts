import type { Model } from "../../model/model.ts";
import type { Detector } from "../max-f1/trainer.ts";
import type { Observed } from "../observations.ts";
import { listen, recalibrate, type Workbench } from "./recalibrate.ts";

export const DETECTOR_METHOD = "witt-class";

/** The model that judges by a trained detector. Its scores are best fitted on speakers that the detector did not hear. */
export async function withDetector(
  bench: Workbench,
  model: Model,
  { gmm: { means, variances }, wordShare, thresholds }: Detector,
  rated: readonly Observed[],
): Promise<Model> {
  const tuned = { ...model, detector: { means, variances, wordShare }, calibration: undefined, scorer: undefined };
  const corpus = rated.map(({ utterance }) => utterance);
  return recalibrate(bench, tuned, DETECTOR_METHOD, await listen(bench, tuned, corpus, [DETECTOR_METHOD]), thresholds);
}
