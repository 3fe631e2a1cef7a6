import { expect, test } from "vitest";
import { barPlot, linePlot } from "../src/plot/plots.ts";

const numbers = (text, pattern) => [...text.matchAll(pattern)].map((match) => Number(match[1]));
const tickAt = (text, label) => numbers(text, new RegExp(`<text x="([\\d.]+)"[^>]*"middle">${label}<`, "g"))[0];

test.each([
  [{ label: "x" }, [0.3, 4, 9.1], "4"],
  [{ label: "x", log: true }, [2, 100, 7000], "100"],
])("a point lies on its tick with the axis %j", (x, values, tick) => {
  const { text } = linePlot({ title: "t", x, y: { label: "y" } }, [
    { name: "a", points: values.map((value, i) => [value, i]) },
  ]);
  expect(numbers(text, /<circle cx="([\d.]+)"/g)[1]).toBe(tickAt(text, tick));
  const heights = numbers(text, /<circle[^>]* cy="([\d.]+)"/g);
  expect(heights[2]).toBeLessThan(heights[0]);
});

test("bars are as long as their values, and start at zero", () => {
  const { text } = barPlot({ title: "t", x: { label: "" }, categories: ["a", "b", "c"] }, [
    { name: "", values: [10, null, 30] },
  ]);
  const [short, long] = numbers(text, /<rect x="[^>]* width="([\d.]+)"/g);
  expect(long / short).toBeCloseTo(3, 2);
  expect(numbers(text, /<rect x="([\d.]+)"/g)).toEqual([tickAt(text, "0"), tickAt(text, "0")]);
});

test.each([
  [[]],
  [[[5, 5]]],
  [
    [
      [0, 1e20],
      [0, 1e20],
    ],
  ],
])("%j can be drawn", (points) => {
  expect(linePlot({ title: "t", x: { label: "x" }, y: { label: "y" } }, [{ name: "a", points }]).text).not.toMatch(
    /NaN|Infinity/,
  );
});
