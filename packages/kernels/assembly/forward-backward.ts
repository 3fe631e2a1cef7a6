/**
 * alpha[t][s] = p[t][s] · Σ alpha[t - 1][source] · weight, and beta likewise over the reversed arcs.
 * Values are as in extended.ts, and a row is its exponents, then its mantissas. As in Viterbi, exponents are kept near
 * 0 by taking off each row's peak.
 */
import { carryOf, exponentOf, mantissaOf, normalised, PLACES, relative, toBinaryLog, toNaturalLog } from "./extended";
import {
  arcOffsets,
  arcs,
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
  weights,
  width,
} from "./graph";
// biome-ignore lint/style/useImportType: AssemblyScript has no type imports
import { MANTISSAS, makePlan, Plan, SLOT_BYTES, SOURCE, scatter } from "./plan";
import { at, fill, floatAt, intAt, LOG_ZERO, maxAcross, multiplyAdd, splat, sumAcross, vectorAt } from "./simd";
import { isSmall, smallSum } from "./small-graph";

/** Turns a vector of logs into exponents, and puts their mantissas `gap` bytes on. */
// @inline
function split(logs: usize, gap: usize): void {
  const binaryLog = toBinaryLog(v128.load(logs));
  v128.store(logs, exponentOf(binaryLog));
  v128.store(logs + gap, mantissaOf(binaryLog));
}

/** From a row's exponents to its mantissas. */
// @inline
function gapBytes(): usize {
  return <usize>rowSize() * 4;
}

function makeSumPlan(offsets: usize, from: usize, logWeights: usize): Plan {
  const plan = makePlan(offsets, from, logWeights);
  for (let slot = plan.slots; slot < plan.end; slot += SLOT_BYTES) split(slot, MANTISSAS);
  return plan;
}

/** Sorts the arcs by source, to plan the backward pass. */
function makeReversedPlan(): Plan {
  const offsets = take(states + 2);
  const targets = take(arcs);
  const reversedWeights = take(arcs);
  fill(offsets, states + 2, 0);
  for (let arc = intAt(arcOffsets, 0); arc < intAt(arcOffsets, states); arc++) {
    const count = at(offsets, intAt(sources, arc) + 2);
    store<i32>(count, load<i32>(count) + 1);
  }
  for (let i = 2; i <= states; i++) store<i32>(at(offsets, i), intAt(offsets, i) + intAt(offsets, i - 1));
  for (let state = 0; state < states; state++) {
    for (let arc = intAt(arcOffsets, state); arc < intAt(arcOffsets, state + 1); arc++) {
      const next = at(offsets, intAt(sources, arc) + 1);
      const place = load<i32>(next);
      store<i32>(next, place + 1);
      store<i32>(at(targets, place), state);
      store<f32>(at(reversedWeights, place), floatAt(weights, arc));
    }
  }
  return makeSumPlan(offsets, targets, reversedWeights);
}

/** Takes a row that holds `initial` or `final`. */
function takeWeights(logWeights: usize): usize {
  const row = take(2 * rowSize());
  loadWeights(row, logWeights);
  for (let state = 0; state < rowSize(); state += 4) split(at(row, state), gapBytes());
  return row;
}

/** Writes `from` times the frame's probabilities over 2^shift to `row`, and returns its peak exponent. */
export function emitSum(from: usize, row: usize, frame: usize, shift: f32): f32 {
  const floor = splat(LOG_ZERO);
  const gap = gapBytes();
  const count = width;
  const statePdfs = pdfs;
  let peak = floor;
  let state = 0;
  do {
    const score = toBinaryLog(emissions(frame, at(statePdfs, state)));
    const product = f32x4.mul(vectorAt(from + gap, state), mantissaOf(score));
    const gain = f32x4.add(f32x4.sub(exponentOf(score), splat(shift)), carryOf(product));
    const exponent = f32x4.pmax(floor, f32x4.add(vectorAt(from, state), gain));
    v128.store(at(row, state), exponent);
    v128.store(at(row + gap, state), normalised(product));
    peak = f32x4.pmax(peak, exponent);
    state += 4;
  } while (state < count);
  // The margins, read both as exponents and as mantissas, but only by lanes whose weight is 0.
  v128.store(at(row, count), splat(0));
  v128.store(at(row + gap, count), splat(0));
  return f32x4.extract_lane(maxAcross(peak), 0);
}

// @inline
function loadSources(from: usize, hub: bool): v128 {
  return hub ? v128.load32_splat(from) : v128.load(from);
}

// @inline
function peakOfSlots(previous: usize, first: usize, end: usize, hub: bool): v128 {
  let peak = splat(LOG_ZERO);
  let slot = first;
  do {
    peak = f32x4.pmax(peak, f32x4.add(loadSources(previous + load<usize>(slot, SOURCE), hub), v128.load(slot)));
    slot += SLOT_BYTES;
  } while (slot !== end);
  return peak;
}

// @inline
function sumOfSlots(previous: usize, gap: usize, first: usize, end: usize, peak: v128, hub: bool): v128 {
  let sum = splat(0);
  let slot = first;
  do {
    const from = previous + load<usize>(slot, SOURCE);
    const scale = relative(f32x4.add(loadSources(from, hub), v128.load(slot)), peak);
    sum = multiplyAdd(f32x4.mul(loadSources(from + gap, hub), v128.load(slot, MANTISSAS)), scale, sum);
    slot += SLOT_BYTES;
  } while (slot !== end);
  return sum;
}

