import type { Gmm } from "../../acoustic/gmm.ts";
import type { Backend } from "../../backend.ts";
import type { Model } from "../../model.ts";
import { average } from "../../numeric.ts";
import { accumulate, reestimate, type Smoothing } from "./baum-welch.ts";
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
  smoothing: Smoothing;
}

/** Chosen on held-out training speakers of speechocean762. */
export const MAX_F1_DEFAULTS: MaxF1Options = {
  iterations: 20,
  patience: 6,
  search: "true",
  theta: THETA,
  fewestMistakes: FEWEST_MISTAKES,
  smoothing: { constant: 2, inertia: 0, prior: 0 },
};

/** See `accumulate`. */
const PRUNE = 1;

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
  /** By phone. */
  thresholds: number[];
}

/** All that a checkpoint needs. */
export interface MaxF1State {
  history: Iteration[];
  /** The Gaussians of the next iteration. */
  next: Gmm;
  /** By F1 on the held-out speakers; with none, the latest. */
  best: Detector;
  thresholds: number[];
}

export interface MaxF1Hooks {
  resume?: MaxF1State;
  /** After each iteration, the first being the model as it came. */
  onIteration?(state: MaxF1State): void | Promise<void>;
}

interface Heard {
  logPosteriors: Float64Array[];
  /** The segments', then the omitted phones'. */
  trials: Trial[];
  mbr: number;
}

export async function hear(
  backend: Backend,
  mixtures: PhoneMixtures,
  { segments, omitted }: SegmentSet,
): Promise<Heard> {
  const logPosteriors = await rivalPosteriors(backend, mixtures, segments);
  const own = segments.map(({ rivals, phone }, s) => logPosteriors[s][rivals.indexOf(phone)]);
  const trials = segments.map(({ phone, wrong, features }, s) => ({ phone, wrong, value: own[s] / features.rows }));
  return { logPosteriors, trials: trials.concat(omitted), mbr: average(own.map(Math.exp)) };
}

export function figuresOf({ trials, mbr }: Heard, thresholds: number[], theta: number): Figures {
  return { ...detectionAt(trials, thresholds), objective: smoothF1(trials, thresholds, theta).f1, mbr };
}

function isFinished({ history, best }: MaxF1State, { iterations, patience }: MaxF1Options): boolean {
  return history.length > iterations || history.length - 1 - best.iteration >= patience;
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
  const { theta, search, fewestMistakes } = options;
  let state = resume;
  while (!state || !isFinished(state, options)) {
    const gmm: Gmm = state?.next ?? start;
    const mixtures = { gmm, pdfOffsets };
    const history: Iteration[] = state?.history ?? [];
    const heard = await hear(backend, mixtures, training);
    const searching = { search: search === "none" ? "smooth" : search, theta, fewestMistakes };
    const thresholds: number[] =
      state && search === "none"
        ? state.thresholds
        : searchThresholds(heard.trials, pdfOffsets.length - 1, searching).values;
    const figures: Iteration = {
      training: figuresOf(heard, thresholds, theta),
      heldOut: heldOut && figuresOf(await hear(backend, mixtures, heldOut), thresholds, theta),
    };
    const record = state && history[state.best.iteration].heldOut;
    const isBeaten = record && figures.heldOut && figures.heldOut.f1 <= record.f1;
    const best: Detector = state && isBeaten ? state.best : { iteration: history.length, gmm, thresholds };
    state = { history: [...history, figures], next: gmm, best, thresholds };
    if (!isFinished(state, options)) {
      const { gradient } = smoothF1(heard.trials, thresholds, theta);
      const statistics = await accumulate(backend, mixtures, training.segments, heard.logPosteriors, gradient, PRUNE);
      state.next = reestimate(gmm, start, statistics, options.smoothing);
    }
    await onIteration?.(state);
  }
  return state;
}

/** The Gaussians that `witt-class` reads, if the model has any. */
export function detectorMixtures({ acoustic, detector, pdfOffsets }: Model): PhoneMixtures | undefined {
  return acoustic.kind === "gmm" ? { gmm: { ...acoustic, ...detector }, pdfOffsets } : undefined;
}
