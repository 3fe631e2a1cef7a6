/**
 * Winograd's F(4, 3): four outputs of a convolution with three taps, from six products where the plain sum takes twelve.
 * Inputs and taps are evaluated at 0, ±a, ±b and infinity, multiplied there, and interpolated back. With a = 1 / √2
 * and b = √2 the rounding error is a few times the plain sum's, and less than with whole numbers.
 */
import { finishRow } from "./epilogue";
import { at, fill, intAt, multiplyAdd, roundUp4, splat, storeFirst, vectorAt } from "./simd";
import { multiplyPanel, PANEL_COLS } from "./tile";

const A: f32 = <f32>Math.SQRT1_2;
const B: f32 = <f32>Math.SQRT2;
const POINTS = 6;
/** A tile names six rows of the input, then four of the result. Row -1 is zeros, or not wanted. */
const TILE = 10;

// @inline
function rowOf(x: usize, cols: i32, tile: usize, slot: i32, otherwise: usize): usize {
  const row = intAt(tile, slot);
  return row < 0 ? otherwise : at(x, row * cols);
}

/** A panel's taps at the six points, `gap` bytes apart. */
export function evaluateTaps(to: usize, gap: usize, from: usize, n: i32, tapGap: usize, channels: i32): void {
  for (let channel = 0; channel < channels; channel++, to += 48, from = at(from, n)) {
    let i: usize = 0;
    do {
      const g0 = v128.load(from + i);
      const g1 = v128.load(from + tapGap + i);
      const g2 = v128.load(from + 2 * tapGap + i);
      // At ±p, with ±q the other pair: (g0 ± p g1 + p² g2) / (2 p² (p² - q²)).
      const evenA = f32x4.mul(multiplyAdd(g2, splat(0.5), g0), splat(-1 / 1.5));
      const oddA = f32x4.mul(g1, splat(-A / 1.5));
      const evenB = f32x4.mul(multiplyAdd(g2, splat(2), g0), splat(1 / 6.0));
      const oddB = f32x4.mul(g1, splat(B / 6));
      v128.store(to + i, g0);
      v128.store(to + gap + i, f32x4.add(evenA, oddA));
      v128.store(to + 2 * gap + i, f32x4.sub(evenA, oddA));
      v128.store(to + 3 * gap + i, f32x4.add(evenB, oddB));
      v128.store(to + 4 * gap + i, f32x4.sub(evenB, oddB));
      v128.store(to + 5 * gap + i, g2);
      i += 16;
    } while (i < 48);
  }
}

/** Items are panels. The result is six batches of them, as `packPanels` would lay out the taps at each point. */
export function winogradPanels(
  begin: i32,
  end: i32,
  _scratch: usize,
  out: usize,
  b: usize,
  channels: i32,
  n: i32,
): void {
  const panelBytes = <usize>roundUp4(channels) * 48;
  const gap = <usize>((n + PANEL_COLS - 1) / PANEL_COLS) * panelBytes;
  for (let panel = begin; panel < end; panel++) {
    evaluateTaps(
      out + <usize>panel * panelBytes,
      gap,
      at(b, panel * PANEL_COLS),
      n,
      <usize>(channels * n) * 4,
      channels,
    );
  }
}

/** A tile's inputs at the six points, `gap` bytes apart. */
export function evaluateTile(to: usize, gap: usize, x: usize, channels: i32, tile: usize, zeros: usize): void {
  const row0 = rowOf(x, channels, tile, 0, zeros);
  const row1 = rowOf(x, channels, tile, 1, zeros);
  const row2 = rowOf(x, channels, tile, 2, zeros);
  const row3 = rowOf(x, channels, tile, 3, zeros);
  const row4 = rowOf(x, channels, tile, 4, zeros);
  const row5 = rowOf(x, channels, tile, 5, zeros);
  let i = 0;
  do {
    const d1 = vectorAt(row1, i);
    const d2 = vectorAt(row2, i);
    const d3 = vectorAt(row3, i);
    const d4 = vectorAt(row4, i);
    const evenA = multiplyAdd(d2, splat(-2), d4);
    const oddA = f32x4.mul(multiplyAdd(d1, splat(-2), d3), splat(A));
    const evenB = multiplyAdd(d2, splat(-0.5), d4);
    const oddB = f32x4.mul(multiplyAdd(d1, splat(-0.5), d3), splat(B));
    const point = at(to, i);
    v128.store(point, multiplyAdd(d2, splat(-2.5), f32x4.add(vectorAt(row0, i), d4)));
    v128.store(point + gap, f32x4.add(evenA, oddA));
    v128.store(point + 2 * gap, f32x4.sub(evenA, oddA));
    v128.store(point + 3 * gap, f32x4.add(evenB, oddB));
    v128.store(point + 4 * gap, f32x4.sub(evenB, oddB));
    v128.store(point + 5 * gap, multiplyAdd(d3, splat(-2.5), f32x4.add(vectorAt(row5, i), d1)));
    i += 4;
  } while (i < channels);
}

