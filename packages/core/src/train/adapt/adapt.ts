import { WebgopError } from "../../errors.ts";
import type { Model } from "../../model/model.ts";
import { uncalibrated } from "../../rating/calibration.ts";
import { speakerFolds, speakersOf, type TrainingUtterance } from "../corpus.ts";
import { detectionAt, THETA, type Trial } from "../max-f1/criterion.ts";
import type { ScorerTuning } from "../max-f1/scorer-loss.ts";
import { segmentsOf } from "../max-f1/segments.ts";
import { FEWEST_MISTAKES, searchThresholds } from "../max-f1/thresholds.ts";
import { detectorMixtures, MAX_F1_DEFAULTS, trainDetector } from "../max-f1/trainer.ts";
import { trialsOf } from "../max-f1/trials.ts";
import type { Observed } from "../observations.ts";
import { withDetector } from "./detector.ts";
import { levelsOf, verdictLevel } from "./levels.ts";
import { listenToRated, recalibrate, type Workbench } from "./recalibrate.ts";
import { tuneDelivery } from "./tune-delivery.ts";
import { tuneScorer } from "./tune-scorer.ts";

export interface Adaptation {
  model: Model;
  /** What was changed, for people. */
  fitted: string;
}

/** Maximum-F1 training is tried from this many mistakes and speakers, a fifth of whom tell it when to stop. */
const DETECTOR_MISTAKES = 200;
const DETECTOR_SPEAKERS = 5;

/** With no smooth F1, which gains 0.01 of F1 and misses more swapped words. */
const SCORER_ADAPTATION: ScorerTuning = { epochs: 3, peakRate: 1e-3, batch: 32, weight: 0, theta: 2 };

/** About `share` of the speakers, from every level of ability, and at least one; and the rest. */
export function holdOut<T>(
  items: readonly T[],
  share: number,
  utteranceOf: (item: T) => TrainingUtterance,
): [kept: T[], held: T[]] {
  const corpus = items.map(utteranceOf);
  const ranked = speakerFolds(corpus, speakersOf(corpus).length).flatMap((fold) => [...fold]);
  const count = share > 0 ? Math.min(ranked.length - 1, Math.max(1, Math.round(share * ranked.length))) : 0;
  const held = new Set(
    Array.from({ length: count }, (_, i) => ranked[Math.floor(((i + 0.5) * ranked.length) / count)]),
  );
  const part = (wanted: boolean): T[] => items.filter((_, i) => held.has(corpus[i].speaker) === wanted);
  return [part(false), part(true)];
}

/** Searches for how far to move the model's own thresholds, so that rare phones keep their differences. */
function movedThresholds(own: number[], trials: Trial[]): number[] {
  const margins = trials.map((trial) => ({ ...trial, value: trial.value - own[trial.phone] }));
  const moves = searchThresholds(margins, own.length, {
    search: "true",
    theta: THETA,
    fewestMistakes: FEWEST_MISTAKES,
    fewestFlagged: FEWEST_MISTAKES,
  });
  return own.map((threshold, p) => threshold + moves.values[p]);
}

/** The model with a detector, if that beats thresholds alone on some of the speakers. */
async function tryDetector(
  bench: Workbench,
  model: Model,
  observed: Observed[],
  thresholdsF1: (training: Observed[], heldOut: Observed[]) => number,
): Promise<Model | undefined> {
  const mixtures = detectorMixtures(model);
  const corpus = observed.map(({ utterance }) => utterance);
  if (!mixtures || levelsOf(corpus).wrongPhones < DETECTOR_MISTAKES || speakersOf(corpus).length < DETECTOR_SPEAKERS) {
    return undefined;
  }
  const [training, heldOut] = holdOut(observed, 1 / DETECTOR_SPEAKERS, ({ utterance }) => utterance);
  const progress = bench.report("Maximum-F1 training", MAX_F1_DEFAULTS.iterations + 1);
  const { best, history } = await trainDetector(
    bench.backend,
    mixtures,
    segmentsOf(bench.backend.signal, model, training),
    segmentsOf(bench.backend.signal, model, heldOut),
    MAX_F1_DEFAULTS,
    { onIteration: (state) => progress.advance(1, `F1 ${state.history.at(-1)?.heldOut?.f1.toFixed(3)}`) },
  );
  progress.finish();
  const wins = (history[best.iteration].heldOut?.f1 ?? 0) > thresholdsF1(training, heldOut);
  return wins ? withDetector(bench, model, best, heldOut) : undefined;
}

async function adaptVerdicts(
  bench: Workbench,
  model: Model,
  corpus: readonly TrainingUtterance[],
): Promise<Adaptation> {
  const levels = levelsOf(corpus);
  if (levels.phones + levels.words + levels.utterances === 0) {
    throw new WebgopError(
      "bad-labels",
      "The labels rate no phone, word or utterance of the speakers to fit on. Add ratings.",
    );
  }
  const level = verdictLevel(levels);
  const verdicts = level ? ` and, to the ${level} ratings, the thresholds` : "";
  if (model.scorer) {
    const scorer = await tuneScorer(bench, model, model.scorer, corpus, SCORER_ADAPTATION);
    return { model: { ...model, scorer }, fitted: `the scorer${verdicts}` };
  }

  const { method, thresholds: own } = model.calibration ?? uncalibrated(model.phones.length);
  const observed = await listenToRated(bench, model, corpus, [method]);
  const fit = (some: Observed[]): number[] => movedThresholds(own.normal, trialsOf(some, method));
  const thresholdsF1 = (training: Observed[], heldOut: Observed[]): number =>
    detectionAt(trialsOf(heldOut, method), fit(training)).f1;
  const detected = await tryDetector(bench, model, observed, thresholdsF1);
  if (detected)
    return { model: detected, fitted: "the scores, and by maximum-F1 training the Gaussians and thresholds" };
  const adapted = await recalibrate(bench, model, method, observed, level === "phone" ? fit(observed) : undefined);
  return { model: adapted, fitted: `the scores${verdicts}` };
}

/** Fits a model to a corpus's raters, in the way that the model and the labels allow. */
export async function adaptModel(
  bench: Workbench,
  model: Model,
  corpus: readonly TrainingUtterance[],
): Promise<Adaptation> {
  const adapted = await adaptVerdicts(bench, model, corpus);
  const delivery = await tuneDelivery(bench, model, corpus);
  return delivery ? { ...adapted, model: { ...adapted.model, delivery } } : adapted;
}
