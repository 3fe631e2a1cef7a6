/** What a case is, and how its results are judged. Free of Node and of any test runner, so that a page can use it. */
import { isLogZero, type Kernels, type Scope, type Tensor } from "@webgop/core/compute/backend";
import type { Random } from "@webgop/core/math/random";

/** A value passes within `absolute + relative · |expected|`. */
export interface Tolerance {
  absolute: number;
  relative: number;
}

export const EXACT: Tolerance = { absolute: 0, relative: 0 };

export interface Case {
  kernel: keyof Kernels;
  name: string;
  /** For all the outputs, or for each. */
  tolerance: Tolerance | Tolerance[];
  /** Uploads the inputs, and returns the call to check or to time. */
  prepare(scope: Scope, random: Random): () => Tensor[];
}

export function randomTensor(
  scope: Scope,
  rows: number,
  cols: number,
  draw: (row: number, col: number) => number,
): Tensor {
  const data = new Float32Array(rows * cols).map((_, i) => draw(Math.floor(i / cols), i % cols));
  return scope.upload(data, rows, cols);
}

export function noise(scope: Scope, random: Random, rows: number, cols: number, scale = 1, centre = 0): Tensor {
  return randomTensor(scope, rows, cols, () => centre + random.uniform(-scale, scale));
}

/** Describes the first value out of tolerance, if there is one. */
export function findMismatch(
  actual: Float32Array,
  expected: Float32Array,
  { absolute, relative }: Tolerance,
): string | undefined {
  if (actual.length !== expected.length) return `${actual.length} values, not ${expected.length}`;
  const index = expected.findIndex((want, i) =>
    isLogZero(want)
      ? !(isLogZero(actual[i]) && Number.isFinite(actual[i]))
      : !(Math.abs(actual[i] - want) <= absolute + relative * Math.abs(want)),
  );
  return index < 0 ? undefined : `value ${index} is ${actual[index]}, not ${expected[index]}`;
}