/** A tile's results in the `cols` columns that start at `out`, from its products, which are `gap` bytes apart. */
export function interpolateTile(out: usize, n: i32, cols: i32, tile: usize, from: usize, gap: usize): void {
  // An unwanted row overwrites products that have been read.
  const row0 = rowOf(out, n, tile, POINTS, from);
  const row1 = rowOf(out, n, tile, POINTS + 1, from);
  const row2 = rowOf(out, n, tile, POINTS + 2, from);
  const row3 = rowOf(out, n, tile, POINTS + 3, from);
  let i = 0;
  do {
    const point = at(from, i);
    const zero = v128.load(point);
    const evenA = f32x4.add(v128.load(point + gap), v128.load(point + 2 * gap));
    const oddA = f32x4.mul(f32x4.sub(v128.load(point + gap), v128.load(point + 2 * gap)), splat(A));
    const evenB = f32x4.add(v128.load(point + 3 * gap), v128.load(point + 4 * gap));
    const oddB = f32x4.mul(f32x4.sub(v128.load(point + 3 * gap), v128.load(point + 4 * gap)), splat(B));
    const last = multiplyAdd(oddA, splat(0.5), multiplyAdd(oddB, splat(2), v128.load(point + 5 * gap)));
    storeFirst(at(row0, i), f32x4.add(zero, f32x4.add(evenA, evenB)), cols - i);
    storeFirst(at(row1, i), f32x4.add(oddA, oddB), cols - i);
    storeFirst(at(row2, i), multiplyAdd(evenA, splat(0.5), f32x4.add(evenB, evenB)), cols - i);
    storeFirst(at(row3, i), last, cols - i);
    i += 4;
  } while (i < cols);
}

/**
 * Items are blocks of tiles and columns. `packed` is from `winogradPanels`. Scratch holds
 * a row of zeros, then a block's inputs at each point, then its products.
 */
export function winograd(
  begin: i32,
  end: i32,
  scratch: usize,
  out: usize,
  x: usize,
  tiles: usize,
  packed: usize,
  bias: usize,
  activation: i32,
  residual: usize,
  count: i32,
  channels: i32,
  n: i32,
  blockTiles: i32,
  blockCols: i32,
): void {
  const down = (count + blockTiles - 1) / blockTiles;
  const panels = (n + PANEL_COLS - 1) / PANEL_COLS;
  const panelBytes = <usize>roundUp4(channels) * 48;
  // A spare cache line keeps rows out of one cache set.
  const inputStride = <usize>(roundUp4(channels) + 16) * 4;
  const productStride = <usize>blockCols * 4;
  const inputGap = <usize>blockTiles * inputStride;
  const productGap = <usize>blockTiles * productStride;
  const inputs = scratch + inputStride;
  const products = inputs + <usize>POINTS * inputGap;
  fill(scratch, roundUp4(channels), 0);
  for (let item = begin; item < end; item++) {
    const top = (item % down) * blockTiles;
    const left = (item / down) * blockCols;
    const rows = min(blockTiles, count - top);
    const cols = min(blockCols, n - left);
    for (let row = 0; row < rows; row++) {
      evaluateTile(inputs + <usize>row * inputStride, inputGap, x, channels, at(tiles, (top + row) * TILE), scratch);
    }
    for (let point = 0; point < POINTS; point++) {
      const from = inputs + <usize>point * inputGap;
      let panel = packed + <usize>(point * panels + left / PANEL_COLS) * panelBytes;
      for (let col = 0; col < cols; col += PANEL_COLS, panel += panelBytes) {
        const to = at(products + <usize>point * productGap, col);
        multiplyPanel(to, productStride, from, inputStride, rows, panel, PANEL_COLS, channels, false);
      }
    }
    for (let row = 0; row < rows; row++) {
      const tile = at(tiles, (top + row) * TILE);
      interpolateTile(at(out, left), n, cols, tile, products + <usize>row * productStride, productGap);
      for (let slot = POINTS; slot < TILE && intAt(tile, slot) >= 0; slot++) {
        const start = intAt(tile, slot) * n + left;
        finishRow(at(out, start), cols, bias ? at(bias, left) : 0, activation, residual ? at(residual, start) : 0);
      }
    }
  }
}
