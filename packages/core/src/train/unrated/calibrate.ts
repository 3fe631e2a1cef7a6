import type { Backend } from "../../compute/backend.ts";
import { WebgopError } from "../../errors.ts";
import { resolveMethods } from "../../gop/methods.ts";
import { sum } from "../../math/numeric.ts";
import { Random } from "../../math/random.ts";
import type { Model } from "../../model/model.ts";
import { uncalibrated } from "../../rating/calibration.ts";
import type { Confusion } from "../../text/pack.ts";
import { holdOut } from "../adapt/adapt.ts";
import { fitUtteranceScores } from "../calibration.ts";
import type { Reporter, TrainingUtterance } from "../corpus.ts";
import { estimateBigram } from "../hmm-estimation.ts";
import { trainIdentifier } from "../identifier.ts";
import { type Observed, observeCorpus, withNativeMoments } from "../observations.ts";
import { addSounds, confuseSound, plantFaults, substituteSound } from "../planted-faults.ts";
import { type EditedUtterance, type Excerpt, withWrongPrompts } from "../prompt-edits.ts";
import { type Figures, figuresOf, fitVerdicts, type Verdicts } from "./verdicts.ts";

export interface CalibrationOptions {
  /** The share of correct words that may be flagged at normal strictness. */
  falseAlarms: number;
  /** Without it, the one of `CANDIDATES` that catches most. */
  method?: string;
  confusions?: Confusion[];
  seed: number;
}

export interface Calibrated {
  model: Model;
  /** On speakers who were held out of a trial fit. Absent if the corpus has only one. */
  trial?: { before: Figures; after: Figures };
}

const CANDIDATES = ["rival", "kaldi", "posterior", "senone", "senone-prior"];
/** The chance that a word gets a fault. */
const FAULT_SHARE = 0.25;
const CONFUSED_SHARE = 0.6;
const HELD_OUT = 0.25;
/** A threshold rests on at least this many flagged words. */
const FEWEST_ALARMS = 10;
/** With more of the words missing from the audio than this, the transcripts or the model are wrong. */
const MOST_MISSING = 0.25;
/** Naming a wrong sound costs more trust than doubting a word. */
const MOST_FALSE_NAMES = 0.02;

const wordCount = (corpus: readonly TrainingUtterance[]): number => sum(corpus.map(({ words }) => words.length));

function checkSize(corpus: readonly TrainingUtterance[], falseAlarms: number): void {
  const [words, needed] = [wordCount(corpus), Math.ceil(FEWEST_ALARMS / falseAlarms)];
  if (words >= needed) return;
  throw new WebgopError(
    "training-failed",
    `The corpus has ${words} words, and a false-alarm rate of ${falseAlarms} takes at least ${needed}. Add recordings: 20 minutes by several speakers is a good amount.`,
  );
}

function checkHeard(corpus: readonly TrainingUtterance[], heard: readonly Observed[], { name }: Model): void {
  const found = sum(heard.map(({ observation }) => new Set(observation.phones.map(({ node }) => node.word)).size));
  if (found >= (1 - MOST_MISSING) * wordCount(corpus)) return;
  throw new WebgopError(
    "training-failed",
    `"${name}" found only ${found} of the corpus's ${wordCount(corpus)} words in the audio. Check that the transcripts are these recordings', and that the model is of their language.`,
  );
}

/** Whole recordings, since a Kaldi model's features depend on all of one. */
function excerptOf({ utterance, observation }: Observed): Excerpt {
  const chosen = new Map(observation.phones.map(({ node }) => [node.word, node.pronunciation]));
  return { ...utterance, spoken: utterance.words.map(({ pronunciations }, w) => pronunciations[chosen.get(w) ?? 0]) };
}

/**
 * Fits verdicts, scores and `said` with no raters. The speech is taken to be correct, and editing its prompts makes
 * mistakes whose place is known.
 */
export async function calibrateModel(
  backend: Backend,
  start: Model,
  corpus: readonly TrainingUtterance[],
  { falseAlarms, method, confusions, seed }: CalibrationOptions,
  report: Reporter,
): Promise<Calibrated> {
  checkSize(corpus, falseAlarms);
  const { phones } = start;
  const model = { ...start, identifier: undefined };
  const before = model.calibration ?? uncalibrated(phones.length);
  const available = resolveMethods("all", model);
  const candidates = method ? resolveMethods([method], model) : CANDIDATES.filter((name) => available.includes(name));
  const hasRivals = available.includes("rival");
  const methods = [...new Set([...candidates, before.method, ...(hasRivals ? ["rival"] : [])])];
  async function listen(stage: string, some: readonly EditedUtterance[]): Promise<Observed<EditedUtterance>[]> {
    const progress = report(stage, some.length);
    const observed = await observeCorpus(backend, model, some, methods, (count) => progress.advance(count));
    progress.finish();
    return observed;
  }

  const plain = await listen("Listening", corpus);
  checkHeard(corpus, plain, model);
  const random = new Random(seed);
  const excerpts = plain.map(excerptOf);
  const planted = (change: typeof addSounds, share = FAULT_SHARE): EditedUtterance[] =>
    excerpts.flatMap((excerpt) => plantFaults(excerpt, change, share, phones, random));
  // Thresholds spend their false alarms where the planted faults are, so those should be the ones that learners make.
  const swaps = [...planted(substituteSound), ...(confusions ? planted(confuseSound(confusions), CONFUSED_SHARE) : [])];
  const additions = planted(addSounds);
  const edited = await listen("Listening with edited prompts", [
    ...swaps,
    ...additions,
    ...withWrongPrompts(excerpts, 0.3, random),
  ]);
  const swapped = new Set(swaps);
  const examples = [...plain, ...edited.filter(({ utterance }) => swapped.has(utterance))];

  const best = (some: typeof examples): Verdicts =>
    candidates
      .map((name) => fitVerdicts(some, name, phones.length, falseAlarms))
      .map((verdicts) => ({ verdicts, caught: figuresOf(verdicts, some).caught }))
      .reduce((a, b) => (b.caught > a.caught ? b : a)).verdicts;
  const [fitting, heldOut] = holdOut(examples, HELD_OUT, ({ utterance }) => utterance);
  const trial =
    heldOut.length > 0 ? { before: figuresOf(before, heldOut), after: figuresOf(best(fitting), heldOut) } : undefined;
  const verdicts = best(examples);
  const mismatched = edited.filter(({ utterance }) => utterance.edit?.kind === "wrong");
  const naming = { falseAlarms: Math.min(falseAlarms, MOST_FALSE_NAMES), confusions, seed };
  const fitted: Model = {
    ...model,
    calibration: { ...verdicts, utterance: fitUtteranceScores(verdicts, model, plain, mismatched) },
    identifier: hasRivals ? await trainIdentifier(backend, [...plain, ...edited], phones, naming) : undefined,
    bigram:
      model.bigram ??
      estimateBigram(
        plain.map(({ observation }) => observation),
        phones.length,
      ),
  };
  if (fitted.nativeMoments) return { model: fitted, trial };
  const { nativeMoments } = await withNativeMoments(backend, model, corpus);
  return { model: { ...fitted, nativeMoments }, trial };
}
