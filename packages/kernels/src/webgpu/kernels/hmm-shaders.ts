/**
 * The sweep, with one team for each job and its lanes over the states. With ⊕ as max or log-sum-exp:
 *
 *   entry[0, s] = initial[s]
 *   entry[t, s] = ⊕ α[t - 1, source] + weight, over the arcs into s
 *   α[t, s]     = entry[t, s] + scores[firstRow + t, pdf[s]]
 *   total       = ⊕ α[T - 1, s] + final[s]
 *
 * On the reversed graph, from the last row to the first, `entry` is β. Each frame's α is shifted by the floor of its
 * largest value. The shifts are whole numbers, so they add up exactly and nothing drifts. Every ⊕ runs in one thread in
 * the arcs' order, so the result does not depend on the number of lanes.
 */
import { GRAPH_SOURCE } from "./graphs.ts";
import { CARRY_HEADER, JOB_SOURCE, PRIVATE_STATES, type StateMemory } from "./waves.ts";

/** "max" and "sum" give totals only. The others also fill a frames × states trellis: with best arcs, α, or α + β. */
export type Sweep = "max" | "sum" | "viterbi" | "alpha" | "beta";

export const HMM_SOURCE = /* wgsl */ `
${JOB_SOURCE}
${GRAPH_SOURCE}
// The carry's header. The shifts' sum is HIGH + LOW; HIGH is a multiple of 4096, which keeps both exact.
const HIGH = 0;
const LOW = 1;
const SHIFT = 2;
const STATE = 3;
const HEADER = ${CARRY_HEADER};`;

/**
 * `agreeOnShift` holds the frame's only barrier. Of its three slots, one is being raised, the one before may still be
 * being read, and the third can safely be cleared.
 */
export function sweepDeclarations(memory: StateMemory, lanes: number, workgroupStates: number): string {
  const capacity = memory === "private" ? PRIVATE_STATES : workgroupStates;
  const alpha = memory === "storage" ? "" : `var<${memory}> alpha: array<f32, ${2 * capacity}>;`;
  const acrossLanes = /* wgsl */ `
  atomicMax(&peaks[t % 3], level);
  if (lane == 0) { atomicStore(&peaks[(t + 1) % 3], 0); }
  ${memory === "storage" ? "storageBarrier();" : ""}
  sync();
  level = atomicLoad(&peaks[t % 3]);`;
  return /* wgsl */ `${HMM_SOURCE}
${alpha}
var<workgroup> peaks: array<atomic<i32>, 3>;
const FLOOR = ${2 ** 29};

fn agreeOnShift(lane: i32, t: i32, peak: f32) -> f32 {
  // Level 0, which is how workgroup memory starts, means that no state is alive.
  var level = i32(floor(clamp(peak, -FLOOR, FLOOR))) + FLOOR;
  ${lanes > 1 ? acrossLanes : ""}
  return select(f32(level - FLOOR), 0.0, level == 0);
}`;
}

/** Leaves in `value` the ⊕ of `term` over `loop`, and in `winner` the first `index` with the largest term. */
function combine(sums: boolean, loop: string, index: string, term: string): string {
  if (!sums) {
    return /* wgsl */ `
    var winner = -1;
    ${loop} {
      let term = ${term};
      winner = select(winner, ${index}, term > value);
      value = max(value, term);
    }`;
  }
  // One pass: `mass` is the sum so far, relative to the largest term so far.
  return /* wgsl */ `
    var mass = 0.0;
    ${loop} {
      let term = ${term};
      let ratio = expOrZero(-abs(term - value));
      mass = select(mass + ratio, mass * ratio + 1.0, term > value);
      value = max(value, term);
    }
    value += log(max(mass, 1.0));`;
}

const TRELLIS_WRITES: Record<Sweep, string> = {
  max: "",
  sum: "",
  viterbi: "trellis[cell] = winner;",
  alpha: "trellis[cell] = emitted;",
  beta: "trellis[cell] += value;",
};

