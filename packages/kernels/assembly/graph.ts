/**
 * The graph that this thread is working on, and the jobs that name it. Each thread has its own module instance, and
 * so its own copy of these variables.
 */
import { at, fill, intAt, LOG_ZERO, roundUp4 } from "./simd";

export let states: i32 = 0;
/** `states`, rounded up to whole vectors. */
export let width: i32 = 0;
export let arcs: i32 = 0;
// Addresses: by state from the graph's first, and by arc from the first of all the graphs.
export let pdfs: usize = 0;
export let units: usize = 0;
export let initial: usize = 0;
export let final: usize = 0;
export let arcOffsets: usize = 0;
export let sources: usize = 0;
export let weights: usize = 0;

let free: usize = 0;

/** Takes `count` elements of scratch. src/wasm/hmm.ts must have allowed for them. */
// @inline
export function take(count: i32): usize {
  const address = free;
  free = at(free, roundUp4(count));
  return address;
}

/** Where the untaken scratch begins. */
// @inline
export function rest(): usize {
  return free;
}

/** `table` holds the addresses of the arrays of `Graphs`. Gives all of the scratch back. */
export function openGraph(table: usize, graph: i32, scratch: usize): void {
  const stateOffsets = load<usize>(table);
  const first = intAt(stateOffsets, graph);
  states = intAt(stateOffsets, graph + 1) - first;
  width = roundUp4(states);
  units = at(load<usize>(table, 8), first);
  initial = at(load<usize>(table, 12), first);
  final = at(load<usize>(table, 16), first);
  arcOffsets = at(load<usize>(table, 20), first);
  sources = load<usize>(table, 24);
  weights = load<usize>(table, 28);
  arcs = intAt(arcOffsets, states) - intAt(arcOffsets, 0);
  free = scratch;
  // The lanes past the last state need a column that is safe to read.
  pdfs = take(width);
  const given = at(load<usize>(table, 4), first);
  for (let state = 0; state < width; state++) store<i32>(at(pdfs, state), intAt(given, min(state, states - 1)));
}

/** A row of the trellis has a vector's margin on each side, which a slot's empty lanes may overhang. */
// @inline
export function rowSize(): i32 {
  return width + 4;
}

/** Copies `initial` or `final` to a whole row. */
export function loadWeights(row: usize, from: usize): void {
  fill(row, rowSize(), LOG_ZERO);
  for (let state = 0; state < states; state++) store<i32>(at(row, state), intAt(from, state));
}

/** The scores of four states in one frame. */
// @inline
export function emissions(frame: usize, statePdfs: usize): v128 {
  let value = v128.load32_zero(at(frame, load<i32>(statePdfs)));
  value = v128.load32_lane(at(frame, load<i32>(statePdfs, 4)), value, 1);
  value = v128.load32_lane(at(frame, load<i32>(statePdfs, 8)), value, 2);
  return v128.load32_lane(at(frame, load<i32>(statePdfs, 12)), value, 3);
}
