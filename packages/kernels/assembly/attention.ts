/**
 * softmax(Q · Kᵀ / √size) · V, for 12 queries at a time and transposed, so that each lane is a query. K · Qᵀ is then
 * already the panel that Vᵀ multiplies, and the softmax needs no sum across lanes.
 */
import { transpose, transposePanel } from "./pack";
import { at, copy, intAt, LOG2_E, roundUp4, splat, termOfSum } from "./simd";
import { multiplyPanel, PANEL_COLS } from "./tile";

/** A line of a panel. */
const LINE: usize = 48;

/** Turns four queries' logits, a line for each key, into weights in place. Returns what to multiply them by. */
export function weighKeys(logits: usize, keys: i32, scale: f32): v128 {
  const end = logits + <usize>keys * LINE;
  // Two at a time, from both ends, to halve the chain of comparisons.
  let peak = v128.load(logits);
  for (let low = logits, high = end - LINE; low <= high; low += LINE, high -= LINE) {
    peak = f32x4.pmax(peak, f32x4.pmax(v128.load(low), v128.load(high)));
  }
  const factor = splat(scale);
  let sum = splat(0);
  do {
    const weight = termOfSum(f32x4.mul(f32x4.sub(v128.load(logits), peak), factor));
    v128.store(logits, weight);
    sum = f32x4.add(sum, weight);
    logits += LINE;
  } while (logits !== end);
  return f32x4.div(splat(1), sum);
}

/** Up to 12 queries. `scratch` holds their panel and later their rows, then their results, then their weights. */
export function attendPanel(
  out: usize,
  queries: usize,
  count: i32,
  keys: usize,
  values: usize,
  length: i32,
  size: i32,
  width: i32,
  scratch: usize,
): void {
  const results = at(scratch, PANEL_COLS * size);
  const weights = at(results, PANEL_COLS * size);
  transposePanel(scratch, queries, <usize>width * 12, count, size);
  multiplyPanel(weights, LINE, keys, <usize>size * 4, length, scratch, PANEL_COLS, size, false);
  const scale = LOG2_E / sqrt<f32>(<f32>size);
  const first = weighKeys(weights, length, scale);
  const second = weighKeys(weights + 16, length, scale);
  const third = weighKeys(weights + 32, length, scale);
  multiplyPanel(results, LINE, values, <usize>roundUp4(length) * 4, size, weights, PANEL_COLS, length, false);
  for (let line = results; line !== weights; line += LINE) {
    v128.store(line, f32x4.mul(v128.load(line), first));
    v128.store(line, f32x4.mul(v128.load(line, 16), second), 16);
    v128.store(line, f32x4.mul(v128.load(line, 32), third), 32);
  }
  transpose(scratch, <usize>size * 4, results, LINE, size, count);
  for (let row = 0; row < count; row++) copy(at(out, row * width), at(scratch, row * size), size);
}

/**
 * Items are each head of each block of queries. `blocks` has four rows for each: where its run starts and ends, and
 * where it does. Scratch holds K and Vᵀ, then what `attendPanel` needs.
 */
export function attention(
  begin: i32,
  end: i32,
  scratch: usize,
  out: usize,
  qkv: usize,
  blocks: usize,
  heads: i32,
  size: i32,
): void {
  const width = heads * size;
  for (let item = begin; item < end; item++) {
    const block = at(blocks, (item / heads) * 4);
    const start = intAt(block, 0);
    const length = intAt(block, 1) - start;
    const last = intAt(block, 3);
    const col = (item % heads) * size;
    const values = at(scratch, length * size);
    const rest = at(values, roundUp4(length) * size);
    const keys = at(qkv, (start * 3 + 1) * width + col);
    for (let row = 0; row < length; row++) copy(at(scratch, row * size), at(keys, row * 3 * width), size);
    transpose(values, <usize>roundUp4(length) * 4, at(keys, width), <usize>width * 12, length, size);
    for (let row = intAt(block, 2); row < last; row += PANEL_COLS) {
      const queries = at(qkv, row * 3 * width + col);
      attendPanel(
        at(out, row * width + col),
        queries,
        min(PANEL_COLS, last - row),
        scratch,
        values,
        length,
        size,
        width,
        rest,
      );
    }
  }
}