export function sweepBody(sweep: Sweep, memory: StateMemory, lanes: number): string {
  const sums = sweep !== "max" && sweep !== "viterbi";
  const alpha = (index: string): string => (memory === "storage" ? `carry[saved + ${index}]` : `alpha[${index}]`);
  const eachState = "for (var s = lane; s < job.states; s += LANES)";
  const copyFrame = (statement: string): string =>
    memory === "storage" ? "" : `${eachState} { let i = last + s; ${statement} }`;
  const finish = /* wgsl */ `
    var value = LOG_ZERO;
    ${combine(sums, "for (var s = 0; s < job.states; s++)", "s", `${alpha("last + s")} - shift + weightField(job.firstState + s, FINAL)`)}
    totals[job.index] = select(high + (low + value), LOG_ZERO, isLogZero(value));
    ${sweep === "viterbi" ? "carry[job.carry + STATE] = select(f32(winner), -1.0, isLogZero(value));" : ""}`;
  return /* wgsl */ `
  let job = jobs[item];
  let saved = job.carry + HEADER;
  // Where the last frame's α starts; the next frame's goes in the other half.
  var last = (p.firstFrame & 1) * job.states;
  var high = 0.0;
  var low = 0.0;
  var shift = 0.0;
  if (p.firstFrame > 0) {
    high = carry[job.carry + HIGH];
    low = carry[job.carry + LOW];
    shift = carry[job.carry + SHIFT];
    ${copyFrame("alpha[i] = carry[saved + i];")}
  }
  ${lanes > 1 ? "storageBarrier();" : ""}
  sync();

  for (var t = p.firstFrame; t < min(job.frames, p.endFrame); t++) {
    let frame = ${sweep === "beta" ? "job.frames - 1 - t" : "t"};
    let row = (job.firstRow + frame) * p.cols;
    let next = job.states - last;
    var peak = LOG_ZERO;
    ${eachState} {
      let state = job.firstState + s;
      var value = LOG_ZERO;
      var endArc = field(state, END_ARC);
      if (t == 0) { endArc = 0; }
      ${combine(sums, "for (var arc = field(state, FIRST_ARC); arc < endArc; arc += 2)", "arc", `${alpha("last + graph[arc]")} - shift + arcWeight(arc)`)}
      if (t == 0) { value = weightField(state, INITIAL); }
      var emitted = value + scores[row + field(state, PDF)];
      emitted = select(emitted, LOG_ZERO, isLogZero(emitted));
      ${alpha("next + s")} = emitted;
      peak = max(peak, emitted);
      let cell = job.trellis + frame * job.states + s;
      ${TRELLIS_WRITES[sweep]}
    }
    last = next;
    shift = agreeOnShift(lane, t, peak);
    low += shift;
    let whole = 4096.0 * trunc(low / 4096.0);
    high += whole;
    low -= whole;
  }

  if (job.frames > p.endFrame) {
    ${copyFrame("carry[saved + i] = alpha[i];")}
    if (lane == 0) {
      carry[job.carry + HIGH] = high;
      carry[job.carry + LOW] = low;
      carry[job.carry + SHIFT] = shift;
    }
  } else if (lane == 0) { ${sweep === "beta" ? "" : finish} }`;
}

export function noPathAt(row: string): string {
  return `states[${row}] = -1.0; pdfs[${row}] = -1.0; units[${row}] = -1.0; transitions[${row}] = 0.0;`;
}

/** One thread for each job follows the best arcs back, from the state that the sweep or a later slice left in the carry. */
export const BACKTRACE_BODY = /* wgsl */ `
  let job = jobs[item];
  var s = i32(carry[job.carry + STATE]);
  for (var t = min(job.frames, p.endFrame) - 1; t >= p.firstFrame; t--) {
    let row = job.firstRow + t;
    if (s < 0) { ${noPathAt("row")} continue; }
    let state = job.firstState + s;
    states[row] = f32(s);
    pdfs[row] = f32(field(state, PDF));
    units[row] = f32(field(state, UNIT));
    let arc = trellis[job.trellis + t * job.states + s];
    if (arc < 0) {
      transitions[row] = weightField(state, INITIAL);
      s = -1;
    } else {
      transitions[row] = arcWeight(arc);
      s = graph[arc];
    }
  }
  carry[job.carry + STATE] = f32(s);`;

/**
 * occupancies[row, pdf] = Σ softmax(α + β)[s] over the states that emit pdf. One thread has the whole frame, so the sums
 * need no atomics and are repeatable, and each frame is normalised by itself, so the shifts do not matter.
 */
export const OCCUPANCY_BODY = /* wgsl */ `
  var low = 0;
  var high = p.jobs - 1;
  while (low < high) {
    let middle = (low + high + 1) >> 1;
    if (jobs[middle].framesBefore <= item) { low = middle; } else { high = middle - 1; }
  }
  let job = jobs[low];
  let frame = item - job.framesBefore;
  let cells = job.trellis + frame * job.states;
  var largest = LOG_ZERO;
  for (var s = 0; s < job.states; s++) { largest = max(largest, trellis[cells + s]); }
  if (isLogZero(largest)) { return; }
  var mass = 0.0;
  for (var s = 0; s < job.states; s++) { mass += expOrZero(trellis[cells + s] - largest); }
  for (var s = 0; s < job.states; s++) {
    let posterior = expOrZero(trellis[cells + s] - largest) / mass;
    if (posterior > 0.0) { occupancies[(job.firstRow + frame) * p.cols + field(job.firstState + s, PDF)] += posterior; }
  }`;