/** Follows the arcs from one row to the next. */
export function advanceSum(plan: Plan, previous: usize, row: usize): void {
  const gap = gapBytes();
  const count = width;
  let slot = plan.slots;
  let groupEnd = plan.groupEnds;
  let state = 0;
  do {
    const end = load<usize>(groupEnd);
    const peak = peakOfSlots(previous, slot, end, false);
    v128.store(at(row + gap, state), sumOfSlots(previous, gap, slot, end, peak, false));
    v128.store(at(row, state), peak);
    slot = end;
    state += 4;
    groupEnd += 4;
  } while (state < count);
  for (let hub = 0; hub < plan.hubCount; hub += 4, groupEnd += 4) {
    const end = load<usize>(groupEnd);
    const peak = peakOfSlots(previous, slot, end, true);
    scatter(row + gap, at(plan.hubs, hub), sumOfSlots(previous, gap, slot, end, peak, true));
    scatter(row, at(plan.hubs, hub), peak);
    slot = end;
  }
}

let productPeak: f32 = 0;

/** Writes alpha · beta over 2^productPeak to `out`, and returns the sum. */
export function multiplyRows(out: usize, alpha: usize, beta: usize): f32 {
  const gap = gapBytes();
  const count = width;
  let peak = splat(LOG_ZERO);
  for (let state = 0; state < count; state += 4) {
    peak = f32x4.pmax(peak, f32x4.add(vectorAt(alpha, state), vectorAt(beta, state)));
  }
  peak = maxAcross(peak);
  const cutoff = f32x4.sub(peak, splat(PLACES));
  let sum = splat(0);
  let state = 0;
  do {
    const exponent = f32x4.add(vectorAt(alpha, state), vectorAt(beta, state));
    const mantissa = f32x4.mul(vectorAt(alpha + gap, state), vectorAt(beta + gap, state));
    const value = v128.and(f32x4.mul(mantissa, relative(exponent, peak)), f32x4.ge(exponent, cutoff));
    v128.store(at(out, state), value);
    sum = f32x4.add(sum, value);
    state += 4;
  } while (state < count);
  productPeak = f32x4.extract_lane(peak, 0);
  return f32x4.extract_lane(sumAcross(sum), 0);
}

/** Adds a frame's posteriors by pdf. Dividing by the frame's own sum, not the total, cancels any drift. */
export function addPosteriors(frame: usize, products: usize, sum: f32): void {
  const scale: f32 = 1.0 / sum;
  const count = width;
  const statePdfs = pdfs;
  for (let first = 0; first < count; first += 4) {
    if (!v128.any_true(vectorAt(products, first))) continue;
    for (let state = first; state < first + 4; state++) {
      const cell = at(frame, intAt(statePdfs, state));
      store<f32>(cell, load<f32>(cell) + floatAt(products, state) * scale);
    }
  }
}

/** Items are jobs. With `occupancies` 0 it gives the totals alone, and keeps one row; else they start as zeros. */
export function forwardBackward(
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
  occupancies: usize,
): void {
  let forward = changetype<Plan>(0);
  let backward = forward;
  let entry: usize = 0;
  let exit: usize = 0;
  let arrivals: usize = 0;
  let products: usize = 0;
  for (let job = begin; job < end; job++) {
    const start = intAt(starts, job);
    const frames = intAt(ends, job) - start;
    const fresh = job === begin || intAt(graphs, job) !== intAt(graphs, job - 1);
    if (fresh) openGraph(table, intAt(graphs, job), scratch);
    if (!occupancies && isSmall()) {
      store<f32>(at(totals, job), smallSum(at(scores, start * cols), cols, frames));
      continue;
    }
    if (fresh) {
      forward = makeSumPlan(arcOffsets, sources, weights);
      if (occupancies) backward = makeReversedPlan();
      entry = takeWeights(initial);
      exit = takeWeights(final);
      arrivals = take(2 * rowSize());
      products = take(width);
      v128.store(take(4), splat(0));
    }
    store<f32>(at(totals, job), LOG_ZERO);
    if (frames === 0 || states === 0) continue;

    const step: usize = occupancies ? 2 * gapBytes() : 0;
    let row = rest();
    let peak = emitSum(entry, row, at(scores, start * cols), 0);
    let shifted: f64 = 0;
    for (let t = 1; t < frames && peak > LOG_ZERO / 2; t++) {
      advanceSum(forward, row, arrivals);
      row += step;
      shifted += peak;
      peak = emitSum(arrivals, row, at(scores, (start + t) * cols), peak);
    }
    let sum = multiplyRows(products, row, exit);
    if (peak <= LOG_ZERO / 2 || productPeak <= LOG_ZERO / 2) continue;
    store<f32>(at(totals, job), toNaturalLog(shifted + productPeak, sum));
    if (!occupancies) continue;

    let beta = exit;
    peak = 0;
    for (let t = start + frames - 1; ; t--) {
      addPosteriors(at(occupancies, t * cols), products, sum);
      if (t === start) break;
      // This frame's alphas are done with, so its row can hold the betas times the frame's probabilities.
      peak = emitSum(beta, row, at(scores, t * cols), peak);
      advanceSum(backward, row, arrivals);
      beta = arrivals;
      row -= step;
      sum = multiplyRows(products, row, beta);
    }
  }
}
