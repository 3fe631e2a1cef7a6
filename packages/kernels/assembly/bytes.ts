/**
 * Products in 8 bits, by relaxed SIMD's dot product. Its 32-bit form takes as many multiplications as 16-bit operands
 * do, so sums stay in 16 bits instead. Each run of 32 values along k has a step of its own, which keeps the two norms'
 * product under 2^15: by Cauchy-Schwarz the run's sum then fits, however it wraps on the way.
 * The second operand must lie in 0 .. 127, so B is raised by 64, and each sum starts at -64 · Σa.
 * B has whole runs and whole panels.
 */
import { QUANTISED_ROW_BYTES } from "./quantise";
import { at, copy, maxAcross, multiplyAdd, splat, sumAcross } from "./simd";

export const RUN = 32;
export const BYTE_COLS = 16;
/** A run of a row of A: 16 pairs and the sums' start, each twice over to fill 32 bits, then the step. */
const ROW_RUN_BYTES: usize = 72;
/** A run of a panel: a line of 16 pairs for each two rows, then the columns' steps. */
export const PANEL_RUN_BYTES: usize = 576;

/** Rounding adds at most √32 / 2 to each, and 213.9 · 152.9 < 2^15. */
const A_NORM: f32 = 211;
const B_NORM: f32 = 150;
/** The squares of smaller values vanish. */
const LEAST_STEP: f32 = 1e-18;
const ROUNDER: f32 = 12582912;

// @inline
function stepOf(squares: v128, peak: v128, norm: f32, most: f32): v128 {
  const byPeak = f32x4.pmax(f32x4.mul(peak, splat(1 / most)), splat(LEAST_STEP));
  // A NaN in the first operand stays.
  return f32x4.pmax(f32x4.mul(f32x4.sqrt(squares), splat(1 / norm)), byPeak);
}

// @inline
function rounded(x: v128, scale: v128): v128 {
  return i32x4.sub(multiplyAdd(x, scale, splat(ROUNDER)), splat(ROUNDER));
}

// @inline
function peakOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.pmax(f32x4.pmax(f32x4.abs(a), f32x4.abs(b)), f32x4.pmax(f32x4.abs(c), f32x4.abs(d)));
}

// @inline
function squaresOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return multiplyAdd(a, a, multiplyAdd(b, b, multiplyAdd(c, c, f32x4.mul(d, d))));
}

/** Stores sixteen values, and gives their sum in eight parts. */
// @inline
function storePairs(to: usize, a: v128, b: v128, c: v128, d: v128, scale: v128): v128 {
  const low = i16x8.narrow_i32x4_s(rounded(a, scale), rounded(b, scale));
  const high = i16x8.narrow_i32x4_s(rounded(c, scale), rounded(d, scale));
  const pairs = i8x16.narrow_i16x8_s(low, high);
  v128.store(to, v128.shuffle<i16>(pairs, pairs, 0, 0, 1, 1, 2, 2, 3, 3));
  v128.store(to, v128.shuffle<i16>(pairs, pairs, 4, 4, 5, 5, 6, 6, 7, 7), 16);
  return i16x8.add(low, high);
}

export function rowToBytes(to: usize, from: usize, count: i32): void {
  const end = at(from, count);
  do {
    const a = v128.load(from);
    const b = v128.load(from, 16);
    const c = v128.load(from, 32);
    const d = v128.load(from, 48);
    const e = v128.load(from, 64);
    const f = v128.load(from, 80);
    const g = v128.load(from, 96);
    const h = v128.load(from, 112);
    const squares = sumAcross(f32x4.add(squaresOf(a, b, c, d), squaresOf(e, f, g, h)));
    const step = stepOf(squares, maxAcross(f32x4.pmax(peakOf(a, b, c, d), peakOf(e, f, g, h))), A_NORM, 127);
    const scale = f32x4.div(splat(1), step);
    let sum = i16x8.add(storePairs(to, a, b, c, d, scale), storePairs(to + 32, e, f, g, h, scale));
    sum = i16x8.add(sum, v128.shuffle<i32>(sum, sum, 2, 3, 0, 1));
    sum = i16x8.add(sum, v128.shuffle<i32>(sum, sum, 1, 0, 3, 2));
    sum = i16x8.add(sum, v128.shuffle<i16>(sum, sum, 1, 0, 3, 2, 5, 4, 7, 6));
    v128.store32_lane(to, i16x8.neg(i16x8.shl(sum, 6)), 0, 64);
    v128.store32_lane(to, step, 0, 68);
    to += ROW_RUN_BYTES;
    from += 128;
  } while (from !== end);
}

export function columnSteps(from: usize, stride: usize): v128 {
  let squares = splat(0);
  let peak = squares;
  for (let row = 0; row < RUN; row++, from += stride) {
    squares = multiplyAdd(v128.load(from), v128.load(from), squares);
    peak = f32x4.pmax(peak, f32x4.abs(v128.load(from)));
  }
  return stepOf(squares, peak, B_NORM, 63);
}

/** Two rows of four columns, in the low halves of the lanes. */
// @inline
function raisedPairs(from: usize, stride: usize, scale: v128): v128 {
  const first = i32x4.add(rounded(v128.load(from), scale), i32x4.splat(64));
  const second = i32x4.add(rounded(v128.load(from + stride), scale), i32x4.splat(64));
  return v128.and(v128.or(first, i32x4.shl(second, 8)), i32x4.splat(0x7f7f));
}

