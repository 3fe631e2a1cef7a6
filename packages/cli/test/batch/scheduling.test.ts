import { WebgopError } from "@webgop/core/errors";
import { Dispatcher } from "@webgop/core/jobs/dispatcher";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scoreInOrder } from "../../src/batch/in-order.ts";
import { takeShard } from "../../src/batch/shard.ts";

const items = (count) =>
  Array.from({ length: count }, (_, index) => ({ id: `u${index}`, text: "", source: { path: "" } }));
const tick = () => new Promise(setImmediate);

async function collect(entries, dispatcher, onEach = () => {}) {
  const outcomes = [];
  const scoring = { capacity: dispatcher.capacity, score: (job) => dispatcher.ask(job) };
  for await (const outcome of scoreInOrder(entries, scoring, {})) onEach(outcomes.push(outcome));
  return outcomes;
}

test("whatever the lanes' speeds and crashes, each item comes once, in order, within a bounded window", async () => {
  const plan = fc.record({
    count: fc.nat(120),
    lanes: fc.integer({ min: 1, max: 4 }),
    size: fc.integer({ min: 1, max: 6 }),
    delays: fc.array(fc.nat(8), { minLength: 1 }),
    poison: fc.uniqueArray(fc.nat(120), { maxLength: 4 }),
  });
  const property = fc.asyncProperty(plan, async ({ count, lanes, size, delays, poison }) => {
    let runs = 0;
    let furthest = 0;
    const lane = {
      async run(jobs) {
        const numbers = jobs.map(({ id }) => Number(id.slice(1)));
        furthest = Math.max(furthest, ...numbers);
        expect(jobs.length).toBeLessThanOrEqual(size);
        for (let wait = delays[runs++ % delays.length]; wait > 0; wait--) await tick();
        if (numbers.some((number) => poison.includes(number))) throw new WebgopError("worker-failed", "crash");
        return jobs.map(({ id }) => ({ id }));
      },
    };
    const dispatcher = new Dispatcher(Array(lanes).fill(lane), size);
    const outcomes = await collect(items(count), dispatcher, (done) =>
      expect(furthest).toBeLessThan(done + dispatcher.capacity),
    );
    expect(outcomes.map(({ id, error }) => [id, error?.code])).toEqual(
      items(count).map(({ id }, index) => [id, poison.includes(index) ? "worker-failed" : undefined]),
    );
  });
  await fc.assert(property, { seed: 2, numRuns: 60 });
});

test("jobs that arrive together are merged", async () => {
  const sizes = [];
  const run = async (jobs) => (sizes.push(jobs.length) ? jobs : []);
  await collect(items(8), new Dispatcher([{ run }, { run }], 16));
  expect(sizes).toEqual([4, 4]);
});

test("a lane that cannot go on stops the run, and invents no error lines", async () => {
  const run = () => Promise.reject(new WebgopError("backend-unavailable", "gone"));
  await expect(collect(items(50), new Dispatcher([{ run }], 4))).rejects.toMatchObject({ code: "backend-unavailable" });
});

test("shards are a partition that keeps order and speakers, and differ by one speaker at most", () => {
  const speakers = fc.array(fc.option(fc.constantFrom(..."abcdefg"), { nil: undefined }), {
    maxLength: 60,
    size: "max",
  });
  const property = fc.property(speakers, fc.integer({ min: 1, max: 9 }), (names, count) => {
    const entries = items(names.length).map((item, index) => ({ ...item, speaker: names[index] }));
    const shards = Array.from({ length: count }, (_, index) => takeShard(entries, { index: index + 1, count }));
    expect(shards.flat().length).toBe(entries.length);
    expect(new Set(shards.flat()).size).toBe(entries.length);
    for (const shard of shards) {
      const mine = (entry) => shard.some((one) => one === entry || (one.speaker && one.speaker === entry.speaker));
      expect(shard).toEqual(entries.filter(mine));
    }
    const largest = Math.max(1, ...names.map((name) => names.filter((other) => name && other === name).length));
    const sizes = shards.map(({ length }) => length);
    expect(Math.max(...sizes) - Math.min(...sizes)).toBeLessThanOrEqual(largest);
  });
  fc.assert(property, { seed: 3 });
});
