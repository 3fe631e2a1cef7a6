import { quantile } from "@webgop/core/math/numeric";
import type { Summary } from "./result.ts";

export function summarise(values: readonly number[]): Summary {
  const sorted = values.toSorted((a, b) => a - b);
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share));
  return { median, low, high, samples: values.length };
}

/** Makes `count` calls, and resolves when the last has finished. */
export type Run = (count: number) => Promise<void>;

export interface Clock {
  now(): number;
  sleep(ms: number): Promise<unknown>;
}

export const REAL_CLOCK: Clock = {
  now: () => performance.now(),
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
};

/** A run that is warm, with how many calls fill one turn and about how long each takes. */
export interface Warm {
  run: Run;
  count: number;
  ms: number;
}

const MOST_ROUNDS = 7;
const FEWEST_ROUNDS = 3;
const WARM_UP_TURNS = 3;
/** Bounds what a GPU is asked to queue. */
const MOST_CALLS = 2000;
/** Slow calls may take this many budgets in all before rounds are dropped. */
const OVERRUN = 8;
/** A browser's clock moves in steps, so a short turn may read as no time at all. */
const TICK_MS = 0.005;

export class Stopwatch {
  private readonly turnMs: number;

  /** Each run gets about `budgetMs`. `restMs` before a turn lets the threads of the last one stop spinning. */
  constructor(
    private readonly budgetMs: number,
    private readonly restMs = 0,
    private readonly clock = REAL_CLOCK,
  ) {
    this.turnMs = budgetMs / (MOST_ROUNDS + WARM_UP_TURNS);
  }

  /** Runs until the compilers have had time to optimise, and finds how many calls make a turn. */
  async warmUp(run: Run): Promise<Warm> {
    let [count, spent] = [1, 0];
    for (;;) {
      const ms = await this.time(run, count);
      spent += ms * count;
      count = Math.max(1, Math.min(MOST_CALLS, 8 * count, Math.round(this.turnMs / ms)));
      if (spent >= WARM_UP_TURNS * this.turnMs) return { run, count, ms };
    }
  }

  /** Milliseconds a call. The runs take turns, each round starting with the next, so that drift falls on all alike. */
  async race(runs: Warm[]): Promise<Summary[]> {
    const roundMs = runs.reduce((total, { count, ms }) => total + count * ms, 0);
    const affordable = Math.floor((OVERRUN * this.budgetMs) / roundMs);
    const rounds = Math.max(FEWEST_ROUNDS, Math.min(MOST_ROUNDS, affordable));
    const samples = runs.map((): number[] => []);
    for (let round = 0; round < rounds; round++) {
      for (let place = 0; place < runs.length; place++) {
        const i = (round + place) % runs.length;
        const { run, count } = runs[i];
        if (runs.length > 1 && this.restMs > 0) await this.clock.sleep(this.restMs);
        samples[i].push(await this.time(run, count));
      }
    }
    return samples.map(summarise);
  }

  private async time(run: Run, count: number): Promise<number> {
    const start = this.clock.now();
    await run(count);
    return Math.max(TICK_MS, this.clock.now() - start) / count;
  }
}
