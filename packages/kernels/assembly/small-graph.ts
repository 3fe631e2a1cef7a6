/**
 * Totals for a graph of up to four states, such as one phone, which come by the ten thousand. It needs no plan: its
 * arcs make a 4 × 4 matrix, and the whole recurrence stays in registers.
 */
import { carryOf, exponentOf, mantissaOf, normalised, relative, toBinaryLog, toNaturalLog } from "./extended";
import { arcOffsets, emissions, final, initial, pdfs, rest, sources, states, weights } from "./graph";
import { at, floatAt, intAt, keepFirst, LOG_ZERO, maxAcross, multiplyAdd, splat, sumAcross, vectorAt } from "./simd";

/** Whether the open graph fits. If so it leaves the matrix in scratch, a vector for each source. */
export function isSmall(): bool {
  if (states === 0 || states > 4) return false;
  for (let source = 0; source < 4; source++) v128.store(at(rest(), source * 4), splat(LOG_ZERO));
  for (let state = 0; state < states; state++) {
    for (let arc = intAt(arcOffsets, state); arc < intAt(arcOffsets, state + 1); arc++) {
      const cell = at(rest(), intAt(sources, arc) * 4 + state);
      if (load<f32>(cell) > LOG_ZERO) return false;
      store<f32>(cell, floatAt(weights, arc));
    }
  }
  return true;
}

// @inline
function byState(logWeights: usize): v128 {
  return keepFirst(v128.load(logWeights), states, splat(LOG_ZERO));
}

// @inline
function spread(x: v128, lane: i32): v128 {
  if (lane === 0) return v128.shuffle<f32>(x, x, 0, 0, 0, 0);
  if (lane === 1) return v128.shuffle<f32>(x, x, 1, 1, 1, 1);
  return lane === 2 ? v128.shuffle<f32>(x, x, 2, 2, 2, 2) : v128.shuffle<f32>(x, x, 3, 3, 3, 3);
}

/** Along the arcs that leave `source`. */
// @inline
function follow(row: v128, matrix: usize, source: i32): v128 {
  return f32x4.add(spread(row, source), vectorAt(matrix, source * 4));
}

// @inline
function largest(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.pmax(f32x4.pmax(a, b), f32x4.pmax(c, d));
}

export function smallMax(scores: usize, cols: i32, frames: i32): f32 {
  if (frames === 0) return LOG_ZERO;
  const floor = splat(LOG_ZERO);
  const matrix = rest();
  let arrivals = byState(initial);
  let shifted: f64 = 0;
  let row: v128;
  let t = 0;
  do {
    row = f32x4.pmax(floor, f32x4.add(arrivals, emissions(at(scores, t * cols), pdfs)));
    if (++t === frames) break;
    const peak = maxAcross(row);
    if (f32x4.extract_lane(peak, 0) < LOG_ZERO / 2) break;
    shifted += f32x4.extract_lane(peak, 0);
    const best = largest(
      follow(row, matrix, 0),
      follow(row, matrix, 1),
      follow(row, matrix, 2),
      follow(row, matrix, 3),
    );
    arrivals = f32x4.sub(best, peak);
  } while (t < frames);
  const best = f32x4.extract_lane(maxAcross(f32x4.add(row, byState(final))), 0);
  return best < LOG_ZERO / 2 ? LOG_ZERO : <f32>(shifted + best);
}

/** Adds the arcs that leave `source` to `sum`. The matrix's mantissas follow its exponents. */
// @inline
function gather(sum: v128, mantissas: v128, matrix: usize, source: i32, scale: v128): v128 {
  return multiplyAdd(f32x4.mul(spread(mantissas, source), vectorAt(matrix, 16 + source * 4)), scale, sum);
}

export function smallSum(scores: usize, cols: i32, frames: i32): f32 {
  if (frames === 0) return LOG_ZERO;
  const matrix = rest();
  let cell = 0;
  do {
    const weight = toBinaryLog(vectorAt(matrix, cell));
    v128.store(at(matrix, cell), exponentOf(weight));
    v128.store(at(matrix, 16 + cell), mantissaOf(weight));
    cell += 4;
  } while (cell < 16);
  const entry = toBinaryLog(byState(initial));
  let exponents = exponentOf(entry);
  let mantissas = mantissaOf(entry);
  let shifted: f64 = 0;
  let t = 0;
  do {
    const score = toBinaryLog(emissions(at(scores, t * cols), pdfs));
    mantissas = f32x4.mul(mantissas, mantissaOf(score));
    exponents = f32x4.pmax(splat(LOG_ZERO), f32x4.add(exponents, exponentOf(score)));
    if (++t === frames) break;
    // A frame scales a mantissa by 1/2 to 8, so every fourth is often enough.
    if ((t & 3) === 0) {
      const peak = maxAcross(exponents);
      if (f32x4.extract_lane(peak, 0) < LOG_ZERO / 2) break;
      shifted += f32x4.extract_lane(peak, 0);
      exponents = f32x4.add(f32x4.sub(exponents, peak), carryOf(mantissas));
      mantissas = normalised(mantissas);
    }
    const a = follow(exponents, matrix, 0);
    const b = follow(exponents, matrix, 1);
    const c = follow(exponents, matrix, 2);
    const d = follow(exponents, matrix, 3);
    exponents = largest(a, b, c, d);
    let sum = gather(splat(0), mantissas, matrix, 0, relative(a, exponents));
    sum = gather(sum, mantissas, matrix, 1, relative(b, exponents));
    sum = gather(sum, mantissas, matrix, 2, relative(c, exponents));
    mantissas = gather(sum, mantissas, matrix, 3, relative(d, exponents));
  } while (t < frames);
  const exit = toBinaryLog(byState(final));
  exponents = f32x4.add(exponents, exponentOf(exit));
  const peak = maxAcross(exponents);
  if (f32x4.extract_lane(peak, 0) < LOG_ZERO / 2) return LOG_ZERO;
  const sum = sumAcross(f32x4.mul(f32x4.mul(mantissas, mantissaOf(exit)), relative(exponents, peak)));
  return toNaturalLog(shifted + f32x4.extract_lane(peak, 0), f32x4.extract_lane(sum, 0));
}
