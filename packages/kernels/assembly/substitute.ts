/**
 * The rival test. With α[t] the best score of the graph before over the window's first t frames, and β[t] that of the
 * graph after over the rest, a rival scores max over s ≤ t of α[s] + (its own best path over s .. t - 1) + β[t].
 * α and β are made once for all of a window's rivals. Scores are relative to the window, so nothing drifts.
 */
import { emissions } from "./graph";
import { at, floatAt, intAt, LOG_ZERO, splat, storeFirst } from "./simd";

/** `MOST_RIVAL_STATES` of core's backend.ts. */
const MOST_STATES = 8;

/** A state of four rivals, a lane each: their pdfs, initial and final weights, then the weights from each source. */
const STATE_BYTES: usize = 16 * (3 + MOST_STATES);
const INITIAL: usize = 16;
const FINAL: usize = 32;
const ARCS: usize = 48;

/** Quicker than `max`, which must order zeros and NaNs. */
// @inline
function larger(a: f32, b: f32): f32 {
  return f32x4.extract_lane(f32x4.pmax(f32x4.splat(a), f32x4.splat(b)), 0);
}

/** exits[t] = max over s of entries[s] + the graph's best path over frames s .. t - 1. Graph -1 takes no frame. */
export function crossForward(
  exits: usize,
  entries: usize,
  rows: usize,
  table: usize,
  graph: i32,
  scores: usize,
  cols: i32,
  frames: i32,
): void {
  if (graph < 0) {
    for (let t = 0; t <= frames; t++) store<f32>(at(exits, t), floatAt(entries, t));
    return;
  }
  const first = intAt(load<usize>(table), graph);
  const states = intAt(load<usize>(table), graph + 1) - first;
  const pdfs = at(load<usize>(table, 4), first);
  const initial = at(load<usize>(table, 12), first);
  const final = at(load<usize>(table, 16), first);
  const arcOffsets = at(load<usize>(table, 20), first);
  const sources = load<usize>(table, 24);
  const weights = load<usize>(table, 28);
  let previous = rows;
  let current = at(rows, MOST_STATES);
  for (let s = 0; s < states; s++) store<f32>(at(previous, s), LOG_ZERO);
  store<f32>(exits, LOG_ZERO);
  for (let t = 0; t < frames; t++) {
    const frame = at(scores, t * cols);
    const entry = floatAt(entries, t);
    let exit = LOG_ZERO;
    let arc = intAt(arcOffsets, 0);
    for (let s = 0; s < states; s++) {
      let best = entry + floatAt(initial, s);
      for (const end = intAt(arcOffsets, s + 1); arc < end; arc++) {
        best = larger(best, floatAt(previous, intAt(sources, arc)) + floatAt(weights, arc));
      }
      best = larger(LOG_ZERO, best + floatAt(frame, intAt(pdfs, s)));
      store<f32>(at(current, s), best);
      exit = larger(exit, best + floatAt(final, s));
    }
    store<f32>(at(exits, t + 1), exit);
    const spare = previous;
    previous = current;
    current = spare;
  }
}

/** rests[t] = the graph's best path over frames t .. frames - 1. */
export function crossBackward(
  rests: usize,
  rows: usize,
  table: usize,
  graph: i32,
  scores: usize,
  cols: i32,
  frames: i32,
): void {
  for (let t = 0; t <= frames; t++) store<f32>(at(rests, t), graph < 0 && t === frames ? 0 : LOG_ZERO);
  if (graph < 0) return;
  const first = intAt(load<usize>(table), graph);
  const states = intAt(load<usize>(table), graph + 1) - first;
  const arcOffsets = at(load<usize>(table, 20), first);
  const ahead = rows;
  const here = at(rows, MOST_STATES);
  for (let s = 0; s < states; s++) store<f32>(at(ahead, s), floatAt(load<usize>(table, 16), first + s));
  for (let t = frames - 1; t >= 0; t--) {
    let rest = LOG_ZERO;
    for (let s = 0; s < states; s++) {
      const emitted = floatAt(ahead, s) + floatAt(scores, t * cols + intAt(load<usize>(table, 4), first + s));
      store<f32>(at(here, s), emitted);
      store<f32>(at(ahead, s), LOG_ZERO);
      rest = larger(rest, emitted + floatAt(load<usize>(table, 12), first + s));
    }
    store<f32>(at(rests, t), rest);
    for (let s = 0; s < states; s++) {
      for (let arc = intAt(arcOffsets, s); arc < intAt(arcOffsets, s + 1); arc++) {
        const source = at(ahead, intAt(load<usize>(table, 24), arc));
        store<f32>(source, larger(load<f32>(source), floatAt(here, s) + floatAt(load<usize>(table, 28), arc)));
      }
    }
  }
}

