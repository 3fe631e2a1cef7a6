import { WebgopError } from "../../errors.ts";
import { operatingPoints } from "../../evaluate/statistics.ts";
import { quantile, sigmoid, sum } from "../../math/numeric.ts";
import { spreadOf } from "../calibration.ts";
import { THETA, type Trial } from "./criterion.ts";

export const SEARCHES = ["true", "smooth"] as const;
/** Huang eq. 26 and eq. 25. */
export type Search = (typeof SEARCHES)[number];

export interface ThresholdOptions {
  search: Search;
  /** The smooth search's sigmoid. */
  theta: number;
  /** A phone with fewer mistakes than this takes the shared threshold. */
  fewestMistakes: number;
  /** Unless the shared threshold flags it this often, as with a sound that the raters always forgive. */
  fewestFlagged?: number;
}

export interface Thresholds {
  /** By phone. */
  values: number[];
  /** The best single threshold for all the phones. */
  shared: number;
  /** The phones that have one of their own. */
  own: number[];
}

/** What a threshold gives on some of the trials. */
interface Candidate {
  threshold: number;
  hits: number;
  flagged: number;
}

export const FEWEST_MISTAKES = 20;
const GRID = 48;

/** Huang's θ for Huang's methods. Others get a sigmoid about as wide, for the spread of their values. */
export function thetaFor(method: string, trials: readonly Trial[]): number {
  if (method === "witt-class" || method === "witt-sum") return THETA;
  return 3 / spreadOf(trials.map(({ value }) => value).filter(Number.isFinite));
}

/** Every cut between two values. The first flags none of them. */
function cuts(trials: readonly Trial[]): Candidate[] {
  const values = Float64Array.from(trials, ({ value }) => value).sort();
  const wrong = trials.filter((trial) => trial.wrong).length;
  const points = operatingPoints(
    trials.map(({ value }) => value),
    trials.map((trial) => trial.wrong),
  ).filter(({ recall }) => recall > 0);
  return [
    { threshold: values[0] - 1e-3 * Math.max(1, Math.abs(values[0])), hits: 0, flagged: 0 },
    ...points.map(({ threshold, precision, recall }) => ({
      threshold,
      hits: recall * wrong,
      flagged: (recall * wrong) / precision,
    })),
  ];
}

/** Quantiles, closer together toward the low end where thresholds lie, and a few steps under the lowest value. */
function grid(trials: readonly Trial[], theta: number): Candidate[] {
  const values = Float64Array.from(trials, ({ value }) => value).sort();
  const under = [4, 2, 1].map((steps) => values[0] - steps / theta);
  const within = Array.from({ length: GRID + 1 }, (_, i) => quantile(values, (i / GRID) ** 3));
  return [...under, ...within].map((threshold) => {
    let [hits, flagged] = [0, 0];
    for (const { value, wrong } of trials) {
      const flag = sigmoid(theta * (threshold - value));
      flagged += flag;
      if (wrong) hits += flag;
    }
    return { threshold, hits, flagged };
  });
}

/**
 * Chooses one candidate from each list, a list at a time with the others fixed, until none improves
 * (hits + Σ hits) / (total + Σ flagged). For a ratio of sums, that is the best of all combinations.
 */
function ascend(lists: Candidate[][], hits: number, total: number): Candidate[] {
  const chosen = lists.map(([first]) => first);
  for (let improved = true; improved; ) {
    improved = false;
    for (const [i, list] of lists.entries()) {
      const others = chosen.toSpliced(i, 1);
      const otherHits = hits + sum(others.map((other) => other.hits));
      const otherTotal = total + sum(others.map((other) => other.flagged));
      const ratio = (candidate: Candidate): number => (otherHits + candidate.hits) / (otherTotal + candidate.flagged);
      for (const candidate of list) {
        if (!(ratio(candidate) > ratio(chosen[i]) + 1e-12)) continue;
        chosen[i] = candidate;
        improved = true;
      }
    }
  }
  return chosen;
}

/** The thresholds with the highest F1 over all the trials together. */
export function searchThresholds(trials: readonly Trial[], phones: number, options: ThresholdOptions): Thresholds {
  const candidates = (some: readonly Trial[]): Candidate[] =>
    options.search === "true" ? cuts(some) : grid(some, options.theta);
  const mistakes = (some: readonly Trial[]): number => some.filter(({ wrong }) => wrong).length;
  const found = trials.filter(({ value }) => value > -Infinity);
  if (found.length === 0) {
    throw new WebgopError(
      "training-failed",
      "No rated phone was found in the recordings. Check that they match their texts.",
    );
  }
  const hits = mistakes(trials) - mistakes(found);
  const total = mistakes(trials) + trials.length - found.length;
  const [{ threshold: shared }] = ascend([candidates(found)], hits, total);

  const byPhone = Array.from({ length: phones }, (): Trial[] => []);
  for (const trial of found) byPhone[trial.phone].push(trial);
  const hasEvidence = (some: Trial[]): boolean =>
    mistakes(some) >= Math.max(1, options.fewestMistakes) ||
    some.filter(({ value }) => value < shared).length >= (options.fewestFlagged ?? Infinity);
  const own = [...byPhone.keys()].filter((p) => hasEvidence(byPhone[p]));
  const flag = ({ value }: Trial): number =>
    options.search === "true" ? Number(value < shared) : sigmoid(options.theta * (shared - value));
  const rare = byPhone.filter((_, p) => !own.includes(p)).flat();
  const chosen = ascend(
    own.map((p) => candidates(byPhone[p])),
    hits + sum(rare.filter(({ wrong }) => wrong).map(flag)),
    total + sum(rare.map(flag)),
  );
  return { values: byPhone.map((_, p) => chosen[own.indexOf(p)]?.threshold ?? shared), shared, own };
}
