/** Sorts HMM jobs into waves: jobs that one shader variant runs side by side, within one binding's worth of memory. */
import type { Jobs } from "@webgop/core/compute/backend";
import { MAX_ELEMENTS } from "../device/device.ts";
import { MEMORY_WORK } from "../device/shader.ts";
import type { Tuning } from "../device/tuning.ts";
import type { GpuGraphs } from "./graphs.ts";

/** Where a job keeps its scores for the last frame and the next. In "private" memory, one thread runs the whole job. */
export type StateMemory = "private" | "workgroup" | "storage";

/** The widest graph that one thread runs alone. */
export const PRIVATE_STATES = 8;

/** What a job hands from one dispatch to the next: this many words, then room for two frames' state scores. */
export const CARRY_HEADER = 4;

const JOB_FIELDS = ["index", "firstRow", "frames", "firstState", "states", "trellis", "carry", "framesBefore"];
export const JOB_SOURCE = `struct Job { ${JOB_FIELDS.map((name) => `${name}: i32`).join(", ")} }`;

/** The frames `firstFrame .. endFrame - 1` of a wave's first `jobs` jobs: as much as one thread may do in a dispatch. */
export interface Slice {
  firstFrame: number;
  endFrame: number;
  jobs: number;
  /** For one job. */
  work: number;
  /** For one thread. */
  steps: number;
}

export interface Wave {
  memory: StateMemory;
  lanes: number;
  /** One `Job` each, the longest first. */
  table: Int32Array;
  jobs: number;
  frames: number;
  widest: number;
  trellisSize: number;
  carrySize: number;
  slices: Slice[];
}

function memoryFor(states: number, tuning: Tuning): StateMemory {
  if (states <= PRIVATE_STATES) return "private";
  return states <= tuning.workgroupStates ? "workgroup" : "storage";
}

/** Takes as many jobs as fit from the start of `order`, and at least one. */
function fillWave(order: number[], graphs: GpuGraphs, jobs: Jobs, keepsTrellis: boolean, tuning: Tuning): Wave {
  const { states, arcs } = graphs.sizes;
  const memory = memoryFor(states[jobs.graphs[order[0]]], tuning);
  const lanes = memory === "private" ? 1 : tuning.stateLanes;
  const table = new Int32Array(Math.min(order.length * JOB_FIELDS.length, MAX_ELEMENTS));
  const wave: Wave = { memory, lanes, table, jobs: 0, frames: 0, widest: 0, trellisSize: 0, carrySize: 0, slices: [] };
  const framesOf = (job: number): number => jobs.ends[job] - jobs.starts[job];
  let frameSteps = 0;
  for (const job of order) {
    const graph = jobs.graphs[job];
    const cells = keepsTrellis ? framesOf(job) * states[graph] : 0;
    const carry = CARRY_HEADER + 2 * states[graph];
    const at = wave.jobs * JOB_FIELDS.length;
    if (at > 0 && (at === table.length || Math.max(wave.trellisSize + cells, wave.carrySize + carry) > MAX_ELEMENTS))
      break;
    const [firstRow, firstState] = [jobs.starts[job], graphs.stateOffsets[graph]];
    table.set(
      [job, firstRow, framesOf(job), firstState, states[graph], wave.trellisSize, wave.carrySize, wave.frames],
      at,
    );
    wave.jobs++;
    wave.frames += framesOf(job);
    wave.widest = Math.max(wave.widest, states[graph]);
    wave.trellisSize += cells;
    wave.carrySize += carry;
    frameSteps = Math.max(frameSteps, states[graph] + arcs[graph]);
  }
  wave.table = table.subarray(0, wave.jobs * JOB_FIELDS.length);

  // However many lanes share a frame, it waits for memory a few times in a row.
  const waits = 4 + frameSteps / lanes;
  const step = Math.ceil(tuning.threadWork / waits);
  const longest = framesOf(order[0]);
  for (let firstFrame = 0, active = wave.jobs; firstFrame < longest; firstFrame += step) {
    while (framesOf(order[active - 1]) <= firstFrame) active--;
    const endFrame = Math.min(longest, firstFrame + step);
    const [work, steps] = [frameSteps * MEMORY_WORK, waits].map((each) => (endFrame - firstFrame) * each);
    wave.slices.push({ firstFrame, endFrame, jobs: active, work, steps });
  }
  return wave;
}

/** Jobs with no frame or no state are left out. Sorting by length keeps neighbouring threads busy for as long as each other. */
export function planWaves(graphs: GpuGraphs, jobs: Jobs, keepsTrellis: boolean, tuning: Tuning): Wave[] {
  const frames = jobs.ends.map((end, job) => end - jobs.starts[job]);
  const byMemory: Record<StateMemory, number[]> = { private: [], workgroup: [], storage: [] };
  for (let job = 0; job < frames.length; job++) {
    const states = graphs.sizes.states[jobs.graphs[job]];
    if (frames[job] > 0 && states > 0) byMemory[memoryFor(states, tuning)].push(job);
  }
  const waves: Wave[] = [];
  for (const order of Object.values(byMemory)) {
    order.sort((a, b) => frames[b] - frames[a]);
    while (order.length > 0) {
      const wave = fillWave(order, graphs, jobs, keepsTrellis, tuning);
      waves.push(wave);
      order.splice(0, wave.jobs);
    }
  }
  return waves;
}
