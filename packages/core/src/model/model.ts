import type { AcousticParts } from "../acoustic/families.ts";
import type { MethodParts } from "../gop/parts.ts";
import type { Calibration } from "../rating/calibration.ts";
import type { DeliveryModel } from "../rating/delivery/model.ts";
import type { RatingEnsemble } from "../rating/network.ts";
import type { ToneModel } from "../rating/tone/classifier.ts";
import type { LanguageParts } from "../text/languages.ts";

/** Everything that scoring needs, as plain data. `formats/model-file.ts` stores it. */
export interface Model extends LanguageParts, AcousticParts, Omit<MethodParts, keyof AcousticParts> {
  /** Whom the acoustic model heard in training, so that a scorer is fitted on others. */
  speakers?: string[];
  /** Scores and verdicts from one GOP value. */
  calibration?: Calibration;
  /** Scores from all the evidence; preferred to `calibration`. */
  scorer?: RatingEnsemble;
  /** Stress, fluency and prosody, in place of the scorer's or the calibration's. */
  delivery?: DeliveryModel;
  tones?: ToneModel;
}

export function needsContour({ scorer, delivery, tones }: Model): boolean {
  return Boolean(scorer ?? delivery ?? tones);
}
