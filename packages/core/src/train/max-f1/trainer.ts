import type { Gmm } from "../../acoustic/gmm.ts";
import type { Backend } from "../../compute/backend.ts";
import { poolWords } from "../../gop/witt-class.ts";
import { average } from "../../math/numeric.ts";
import type { Model } from "../../model/model.ts";
import { accumulate, between, reestimate, UPDATES } from "./baum-welch.ts";
import { type DetectionFigures, detectionAt, smoothF1, THETA, type Trial } from "./criterion.ts";
import { type PhoneMixtures, rivalPosteriors } from "./passes.ts";
import type { SegmentSet } from "./segments.ts";
import { FEWEST_MISTAKES, type Search, searchThresholds } from "./thresholds.ts";

export interface MaxF1Options {
  iterations: number;
  /** Stops after this many iterations with no better F1 on the held-out speakers. */
  patience: number;
  /** How the thresholds are fitted again after each update. "none" keeps the first ones. */
  search: Search | "none";
  theta: number;
  fewestMistakes: number;
  update: keyof typeof UPDATES;
  /** See `poolWords`. The default is the one with the best F1 before the first update. */
  wordShare?: number;
}

/** Chosen on held-out training speakers of speechocean762. */
export const MAX_F1_DEFAULTS: MaxF1Options = {
  iterations: 20,
  patience: 5,
  search: "true",
  theta: THETA,
  fewestMistakes: FEWEST_MISTAKES,
  update: "damped",
};

/** See `accumulate`. */
const PRUNE = 0.5;
/** No more, so that a word's phones can still be told apart. */
const WORD_SHARES = [0, 0.25, 0.5, 0.75];
const MOST_HALVINGS = 6;

export interface Figures extends DetectionFigures {
  /** The smooth F1. */
  objective: number;
  /** Huang eq. 28: the expected phone's mean posterior. */
  mbr: number;
}

export interface Iteration {
  training: Figures;
  heldOut?: Figures;
}

export interface Detector {
  /** The number of updates that made it. */
  iteration: number;
  gmm: Gmm;
  wordShare: number;
  /** By phone. */
  thresholds: number[];
}

/** All that a checkpoint needs. */
export interface MaxF1State {
  history: Iteration[];
  latest: Detector;
  /** By F1 on the held-out speakers; with none, the latest. */
  best: Detector;
  /** Where the next update leads, and how much of the way is taken. */
  target: Gmm;
  step: number;
}

export interface MaxF1Hooks {
  resume?: MaxF1State;
  /** After each iteration, the first being the model as it came. */
  onIteration?(state: MaxF1State): void | Promise<void>;
}

interface Heard {
  logPosteriors: Float64Array[];
  mbr: number;
  /** The segments', then the omitted phones'. */
  trials(wordShare: number): Trial[];
}

export async function hear(
  backend: Backend,
  mixtures: PhoneMixtures,
  { segments, omitted }: SegmentSet,
): Promise<Heard> {
  const logPosteriors = await rivalPosteriors(backend, mixtures, segments);
  const own = Float64Array.from(segments, ({ rivals, phone }, s) => logPosteriors[s][rivals.indexOf(phone)]);
  const values = own.map((value, s) => value / segments[s].features.rows);
  const trials = (wordShare: number): Trial[] => {
    const pooled = poolWords(values, segments, wordShare);
    return segments.map(({ phone, wrong }, s) => ({ phone, wrong, value: pooled[s] })).concat(omitted);
  };
  return { logPosteriors, trials, mbr: average(own.map(Math.exp)) };
}

type Decision = Pick<Detector, "wordShare" | "thresholds">;

export function figuresOf(heard: Heard, { wordShare, thresholds }: Decision, theta: number): Figures {
  const trials = heard.trials(wordShare);
  return { ...detectionAt(trials, thresholds), objective: smoothF1(trials, thresholds, theta).f1, mbr: heard.mbr };
}

