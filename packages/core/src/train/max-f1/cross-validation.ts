import { speakerFolds } from "../corpus.ts";
import type { Observed } from "../observations.ts";
import { type DetectionFigures, detectionAt, type Trial } from "./criterion.ts";
import { searchThresholds, type ThresholdOptions } from "./thresholds.ts";
import { trialsOf } from "./trials.ts";

const FOLDS = 5;

/** Judges each fifth of the speakers by thresholds fitted on the others. Undefined if those have no rated phone. */
export function crossValidate(
  observed: readonly Observed[],
  method: string,
  phones: number,
  options: ThresholdOptions,
): DetectionFigures | undefined {
  const margins: Trial[][] = [];
  const corpus = observed.map(({ utterance }) => utterance);
  for (const speakers of speakerFolds(corpus, FOLDS)) {
    const [fitting, judged] = [false, true].map((held) => {
      const part = observed.filter(({ utterance }) => speakers.has(utterance.speaker) === held);
      return trialsOf(part, method);
    });
    if (!fitting.some(({ value }) => value > -Infinity)) return undefined;
    const { values } = searchThresholds(fitting, phones, options);
    margins.push(judged.map(({ phone, wrong, value }) => ({ phone: 0, wrong, value: value - values[phone] })));
  }
  return detectionAt(margins.flat(), [0]);
}
