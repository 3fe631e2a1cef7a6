import { expect, test } from "vitest";
import { LEAST_SUBMIT_WORK, SubmitBudget } from "../src/webgpu/device/budget.ts";

const G = 1e9;

test.each([
  ["starts as it is given", [], 2 * G],
  ["is what a slow device does in its time", [[4 * G, 1000]], 0.4 * G],
  ["is what a fast device does in its time", [[4 * G, 20]], 20 * G],
  ["does not reach far past what was measured", [[G, 0]], 8 * G],
  ["has a floor", [[G, 1e6]], LEAST_SUBMIT_WORK],
  ["ignores a read that is all waiting", [[1000, 500]], 2 * G],
  ["outlasts a busy host", [[4 * G, 20], ...Array(7).fill([4 * G, 1000])], 20 * G],
  ["follows a device that stays slow", [[4 * G, 20], ...Array(8).fill([4 * G, 1000])], 0.4 * G],
])("the budget of a submit %s", (_, reads, expected) => {
  const budget = new SubmitBudget(100, 2 * G);
  for (const [work, milliseconds] of reads) budget.observe(work, milliseconds);
  expect(budget.work).toBeCloseTo(expected);
});
