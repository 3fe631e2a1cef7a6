/** Schemas and checks for the numbers that a model stores, so that no kernel is ever handed a NaN or a bad index. */
import * as v from "valibot";
import type { Linear } from "./layers.ts";

function allFinite(values: Float32Array): boolean {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return Number.isFinite(sum);
}

export const number = v.pipe(v.number(), v.finite());
export const numbers = v.array(number);
export const whole = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
export const floats = v.custom<Float32Array>(
  (x) => x instanceof Float32Array && allFinite(x),
  "expected finite numbers",
);
export const integers = v.custom<Int32Array>((x) => x instanceof Int32Array, "expected whole numbers");
export const matrix = v.pipe(
  v.object({ rows: whole(1, 2 ** 20), cols: whole(1, 2 ** 20), data: floats }),
  v.check(({ rows, cols, data }) => data.length === rows * cols, "a matrix has the wrong size"),
);
export const layers = v.array(
  v.pipe(
    v.object({ weights: matrix, bias: floats }),
    v.check(({ weights, bias }) => bias.length === weights.cols, "a bias has the wrong size"),
  ),
);

export function demand(holds: boolean, part: string): void {
  if (!holds) throw new Error(`its ${part} do not fit the rest of it`);
}

export function isPartition(offsets: Int32Array, runs: number, total: number): boolean {
  const rising = offsets.every((offset, i) => (i === 0 ? offset === 0 : offset > offsets[i - 1]));
  return rising && offsets.length === runs + 1 && offsets[runs] === total;
}

export function hasShapes(layers: Linear[], shapes: [number, number][]): boolean {
  return (
    layers.length === shapes.length &&
    layers.every(({ weights }, i) => weights.rows === shapes[i][0] && weights.cols === shapes[i][1])
  );
}
