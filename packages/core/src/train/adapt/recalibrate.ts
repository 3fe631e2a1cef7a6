import { frameSecondsOf } from "../../acoustic/families.ts";
import type { Backend } from "../../compute/backend.ts";
import { TOP } from "../../evaluate/labels.ts";
import { logit, sigmoid } from "../../math/numeric.ts";
import { Random } from "../../math/random.ts";
import type { Model } from "../../model/model.ts";
import { type Calibration, calibratedRatings, curveRating, uncalibrated } from "../../rating/calibration.ts";
import type { Pronouncer } from "../../text/prompt.ts";
import { type CurvePoint, curvePoints, fitCurves, fitUtteranceScores, spreadOf, thresholdsAt } from "../calibration.ts";
import type { Reporter, TrainingUtterance } from "../corpus.ts";
import type { Trial } from "../max-f1/criterion.ts";
import { trialsOf } from "../max-f1/trials.ts";
import { type Observed, observeCorpus } from "../observations.ts";
import { strictnessThresholds } from "../operating-points.ts";
import { withWrongPrompts } from "../prompt-edits.ts";
import { levelsOf, verdictLevel, withOwnUtteranceRatings, wordRating, wordTrials } from "./levels.ts";

/** Where a fit runs, and how it tells of its progress. */
export interface Workbench {
  backend: Backend;
  report: Reporter;
  seed: number;
  /** With it, a scorer is also tuned on the dictionary's pronunciations. */
  pronouncer?: Pronouncer;
}

/** About this many recordings are also aligned with another's text, to fit the check for a wrong prompt. */
const WRONG_PROMPTS = 250;

export async function listen<T extends TrainingUtterance>(
  { backend, report }: Workbench,
  model: Model,
  corpus: readonly T[],
  methods: readonly string[],
): Promise<Observed<T>[]> {
  const progress = report("Listening", corpus.length);
  const observed = await observeCorpus(backend, model, corpus, [...new Set(methods)], (count) =>
    progress.advance(count),
  );
  progress.finish();
  return observed;
}

/** Observes a corpus, and fills the utterance ratings that its labels lack from the model's present calibration. */
export async function listenToRated(
  bench: Workbench,
  model: Model,
  corpus: readonly TrainingUtterance[],
  methods: readonly string[],
): Promise<Observed[]> {
  const { calibration } = model;
  if (!calibration) return listen(bench, model, corpus, methods);
  return (await listen(bench, model, corpus, [...methods, calibration.method])).map(({ utterance, observation }) => {
    const ratings = calibratedRatings(calibration, observation, frameSecondsOf(model), "normal");
    const label = utterance.label && withOwnUtteranceRatings(utterance.label, ratings);
    return { utterance: { ...utterance, label }, observation };
  });
}

/** Moves all the phones' thresholds together for the other strictnesses. */
function strictnessesAround(normal: number[], all: Trial[]): Calibration["thresholds"] {
  const trials = all.filter(({ value }) => value > -Infinity);
  const spread = spreadOf(trials.map(({ value }) => value));
  const { lenient, strict } = strictnessThresholds(
    trials.map(({ phone, value }) => sigmoid((value - normal[phone]) / spread)),
    trials.map(({ wrong }) => wrong),
  );
  const moved = (margin: number): number[] => normal.map((threshold) => threshold + spread * logit(margin));
  return { lenient: moved(Math.min(0.5, lenient)), normal, strict: moved(Math.max(0.5, strict)) };
}

/** A phone takes the finest rating that the corpus has. */
function finestPoints(observed: readonly Observed[], method: string, fitted: boolean): CurvePoint[] {
  const levels = levelsOf(observed.map(({ utterance }) => utterance));
  if (levels.phones > 0 && verdictLevel(levels) !== "word") return curvePoints(observed, method);
  if (levels.words > 0)
    return curvePoints(observed, method, ({ label }, { word }) => wordRating(label?.words[word]), TOP.word);
  // An utterance's rating says too little of its phones to replace curves that were fitted to better.
  return fitted ? [] : curvePoints(observed, method, ({ label }) => label?.accuracy ?? label?.total, TOP.utterance);
}

/**
 * The model with scores and verdicts from `method`, fitted as far as the labels allow. `thresholds` are by phone, at
 * normal strictness. Without them, word ratings set the thresholds if they can, and else the model's own stay.
 */
export async function recalibrate(
  bench: Workbench,
  model: Model,
  method: string,
  observed: readonly Observed[],
  thresholds?: number[],
): Promise<Model> {
  const phoneCount = model.phones.length;
  const base = model.calibration?.method === method ? model.calibration : undefined;
  const previous = base ?? uncalibrated(phoneCount);
  const points = finestPoints(observed, method, base !== undefined);
  const curves = points.length > 0 ? fitCurves(method, phoneCount, points, base) : previous;
  const corpus = observed.map(({ utterance }) => utterance);

  let verdicts = previous.thresholds;
  if (thresholds) verdicts = strictnessesAround(thresholds, trialsOf(observed, method));
  else if (verdictLevel(levelsOf(corpus)) === "word") {
    const words = observed.flatMap((each) =>
      wordTrials(
        each,
        each.observation.phones.map(({ node, gop }) => curveRating(curves, node.phone, gop[method])),
      ),
    );
    const ratings = strictnessThresholds(
      words.map(({ value }) => value),
      words.map(({ wrong }) => wrong),
    );
    verdicts = thresholdsAt(curves, ratings);
  }

  const wrong = withWrongPrompts(corpus, Math.min(0.5, WRONG_PROMPTS / corpus.length), new Random(bench.seed));
  const mismatched = await listen(bench, model, wrong, [method]);
  const utterance = fitUtteranceScores(curves, model, observed, mismatched);
  // Everyone read the same text, so there is nothing to tell a wrong one from.
  if (mismatched.length === 0) utterance.mismatch = uncalibrated(phoneCount).utterance.mismatch;
  return { ...model, scorer: undefined, calibration: { ...curves, thresholds: verdicts, utterance } };
}
