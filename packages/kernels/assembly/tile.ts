/** The inner loops of a matmul. A tile is 4 rows of 8 sums, held in registers and stored row by row. */
import { at, multiplyAdd, splat } from "./simd";

/**
 * One panel times `count` strips, into the tiles at `c`. V8 moves a block's loads to its top, so a larger
 * tile, or unrolling by hand, spills registers and halves the speed.
 */
export function multiplyPanel(c: usize, strips: usize, panel: usize, count: i32, depth: i32, resume: bool): void {
  const end = at(panel, depth * 8);
  for (let strip = 0; strip < count; strip++, c += 128) {
    let c0 = splat(0);
    let c1 = c0;
    let c2 = c0;
    let c3 = c0;
    let c4 = c0;
    let c5 = c0;
    let c6 = c0;
    let c7 = c0;
    if (resume) {
      c0 = v128.load(c);
      c1 = v128.load(c, 16);
      c2 = v128.load(c, 32);
      c3 = v128.load(c, 48);
      c4 = v128.load(c, 64);
      c5 = v128.load(c, 80);
      c6 = v128.load(c, 96);
      c7 = v128.load(c, 112);
    }
    let a = at(strips, strip * depth * 4);
    let b = panel;
    do {
      const left = v128.load(b);
      const right = v128.load(b, 16);
      const a0 = v128.load32_splat(a);
      const a1 = v128.load32_splat(a, 4);
      const a2 = v128.load32_splat(a, 8);
      const a3 = v128.load32_splat(a, 12);
      c0 = multiplyAdd(a0, left, c0);
      c1 = multiplyAdd(a0, right, c1);
      c2 = multiplyAdd(a1, left, c2);
      c3 = multiplyAdd(a1, right, c3);
      c4 = multiplyAdd(a2, left, c4);
      c5 = multiplyAdd(a2, right, c5);
      c6 = multiplyAdd(a3, left, c6);
      c7 = multiplyAdd(a3, right, c7);
      a += 16;
      b += 32;
    } while (b !== end);
    v128.store(c, c0);
    v128.store(c, c1, 16);
    v128.store(c, c2, 32);
    v128.store(c, c3, 48);
    v128.store(c, c4, 64);
    v128.store(c, c5, 80);
    v128.store(c, c6, 96);
    v128.store(c, c7, 112);
  }
}

/** Adds two products to each lane. */
// @inline
function dotAdd(a: v128, b: v128, c: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(a, b), c);
}

/** Scales one row of a tile back to f32. */
// @inline
function storeScaled(c: usize, left: v128, right: v128, rowStep: usize, columnSteps: usize, resume: bool): void {
  const step = v128.load32_splat(rowStep);
  left = f32x4.mul(f32x4.convert_i32x4_s(left), step);
  right = f32x4.mul(f32x4.convert_i32x4_s(right), step);
  v128.store(c, multiplyAdd(left, v128.load(columnSteps), resume ? v128.load(c) : splat(0)));
  v128.store(c, multiplyAdd(right, v128.load(columnSteps, 16), resume ? v128.load(c, 16) : splat(0)), 16);
}

/** As `multiplyPanel`, for quantised blocks of `pairs` lines and their steps. */
export function multiplyQuantised(c: usize, strips: usize, panel: usize, count: i32, pairs: i32, resume: bool): void {
  const end = at(panel, pairs * 8);
  let a = strips;
  for (let strip = 0; strip < count; strip++, c += 128, a += 16) {
    let c0 = splat(0);
    let c1 = c0;
    let c2 = c0;
    let c3 = c0;
    let c4 = c0;
    let c5 = c0;
    let c6 = c0;
    let c7 = c0;
    let b = panel;
    do {
      const left = v128.load(b);
      const right = v128.load(b, 16);
      const a0 = v128.load32_splat(a);
      const a1 = v128.load32_splat(a, 4);
      const a2 = v128.load32_splat(a, 8);
      const a3 = v128.load32_splat(a, 12);
      c0 = dotAdd(a0, left, c0);
      c1 = dotAdd(a0, right, c1);
      c2 = dotAdd(a1, left, c2);
      c3 = dotAdd(a1, right, c3);
      c4 = dotAdd(a2, left, c4);
      c5 = dotAdd(a2, right, c5);
      c6 = dotAdd(a3, left, c6);
      c7 = dotAdd(a3, right, c7);
      a += 16;
      b += 32;
    } while (b !== end);
    storeScaled(c, c0, c1, a, end, resume);
    storeScaled(c + 32, c2, c3, a + 4, end, resume);
    storeScaled(c + 64, c4, c5, a + 8, end, resume);
    storeScaled(c + 96, c6, c7, a + 12, end, resume);
  }
}
