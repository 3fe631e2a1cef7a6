import fc from "fast-check";
import { expect, test } from "vitest";
import { measureLevels } from "../../src/audio/levels.ts";
import { findSteady } from "../../src/audio/steady.ts";
import { findScenes } from "../../src/features/scenes.ts";
import { Random } from "../../src/math/random.ts";
import { restoreTime, restoreWords, samplesWithout } from "../../src/pipeline/excerpt.ts";
import { join, RATE, signal, white } from "../audio/signals.ts";

test("each sample of an excerpt is restored to the time that it had", () => {
  const rate = 100;
  const clock = Float32Array.from({ length: 200 }, (_, i) => i);
  const property = fc.property(fc.uniqueArray(fc.nat(200), { maxLength: 8 }), (places) => {
    const edges = places.toSorted((a, b) => a - b).map((place) => place / rate);
    const spans = Array.from({ length: edges.length >> 1 }, (_, i) => ({ start: edges[2 * i], end: edges[2 * i + 1] }));
    for (const [i, was] of samplesWithout(clock, rate, spans).entries()) {
      expect(spans.some(({ start, end }) => start <= was / rate && was / rate < end)).toBe(false);
      expect(restoreTime(i / rate, "start", spans)).toBeCloseTo(was / rate, 6);
      expect(restoreTime((i + 1) / rate, "end", spans)).toBeCloseTo((was + 1) / rate, 6);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

test("no phone is stretched over an aside, and a word only if it was broken well inside", () => {
  const word = (...edges) => {
    const phones = edges.slice(1).map((end, i) => ({ start: edges[i], end }));
    return { start: edges[0], end: edges.at(-1), syllables: [], phones };
  };
  const restored = (start) => restoreWords([word(0, 0.4, 1), word(1, 1.1, 2)], [{ start, end: start + 5 }], 7);
  const times = ({ words }) => words.map(({ phones }) => phones.flatMap(({ start, end }) => [start, end]).join(" "));
  expect(times(restored(1.08))).toEqual(["0 0.4 0.4 1", "6 6.1 6.1 7"]);
  expect(restored(1.08).asides).toEqual([{ start: 1, end: 6 }]);
  expect(times(restored(0.45))).toEqual(["0 0.4 5.4 6", "6 6.1 6.1 7"]);
});

test.each([1e-4, 0.1])("hiss at a level of %f is found to within 30 ms, and syllables are not", (level) => {
  const syllables = signal(
    2,
    (time) => Math.sin(2 * Math.PI * 500 * time) * (0.4 + 0.35 * Math.cos(8 * Math.PI * time)),
  );
  const spans = findSteady(measureLevels(join(syllables, white(3, level), syllables), RATE));
  expect(spans).toHaveLength(1);
  expect(Math.max(Math.abs(spans[0].start - 200), Math.abs(spans[0].end - 500))).toBeLessThanOrEqual(3);
});

test("a scene ends where the level or the spectrum changes, and nowhere else", () => {
  const random = new Random(1);
  const scenesOf = (decibels) => {
    const at = (i) => 10 ** ((60 + decibels(Math.floor(i / 16), i % 16) + 3 * random.normal()) / 10);
    return findScenes({ rows: 900, cols: 16, data: Float32Array.from({ length: 900 * 16 }, (_, i) => at(i)) });
  };
  const near = (frame) => expect.toSatisfy((found) => Math.abs(found - frame) <= 30);
  expect(scenesOf(() => 0)).toEqual([0, 900]);
  expect(scenesOf((t) => (t < 300 ? 20 : 0))).toEqual([0, near(300), 900]);
  expect(scenesOf((t, band) => (t >= 400 && t < 600 && band >= 8 ? -30 : 0))).toEqual([0, near(400), near(600), 900]);
});
