/**
 * softmax(Q · Kᵀ / √size) · V, for 8 queries at a time and transposed, so that each lane is a query. The tiles of
 * K · Qᵀ are then already the panel that Vᵀ multiplies, and the softmax needs no sum across lanes.
 */
import { packStrips, transposeRows } from "./pack";
import { at, exponential, intAt, roundUp4, splat, storeTransposed } from "./simd";
import { multiplyPanel } from "./tile";

/** Turns four queries' logits, 32 bytes a key, into weights in place. Returns what to multiply them by. */
export function weighKeys(logits: usize, keys: i32, scale: f32): v128 {
  const end = at(logits, keys * 8);
  let peak = v128.load(logits);
  for (let key = logits; key !== end; key += 32) peak = f32x4.pmax(peak, v128.load(key));
  const factor = splat(scale);
  let sum = splat(0);
  do {
    const weight = exponential(f32x4.mul(f32x4.sub(v128.load(logits), peak), factor));
    v128.store(logits, weight);
    sum = f32x4.add(sum, weight);
    logits += 32;
  } while (logits !== end);
  return f32x4.div(splat(1), sum);
}

/** Scales four queries' results, 32 bytes a column, and lays them out as rows. */
// @inline
function toRows(to: usize, from: usize, size: i32, scale: v128): void {
  for (let col = 0; col < size; col += 4, from += 128) {
    const a = f32x4.mul(v128.load(from), scale);
    const b = f32x4.mul(v128.load(from, 32), scale);
    const c = f32x4.mul(v128.load(from, 64), scale);
    const d = f32x4.mul(v128.load(from, 96), scale);
    storeTransposed(at(to, col), <usize>size * 4, a, b, c, d);
  }
}

/** Up to 8 queries. `scratch` holds their panel, their results, then their weights. */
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
  const results = at(scratch, 8 * size);
  const weights = at(results, 8 * size);
  transposeRows(scratch, 32, queries, 3 * width, 0, count - 1, size);
  transposeRows(scratch + 16, 32, queries, 3 * width, 4, count - 1, size);
  multiplyPanel(weights, keys, scratch, (length + 3) >> 2, size, false);
  const scale = <f32>1 / sqrt<f32>(<f32>size);
  const left = weighKeys(weights, length, scale);
  const right = weighKeys(weights + 16, length, scale);
  multiplyPanel(results, values, weights, size >> 2, length, false);
  toRows(scratch, results, size, left);
  toRows(at(scratch, 4 * size), results + 16, size, right);
  for (let row = 0; row < count; row++) {
    for (let col = 0; col < size; col += 4)
      v128.store(at(out, row * width + col), v128.load(at(scratch, row * size + col)));
  }
}

/**
 * Items are each head of each block of queries. `blocks` has four rows for each: where its run starts and ends, and
 * where it does. Scratch holds the strips of K and of Vᵀ, then what `attendPanel` needs.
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
    const values = at(scratch, roundUp4(length) * size);
    const rest = at(values, length * size);
    packStrips(scratch, at(qkv, (start * 3 + 1) * width + col), 3 * width, length, size, false);
    packStrips(values, at(qkv, (start * 3 + 2) * width + col), 3 * width, size, length, true);
    for (let row = intAt(block, 2); row < last; row += 8) {
      const queries = at(qkv, row * 3 * width + col);
      attendPanel(at(out, row * width + col), queries, min(8, last - row), scratch, values, length, size, width, rest);
    }
  }
}
