import fc from "fast-check";
import { expect, test } from "vitest";
import { bestF1, detection, pearson } from "../../src/evaluate/statistics.ts";

test("pearson matches a case worked by hand, at any offset", () => {
  // Deviations (-2 -1 0 1 2) and (-1 -2 1 0 2): 8 / sqrt(10 × 10).
  for (const offset of [0, 1e9]) {
    expect(
      pearson(
        [1, 2, 3, 4, 5].map((x) => x + offset),
        [2, 1, 4, 3, 5],
      ),
    ).toBeCloseTo(0.8, 12);
  }
});

test("pearson is 0 where it is undefined", () => {
  expect([pearson([], []), pearson([1], [2]), pearson([0.1, 0.1, 0.1], [1, 2, 3])]).toEqual([0, 0, 0]);
});

test("detection counts hits, false alarms and misses", () => {
  const found = detection([true, true, true, false, false], [true, false, false, true, false]);
  expect(found).toEqual({ precision: 1 / 3, recall: 1 / 2, f1: 0.4 });
  expect(detection([false], [false])).toEqual({ precision: 0, recall: 0, f1: 0 });
});

test("bestF1 equals a search of every threshold, ties included, and its threshold gives its figures", () => {
  const items = fc.array(fc.tuple(fc.integer({ min: -4, max: 4 }), fc.boolean()), { maxLength: 30 });
  const property = fc.property(items, (pairs) => {
    const scores = pairs.map(([score]) => score);
    const truth = pairs.map(([, wrong]) => wrong);
    const at = (limit) =>
      detection(
        scores.map((score) => score < limit),
        truth,
      );
    const { threshold, ...best } = bestF1(scores, truth);
    expect(best.f1).toBe(Math.max(0, ...scores.map((score) => at(score + 0.1).f1)));
    expect(at(threshold)).toEqual(best);
  });
  fc.assert(property, { seed: 1 });
});
