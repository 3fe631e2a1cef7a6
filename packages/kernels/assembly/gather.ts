/** Kernels that move values by index. */
import { at, copy, fill, floatAt, intAt, multiplyAdd, splat, storeFirst, vectorAt } from "./simd";

/** Items are rows. */
export function pick(begin: i32, end: i32, _scratch: usize, out: usize, x: usize, columns: usize, cols: i32): void {
  for (let row = begin; row < end; row++) {
    const column = floatAt(columns, row);
    store<f32>(at(out, row), column >= 0 && column < <f32>cols ? floatAt(x, row * cols + <i32>column) : 0);
  }
}

/** Items are entries of `rows`. */
export function splice(begin: i32, end: i32, _scratch: usize, out: usize, x: usize, rows: usize, cols: i32): void {
  for (let i = begin; i < end; i++) {
    const row = intAt(rows, i);
    if (row < 0) fill(at(out, i * cols), cols, 0);
    else copy(at(out, i * cols), at(x, row * cols), cols);
  }
}

/** Items are rows. */
export function copyColumns(
  begin: i32,
  end: i32,
  _scratch: usize,
  out: usize,
  outCols: i32,
  x: usize,
  cols: i32,
  count: i32,
): void {
  for (let row = begin; row < end; row++) copy(at(out, row * outCols), at(x, row * cols), count);
}

/** Items are the result's rows. */
export function sparseMatmul(
  begin: i32,
  end: i32,
  _scratch: usize,
  out: usize,
  x: usize,
  cols: i32,
  offsets: usize,
  indices: usize,
  weights: usize,
): void {
  for (let row = begin; row < end; row++) {
    const first = intAt(offsets, row);
    const last = intAt(offsets, row + 1);
    let col = 0;
    for (; col + 16 <= cols; col += 16) {
      let a = splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let entry = first; entry < last; entry++) {
        const weight = v128.load32_splat(at(weights, entry));
        const from = at(x, intAt(indices, entry) * cols + col);
        a = multiplyAdd(weight, v128.load(from), a);
        b = multiplyAdd(weight, v128.load(from, 16), b);
        c = multiplyAdd(weight, v128.load(from, 32), c);
        d = multiplyAdd(weight, v128.load(from, 48), d);
      }
      const to = at(out, row * cols + col);
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
    for (; col < cols; col += 4) {
      let sum = splat(0);
      for (let entry = first; entry < last; entry++) {
        sum = multiplyAdd(v128.load32_splat(at(weights, entry)), vectorAt(x, intAt(indices, entry) * cols + col), sum);
      }
      storeFirst(at(out, row * cols + col), sum, cols - col);
    }
  }
}

/** Items are spans. `out` is already filled with -1. */
export function runs(
  begin: i32,
  end: i32,
  _scratch: usize,
  out: usize,
  labels: usize,
  starts: usize,
  ends: usize,
  slotOffsets: usize,
): void {
  for (let span = begin; span < end; span++) {
    const start = intAt(starts, span);
    const limit = intAt(slotOffsets, span + 1);
    let slot = intAt(slotOffsets, span);
    for (let row = start; row < intAt(ends, span) && slot < limit; row++) {
      if (row > start && floatAt(labels, row) === floatAt(labels, row - 1)) continue;
      store<f32>(at(out, slot * 2), floatAt(labels, row));
      store<f32>(at(out, slot * 2), <f32>row, 4);
      slot++;
    }
  }
}
