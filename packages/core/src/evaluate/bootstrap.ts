import { quantile } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import type { Sums } from "./statistics.ts";

const RESAMPLES = 1000;
/** Resampling fewer speakers says nothing about the spread. */
export const FEWEST_SPEAKERS = 5;
/** More speakers than this are dealt into as many bundles, which have the same spread and bound the time. */
const MOST_BUNDLES = 500;

export type Interval = [low: number, high: number];

/** Percentile bootstrap over speakers, for statistics of sums. Every statistic sees the same resamples. */
export class Bootstrap {
  private readonly bundles: number;
  private readonly draws: Uint16Array;

  constructor(speakers: number, seed: number) {
    const random = new Random(seed);
    this.bundles = Math.min(speakers, MOST_BUNDLES);
    this.draws = new Uint16Array(RESAMPLES * this.bundles).map(() => random.integer(this.bundles));
  }

  /** The 95% interval; null with too few speakers, or if most resamples leave the statistic undefined. */
  interval(bySpeaker: readonly Sums[], statistic: (sums: Sums) => number | null): Interval | null {
    if (bySpeaker.filter((sums) => sums[0] > 0).length < FEWEST_SPEAKERS) return null;
    const { bundles, draws } = this;
    const width = bySpeaker[0].length;
    const table = new Float64Array(bundles * width);
    for (const [speaker, sums] of bySpeaker.entries()) {
      for (let k = 0; k < width; k++) table[(speaker % bundles) * width + k] += sums[k];
    }
    const values: number[] = [];
    const total = new Float64Array(width);
    for (let start = 0; start < draws.length; start += bundles) {
      total.fill(0);
      for (let i = start; i < start + bundles; i++) {
        for (let k = 0, at = draws[i] * width; k < width; k++) total[k] += table[at + k];
      }
      const value = statistic(total);
      if (value !== null) values.push(value);
    }
    if (values.length < RESAMPLES / 2) return null;
    values.sort((a, b) => a - b);
    return [quantile(values, 0.025), quantile(values, 0.975)];
  }
}
