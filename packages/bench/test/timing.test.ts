import { expect, test } from "vitest";
import { Stopwatch, summarise } from "../src/timing.ts";

/** A clock that moves only when told, and runs that tell it. */
function simulation(budgetMs, restMs = 0) {
  let time = 0;
  const turns = [];
  const clock = { now: () => time, sleep: async (ms) => (time += ms) };
  const runOf = (name, cost) => async (count) => {
    turns.push(name);
    for (let i = 0; i < count; i++) time += cost(time);
  };
  const stopwatch = new Stopwatch(budgetMs, restMs, clock);
  async function race(...runs) {
    const warm = [];
    for (const run of runs) warm.push(await stopwatch.warmUp(run));
    turns.length = 0;
    return stopwatch.race(warm);
  }
  return { runOf, race, turns };
}

test("the median and quartiles are NumPy's, and ignore an outlier", () => {
  expect(summarise([10, 1000, 2, 4, 3, 1])).toEqual({ low: 2.25, median: 3.5, high: 8.5, samples: 6 });
  expect(summarise([7])).toEqual({ low: 7, median: 7, high: 7, samples: 1 });
});

test("neither a slow start nor the rests count", async () => {
  const { runOf, race } = simulation(120, 15);
  const [compiled, plain] = await race(
    runOf("a", (time) => (time < 20 ? 10 : 0.5)),
    runOf("b", () => 2),
  );
  expect(compiled).toEqual({ low: 0.5, median: 0.5, high: 0.5, samples: 7 });
  expect(plain.median).toBe(2);
});

test("turns rotate, so a machine that slows down leaves the ratio alone", async () => {
  const { runOf, race, turns } = simulation(120);
  const slowing = (cost) => (time) => cost * (1 + time / 300);
  const [a, b] = await race(runOf("a", slowing(1)), runOf("b", slowing(2)), runOf("c", slowing(1)));
  expect(turns.slice(0, 9).join("")).toBe("abcbcacab");
  expect(a.high / a.low).toBeGreaterThan(1.3);
  expect(Math.abs(b.median / a.median - 2)).toBeLessThan(0.15);
});

test("a slow call is made three times, and one too quick for the clock has a finite time", async () => {
  const slow = simulation(100);
  expect(await slow.race(slow.runOf("a", () => 5000))).toMatchObject([{ median: 5000, samples: 3 }]);
  const quick = simulation(100);
  expect((await quick.race(quick.runOf("a", () => 0)))[0].median).toBeGreaterThan(0);
});
