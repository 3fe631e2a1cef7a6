/**
 * The rival test. With α[t] the best score of the graph before over the window's first t frames, and β[t] that of the
 * graph after over the rest, a rival scores max over s ≤ t of α[s] + (its own best path over s .. t - 1) + β[t].
 * α and β are made once for all of a window's rivals. Scores are relative to the window, so nothing drifts.
 */
import { at, intAt, LOG_ZERO } from "./simd";

/** `MOST_RIVAL_STATES` of core's backend.ts. */
const MOST_STATES = 8;

// @inline
function floatAt(base: usize, index: i32): f32 {
  return load<f32>(at(base, index));
}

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

/** Items are windows. The scratch holds two rows of states, and three of the window's frames + 1. */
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
  for (let window = begin; window < end; window++) {
    const frames = intAt(ends, window) - intAt(starts, window);
    const scores = at(allScores, intAt(starts, window) * cols);
    const alpha = at(scratch, 2 * MOST_STATES);
    const beta = at(alpha, frames + 1);
    const exits = at(beta, frames + 1);
    for (let t = 0; t <= frames; t++) store<f32>(at(exits, t), t === 0 ? 0 : LOG_ZERO);
    crossForward(alpha, exits, scratch, table, intAt(before, window), scores, cols, frames);
    crossBackward(beta, scratch, table, intAt(after, window), scores, cols, frames);
    for (let job = window * count; job < (window + 1) * count; job++) {
      crossForward(exits, alpha, scratch, table, intAt(rivals, job), scores, cols, frames);
      let best = LOG_ZERO;
      for (let t = 0; t <= frames; t++) best = larger(best, floatAt(exits, t) + floatAt(beta, t));
      store<f32>(at(out, job), frames > 0 ? best : LOG_ZERO);
    }
  }
}