/** Items are panels. Of each eight columns, the first four take the low halves of the lanes, and the rest the high. */
export function bytePanels(begin: i32, end: i32, _scratch: usize, out: usize, b: usize, k: i32, n: i32): void {
  const stride = <usize>n * 4;
  for (let top = 0; top < k; top += RUN) {
    for (let col = begin * BYTE_COLS; col < end * BYTE_COLS; col += 8) {
      const run = out + <usize>((col / BYTE_COLS) * (k / RUN) + top / RUN) * PANEL_RUN_BYTES;
      let from = at(b, top * n + col);
      const low = columnSteps(from, stride);
      const high = columnSteps(from + 16, stride);
      // The sums will be read from the high halves.
      v128.store(at(run, col & 8), f32x4.mul(low, splat(1 / 65536.0)), 512);
      v128.store(at(run, col & 8), f32x4.mul(high, splat(1 / 65536.0)), 528);
      const lowScale = f32x4.div(splat(1), low);
      const highScale = f32x4.div(splat(1), high);
      for (let line = run + <usize>(col & 8) * 2; line < run + 512; line += 32, from += 2 * stride) {
        const upper = i32x4.shl(raisedPairs(from + 16, stride, highScale), 16);
        v128.store(line, v128.or(raisedPairs(from, stride, lowScale), upper));
      }
    }
  }
}

/** The plain build is never given 8-bit weights. */
// @inline
function dotAdd(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? i16x8.add(i16x8.relaxed_dot_i8x16_i7x16_s(a, b), c) : c;
}

// @inline
function scaled(sums: v128, rowStep: v128, columnSteps: v128, earlier: v128): v128 {
  return multiplyAdd(f32x4.convert_i32x4_s(sums), f32x4.mul(rowStep, columnSteps), earlier);
}

/** Adds a row's sums over a run to `to`. A lane's high half is read with the low one behind it, which adds under 1. */
// @inline
function addRow(to: usize, first: v128, second: v128, runEnd: usize, steps: usize): void {
  const step = v128.load32_splat(runEnd, 4);
  v128.store(to, scaled(i32x4.shl(first, 16), step, v128.load(steps), v128.load(to)));
  v128.store(to, scaled(first, step, v128.load(steps, 16), v128.load(to, 16)), 16);
  v128.store(to, scaled(i32x4.shl(second, 16), step, v128.load(steps, 32), v128.load(to, 32)), 32);
  v128.store(to, scaled(second, step, v128.load(steps, 48), v128.load(to, 48)), 48);
}

// @inline
function clearRow(to: usize): void {
  v128.store(to, splat(0));
  v128.store(to, splat(0), 16);
  v128.store(to, splat(0), 32);
  v128.store(to, splat(0), 48);
}

/** As `multiplyQuantised`, in 4 × 16 tiles, for rows from `rowToBytes`. `sums` is room for one tile in f32. */
export function multiplyBytes(
  c: usize,
  cStride: usize,
  from: usize,
  rows: i32,
  panel: usize,
  runs: i32,
  resume: bool,
  sums: usize,
): void {
  const end = panel + <usize>runs * PANEL_RUN_BYTES;
  for (; rows > 0; rows -= 4, from += 4 * QUANTISED_ROW_BYTES, c += 4 * cStride) {
    for (let row = 0; row < 4; row++) {
      if (resume && row < rows) copy(at(sums, row * BYTE_COLS), c + <usize>row * cStride, BYTE_COLS);
      else clearRow(at(sums, row * BYTE_COLS));
    }
    let a = from;
    let b = panel;
    do {
      let c00 = v128.load32_splat(a, 64);
      let c01 = c00;
      let c10 = v128.load32_splat(a, QUANTISED_ROW_BYTES + 64);
      let c11 = c10;
      let c20 = v128.load32_splat(a, 2 * QUANTISED_ROW_BYTES + 64);
      let c21 = c20;
      let c30 = v128.load32_splat(a, 3 * QUANTISED_ROW_BYTES + 64);
      let c31 = c30;
      const steps = b + 512;
      do {
        const b0 = v128.load(b);
        const b1 = v128.load(b, 16);
        const a0 = v128.load32_splat(a);
        c00 = dotAdd(a0, b0, c00);
        c01 = dotAdd(a0, b1, c01);
        const a1 = v128.load32_splat(a, QUANTISED_ROW_BYTES);
        c10 = dotAdd(a1, b0, c10);
        c11 = dotAdd(a1, b1, c11);
        const a2 = v128.load32_splat(a, 2 * QUANTISED_ROW_BYTES);
        c20 = dotAdd(a2, b0, c20);
        c21 = dotAdd(a2, b1, c21);
        const a3 = v128.load32_splat(a, 3 * QUANTISED_ROW_BYTES);
        c30 = dotAdd(a3, b0, c30);
        c31 = dotAdd(a3, b1, c31);
        a += 4;
        b += 32;
      } while (b !== steps);
      addRow(sums, c00, c01, a, b);
      addRow(sums + 64, c10, c11, a + QUANTISED_ROW_BYTES, b);
      addRow(sums + 128, c20, c21, a + 2 * QUANTISED_ROW_BYTES, b);
      addRow(sums + 192, c30, c31, a + 3 * QUANTISED_ROW_BYTES, b);
      a += 8;
      b += 64;
    } while (b !== end);
    for (let row = 0; row < min(rows, 4); row++) copy(c + <usize>row * cStride, at(sums, row * BYTE_COLS), BYTE_COLS);
  }
}
