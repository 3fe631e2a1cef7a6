/** Sample by sample, in place. `count` is rounded up to whole vectors. */
import { at, logarithm, splat, vectorAt } from "../simd";

export function logarithms(x: usize, count: i32, offset: f32, least: f32): void {
  let i = 0;
  do {
    v128.store(at(x, i), logarithm(f32x4.pmax(f32x4.add(vectorAt(x, i), splat(offset)), splat(least))));
    i += 4;
  } while (i < count);
}

export function add(x: usize, count: i32, value: f32): void {
  const vector = splat(value);
  for (let i = 0; i < count; i += 4) v128.store(at(x, i), f32x4.add(vectorAt(x, i), vector));
}

export function sum(x: usize, count: i32): f64 {
  let low = f64x2.splat(0);
  let high = low;
  for (let i = 0; i < count; i += 4) {
    low = f64x2.add(low, f64x2.promote_low_f32x4(v128.load64_zero(at(x, i))));
    high = f64x2.add(high, f64x2.promote_low_f32x4(v128.load64_zero(at(x, i), 8)));
  }
  const both = f64x2.add(low, high);
  return f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
}
