/** The layers of networks that are too small to repay a trip to the device. */
import { at, floatAt, splat, storeFirst, vectorAt } from "../simd";

/** out = max(x · weights + bias, least), for rows × inputs and inputs × cols. It passes over x's zeros, which are most. */
export function affine(
  out: usize,
  x: usize,
  rows: i32,
  inputs: i32,
  weights: usize,
  bias: usize,
  cols: i32,
  least: f32,
  sums: usize,
): void {
  for (let row = 0; row < rows; row++) {
    for (let j = 0; j < cols; j += 4) v128.store(at(sums, j), vectorAt(bias, j));
    for (let i = 0; i < inputs; i++) {
      const value = floatAt(x, row * inputs + i);
      if (value === 0) continue;
      const line = at(weights, i * cols);
      for (let j = 0; j < cols; j += 4) {
        v128.store(at(sums, j), f32x4.add(vectorAt(sums, j), f32x4.mul(splat(value), vectorAt(line, j))));
      }
    }
    for (let j = 0; j < cols; j += 4) {
      storeFirst(at(out, row * cols + j), f32x4.pmax(vectorAt(sums, j), splat(least)), cols - j);
    }
  }
}