/** Lays out up to four rivals' states at `lanes`, and gives the most that any has. Graph -1 gets no path. */
export function layRivals(lanes: usize, table: usize, rivals: usize, count: i32): i32 {
  const stateOffsets = load<usize>(table);
  let most = 0;
  for (let lane = 0; lane < count; lane++) {
    const graph = intAt(rivals, lane);
    const first = graph < 0 ? 0 : intAt(stateOffsets, graph);
    const states = graph < 0 ? 0 : intAt(stateOffsets, graph + 1) - first;
    for (; most < states; most++) {
      const state = lanes + <usize>most * STATE_BYTES;
      v128.store(state, splat(0));
      for (let line = INITIAL; line < STATE_BYTES; line += 16) v128.store(state + line, splat(LOG_ZERO));
    }
    const arcOffsets = at(load<usize>(table, 20), first);
    for (let s = 0; s < states; s++) {
      const state = at(lanes + <usize>s * STATE_BYTES, lane);
      store<i32>(state, intAt(load<usize>(table, 4), first + s));
      store<f32>(state, floatAt(load<usize>(table, 12), first + s), INITIAL);
      store<f32>(state, floatAt(load<usize>(table, 16), first + s), FINAL);
      for (let arc = intAt(arcOffsets, s); arc < intAt(arcOffsets, s + 1); arc++) {
        const cell = at(state + ARCS, 4 * intAt(load<usize>(table, 24), arc));
        store<f32>(cell, larger(load<f32>(cell), floatAt(load<usize>(table, 28), arc)));
      }
    }
  }
  return most;
}

/** The four rivals' scores: `crossForward` from `alpha` in each lane, joined with `beta`. */
export function crossRivals(
  lanes: usize,
  states: i32,
  rows: usize,
  alpha: usize,
  beta: usize,
  scores: usize,
  cols: i32,
  frames: i32,
): v128 {
  const floor = splat(LOG_ZERO);
  const size = <usize>states * 16;
  let previous = rows;
  let current = rows + size;
  for (let s: usize = 0; s < size; s += 16) v128.store(previous + s, floor);
  let total = floor;
  for (let t = 0; t < frames; t++) {
    const frame = at(scores, t * cols);
    const entry = v128.load32_splat(at(alpha, t));
    let exit = floor;
    for (let s: usize = 0, state = lanes; s < size; s += 16, state += STATE_BYTES) {
      let best = f32x4.add(entry, v128.load(state, INITIAL));
      for (let source: usize = 0; source < size; source += 16) {
        best = f32x4.pmax(best, f32x4.add(v128.load(previous + source), v128.load(state + source, ARCS)));
      }
      best = f32x4.pmax(floor, f32x4.add(best, emissions(frame, state)));
      v128.store(current + s, best);
      exit = f32x4.pmax(exit, f32x4.add(best, v128.load(state, FINAL)));
    }
    total = f32x4.pmax(total, f32x4.add(exit, v128.load32_splat(at(beta, t + 1))));
    const spare = previous;
    previous = current;
    current = spare;
  }
  return total;
}

/** Items are windows. The scratch holds four rivals, two rows of their states, and three of the window's frames + 1. */
export function substitute(
  begin: i32,
  end: i32,
  scratch: usize,
  out: usize,
  allScores: usize,
  cols: i32,
  table: usize,
  starts: usize,
  ends: usize,
  before: usize,
  after: usize,
  rivals: usize,
  count: i32,
): void {
  const rows = scratch + <usize>MOST_STATES * STATE_BYTES;
  for (let window = begin; window < end; window++) {
    const frames = intAt(ends, window) - intAt(starts, window);
    const scores = at(allScores, intAt(starts, window) * cols);
    const alpha = at(rows, 8 * MOST_STATES);
    const beta = at(alpha, frames + 1);
    const entries = at(beta, frames + 1);
    for (let t = 0; t <= frames; t++) store<f32>(at(entries, t), t === 0 ? 0 : LOG_ZERO);
    crossForward(alpha, entries, rows, table, intAt(before, window), scores, cols, frames);
    crossBackward(beta, rows, table, intAt(after, window), scores, cols, frames);
    let none = LOG_ZERO;
    for (let t = 0; t <= frames && frames > 0; t++) none = larger(none, floatAt(alpha, t) + floatAt(beta, t));
    const last = (window + 1) * count;
    for (let job = window * count; job < last; job += 4) {
      const states = layRivals(scratch, table, at(rivals, job), min(4, last - job));
      const totals = crossRivals(scratch, states, rows, alpha, beta, scores, cols, frames);
      const absent = i32x4.lt_s(v128.load(at(rivals, job)), i32x4.splat(0));
      storeFirst(at(out, job), v128.bitselect(splat(none), totals, absent), last - job);
    }
  }
}