/** The smooth F1's gradient by each segment's own value, before pooling. */
export function gradientOf(
  heard: Heard,
  { segments }: SegmentSet,
  { wordShare, thresholds }: Decision,
  theta: number,
): Float64Array {
  return poolWords(smoothF1(heard.trials(wordShare), thresholds, theta).gradient, segments, wordShare);
}

function decide(heard: Heard, phones: number, options: MaxF1Options, previous?: Decision): Decision {
  if (previous && options.search === "none") return previous;
  const search = options.search === "none" ? "smooth" : options.search;
  const given = previous?.wordShare ?? options.wordShare;
  const candidates = (given === undefined ? WORD_SHARES : [given]).map((wordShare) => {
    const trials = heard.trials(wordShare);
    const thresholds = searchThresholds(trials, phones, { ...options, search }).values;
    return { wordShare, thresholds, f1: detectionAt(trials, thresholds).f1 };
  });
  return candidates.reduce((best, candidate) => (candidate.f1 > best.f1 ? candidate : best));
}

function isFinished({ latest, best }: MaxF1State, { iterations, patience }: MaxF1Options): boolean {
  return latest.iteration >= iterations || latest.iteration - best.iteration >= patience;
}

/** Huang's training: thresholds and an extended Baum-Welch step in turn. */
export async function trainDetector(
  backend: Backend,
  { gmm: start, pdfOffsets }: PhoneMixtures,
  training: SegmentSet,
  heldOut: SegmentSet | undefined,
  options: MaxF1Options,
  { resume, onIteration }: MaxF1Hooks = {},
): Promise<MaxF1State> {
  const { theta } = options;
  /** Extended Baum-Welch does not promise a rise, so a step that lowers the objective is halved, from then on. */
  const advance = async (from?: MaxF1State): Promise<{ gmm: Gmm; heard: Heard; step: number }> => {
    for (let step = from?.step ?? 1, halvings = 0; ; step /= 2, halvings++) {
      const gmm = from ? between(from.latest.gmm, from.target, step) : start;
      const heard = await hear(backend, { gmm, pdfOffsets }, training);
      const fell =
        from && figuresOf(heard, from.latest, theta).objective < from.history[from.latest.iteration].training.objective;
      if (!fell || halvings === MOST_HALVINGS) return { gmm, heard, step };
    }
  };

  let state = resume;
  while (!state || !isFinished(state, options)) {
    const history: Iteration[] = state?.history ?? [];
    const { gmm, heard, step } = await advance(state);
    const mixtures = { gmm, pdfOffsets };
    const { wordShare, thresholds }: Decision = decide(heard, pdfOffsets.length - 1, options, state?.latest);
    const latest: Detector = { iteration: history.length, gmm, wordShare, thresholds };
    const figures: Iteration = {
      training: figuresOf(heard, latest, theta),
      heldOut: heldOut && figuresOf(await hear(backend, mixtures, heldOut), latest, theta),
    };
    const record = state && history[state.best.iteration].heldOut;
    const best: Detector = state && record && Number(figures.heldOut?.f1) <= record.f1 ? state.best : latest;
    state = { history: [...history, figures], latest, best, target: gmm, step };
    if (!isFinished(state, options)) {
      const gradient = gradientOf(heard, training, latest, theta);
      const statistics = await accumulate(backend, mixtures, training.segments, heard.logPosteriors, gradient, PRUNE);
      state.target = reestimate(gmm, statistics, UPDATES[options.update]);
    }
    await onIteration?.(state);
  }
  return state;
}

/** The Gaussians that `witt-class` reads, if the model has any. */
export function detectorMixtures({ acoustic, detector, pdfOffsets }: Model): PhoneMixtures | undefined {
  if (acoustic.kind !== "gmm") return undefined;
  const { means, variances } = detector ?? acoustic;
  return { gmm: { ...acoustic, means, variances }, pdfOffsets };
}
