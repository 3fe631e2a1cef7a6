/**
 * best[t][s] = score[t][pdf s] + max over arcs (best[t - 1][source] + weight).
 * Each row is stored less the peaks of the rows before it, which are summed in f64, so f32 does not drift. No
 * backpointers are kept: the backtrace repeats the comparison for the one state a frame that it visits.
 */
import {
  arcOffsets,
  emissions,
  final,
  initial,
  loadWeights,
  openGraph,
  pdfs,
  rest,
  rowSize,
  sources,
  states,
  take,
  units,
  weights,
  width,
} from "./graph";
// biome-ignore lint/style/useImportType: AssemblyScript has no type imports
import { makePlan, Plan, SLOT_BYTES, SOURCE, scatter } from "./plan";
import { at, floatAt, intAt, LOG_ZERO, maxAcross, splat, vectorAt } from "./simd";
import { isSmall, smallMax } from "./small-graph";

/** Adds the frame's scores less `shift` to a row, and returns its peak. */
export function emitMax(row: usize, frame: usize, shift: f32): f32 {
  const floor = splat(LOG_ZERO);
  const shifts = splat(shift);
  const count = width;
  const statePdfs = pdfs;
  let peak = floor;
  let state = 0;
  do {
    const score = emissions(frame, at(statePdfs, state));
    const value = f32x4.pmax(floor, f32x4.add(f32x4.sub(vectorAt(row, state), shifts), score));
    v128.store(at(row, state), value);
    peak = f32x4.pmax(peak, value);
    state += 4;
  } while (state < count);
  return f32x4.extract_lane(maxAcross(peak), 0);
}

/** Follows the arcs from one row to the next. */
export function advanceMax(plan: Plan, previous: usize, row: usize): void {
  const floor = splat(LOG_ZERO);
  const count = width;
  let slot = plan.slots;
  let groupEnd = plan.groupEnds;
  for (let state = 0; state < count; state += 4, groupEnd += 4) {
    const end = load<usize>(groupEnd);
    let best = floor;
    do {
      best = f32x4.pmax(best, f32x4.add(v128.load(previous + load<usize>(slot, SOURCE)), v128.load(slot)));
      slot += SLOT_BYTES;
    } while (slot !== end);
    v128.store(at(row, state), best);
  }
  v128.store(at(row, count), floor);
  for (let hub = 0; hub < plan.hubCount; hub += 4, groupEnd += 4) {
    const end = load<usize>(groupEnd);
    let best = floor;
    do {
      best = f32x4.pmax(best, f32x4.add(v128.load32_splat(previous + load<usize>(slot, SOURCE)), v128.load(slot)));
      slot += SLOT_BYTES;
    } while (slot !== end);
    scatter(row, at(plan.hubs, hub), best);
  }
}

let lastState: i32 = 0;

/** Returns the best path's score and sets `lastState`. Frame t goes to row `t & mask` of the trellis. */
function bestScore(plan: Plan, trellis: usize, mask: i32, frame: usize, cols: i32, frames: i32): f32 {
  if (frames === 0 || states === 0) return LOG_ZERO;
  v128.store(trellis - 16, splat(LOG_ZERO));
  loadWeights(trellis, initial);
  let row = trellis;
  let peak = emitMax(row, frame, 0);
  let shifted: f64 = 0;
  for (let t = 1; t < frames; t++) {
    if (peak < LOG_ZERO / 2) return LOG_ZERO;
    const previous = row;
    row = at(trellis, (t & mask) * rowSize());
    advanceMax(plan, previous, row);
    shifted += peak;
    peak = emitMax(row, at(frame, t * cols), peak);
  }
  let best = LOG_ZERO;
  for (let state = 0; state < states; state++) {
    const value = floatAt(row, state) + floatAt(final, state);
    if (value > best) {
      best = value;
      lastState = state;
    }
  }
  return best < LOG_ZERO / 2 ? LOG_ZERO : <f32>(shifted + best);
}

/** Items are jobs. With `outStates` 0 it gives the totals alone, and keeps two rows. */
export function viterbi(
  begin: i32,
  end: i32,
  scratch: usize,
  totals: usize,
  scores: usize,
  cols: i32,
  table: usize,
  graphs: usize,
  starts: usize,
  ends: usize,
  outStates: usize,
  outPdfs: usize,
  outUnits: usize,
  outTransitions: usize,
): void {
  let plan = changetype<Plan>(0);
  for (let job = begin; job < end; job++) {
    const start = intAt(starts, job);
    const frames = intAt(ends, job) - start;
    const fresh = job === begin || intAt(graphs, job) !== intAt(graphs, job - 1);
    if (fresh) openGraph(table, intAt(graphs, job), scratch);
    if (!outStates && isSmall()) {
      store<f32>(at(totals, job), smallMax(at(scores, start * cols), cols, frames));
      continue;
    }
    if (fresh) {
      plan = makePlan(arcOffsets, sources, weights);
      take(4);
    }
    const trellis = rest();
    const total = bestScore(plan, trellis, outStates ? -1 : 1, at(scores, start * cols), cols, frames);
    store<f32>(at(totals, job), total);
    if (!outStates || total < LOG_ZERO / 2) continue;

    let state = lastState;
    for (let t = frames - 1; t >= 0; t--) {
      store<f32>(at(outStates, start + t), <f32>state);
      store<f32>(at(outPdfs, start + t), <f32>intAt(pdfs, state));
      store<f32>(at(outUnits, start + t), <f32>intAt(units, state));
      let transition = floatAt(initial, state);
      if (t > 0) {
        const previous = at(trellis, (t - 1) * rowSize());
        const endArc = intAt(arcOffsets, state + 1);
        let best = -f32.MAX_VALUE;
        for (let arc = intAt(arcOffsets, state); arc < endArc; arc++) {
          const value = floatAt(previous, intAt(sources, arc)) + floatAt(weights, arc);
          if (value > best) {
            best = value;
            state = intAt(sources, arc);
            transition = floatAt(weights, arc);
          }
        }
      }
      store<f32>(at(outTransitions, start + t), transition);
    }
  }
}
