/** Finds tiles and chooses blocks for assembly/winograd.ts. */
import type { MatmulShape } from "../shapes.ts";
import type { Machine } from "./machine.ts";
import { blockShape, epilogueArguments, F32, type Finish, PANEL_COLS } from "./matmul.ts";

export const POINTS = 6;
const OUTPUTS = 4;
const TILE = POINTS + OUTPUTS;
/** A block's inputs and products stay in the second-level cache, and the weights pass through it once. */
const BLOCK_TILES = 36;

export function packAtPoints(machine: Machine, out: number, b: number, channels: number, n: number): void {
  machine.run(
    "winogradPanels",
    { items: Math.ceil(n / PANEL_COLS), nanoseconds: 3 * channels * n },
    out,
    b,
    channels,
    n,
  );
}

/** Chains up to four results, each of which starts with the last two inputs of the one before, whatever the dilation. */
function tilesOf(sources: Int32Array, inputs: number): Int32Array {
  const rows = sources.length / 3;
  const byMiddle = new Int32Array(inputs).fill(-1);
  for (let row = 0; row < rows; row++) if (sources[3 * row + 1] >= 0) byMiddle[sources[3 * row + 1]] = row;
  const taken = new Uint8Array(rows);
  const tiles = new Int32Array(rows * TILE).fill(-1);
  let at = 0;
  for (let first = 0; first < rows; first++) {
    if (taken[first]) continue;
    tiles[at] = sources[3 * first];
    tiles[at + 1] = sources[3 * first + 1];
    for (let slot = 0, row = first; slot < OUTPUTS; slot++) {
      const last = sources[3 * row + 2];
      taken[row] = 1;
      tiles[at + 2 + slot] = last;
      tiles[at + POINTS + slot] = row;
      row = last < 0 ? -1 : byMiddle[last];
      if (row < 0 || taken[row] || sources[3 * row] !== tiles[at + 1 + slot]) break;
    }
    at += TILE;
  }
  return tiles.subarray(0, at);
}

/** Tensors are addresses. `x` has `inputs` rows. */
export function convolveByTiles(
  machine: Machine,
  { m, k, n }: MatmulShape,
  out: number,
  { x, inputs, sources }: { x: number; inputs: number; sources: Int32Array },
  panels: number,
  finish: Finish,
): void {
  if (m === 0 || n === 0) return;
  const tiles = tilesOf(sources, inputs);
  const [count, channels] = [tiles.length / TILE, k / 3];
  const { rows, cols } = blockShape({ batches: 1, m: count, k, n }, F32, machine.threads, BLOCK_TILES);
  const work = {
    items: Math.ceil(count / rows) * Math.ceil(n / cols),
    nanoseconds: (POINTS * count * (channels + 8) * (n + 8)) / F32.productsPerNanosecond,
    scratchBytes: 4 * ((POINTS * rows + 1) * (channels + 20) + POINTS * rows * cols),
  };
  machine.run("winograd", work, out, x, tiles, panels, ...epilogueArguments(finish), count, channels, n, rows, cols);
}
