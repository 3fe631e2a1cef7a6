/** The HMM kernels' launches. Their recurrences are in hmm-shaders.ts. */
import { type Alignment, type Jobs, LOG_ZERO } from "@webgop/core/compute/backend";
import { checkJobs } from "../../shapes.ts";
import { type Arena, type GpuTensor, viewAs } from "../device/arena.ts";
import { MAX_ELEMENTS } from "../device/device.ts";
import { type Binding, MEMORY_WORK } from "../device/shader.ts";
import { filled } from "./elementwise.ts";
import type { GpuGraphs } from "./graphs.ts";
import {
  BACKTRACE_BODY,
  HMM_SOURCE,
  noPathAt,
  OCCUPANCY_BODY,
  type Sweep,
  sweepBody,
  sweepDeclarations,
} from "./hmm-shaders.ts";
import { planWaves, type Wave } from "./waves.ts";

export interface HmmProblem {
  scores: GpuTensor;
  graphs: GpuGraphs;
  jobs: Jobs;
}

type PathPart = Exclude<keyof Alignment, "totals">;

/** A wave with its memory on the device. */
interface LiveWave extends Wave {
  jobTable: Binding;
  trellis: GpuTensor;
  carry: GpuTensor;
  /** Records a sweep over all the wave's frames. */
  sweep(kind: Sweep): void;
}

/** Calls `run` for each wave, and returns the totals that its sweeps leave. */
function inWaves(arena: Arena, problem: HmmProblem, keepsTrellis: boolean, run: (wave: LiveWave) => void): GpuTensor {
  const { device } = arena;
  const { scores, graphs, jobs } = problem;
  const waves = planWaves(graphs, jobs, keepsTrellis, device.tuning);
  const count = jobs.graphs.length;
  const leavesNoJob = waves.reduce((total, wave) => total + wave.jobs, 0) === count;
  const totals = leavesNoJob ? arena.allocate(count, 1) : filled(arena, count, 1, LOG_ZERO);
  for (const wave of waves) {
    const { memory, lanes } = wave;
    const jobTable = viewAs("Job", device.argument(wave.table));
    const trellis = arena.allocate(wave.trellisSize, 1);
    const carry = arena.allocate(wave.carrySize, 1);
    const sweep = (kind: Sweep): void => {
      for (const { firstFrame, endFrame, jobs: items, work, steps } of wave.slices) {
        device.launch({
          name: `sweep-${kind}-${memory}`,
          inputs: { scores, graph: kind === "beta" ? graphs.backward : graphs.forward, jobs: jobTable },
          outputs: { totals, carry, trellis: viewAs(kind === "viterbi" ? "i32" : "f32", trellis) },
          integers: { cols: scores.cols, firstFrame, endFrame },
          items,
          work,
          steps,
          lanes,
          declarations: () => sweepDeclarations(memory, lanes, device.tuning.workgroupStates),
          body: () => sweepBody(kind, memory, lanes),
        });
      }
    };
    run({ ...wave, jobTable, trellis, carry, sweep });
    arena.free(trellis, carry);
  }
  return totals;
}

export function forward(arena: Arena, problem: HmmProblem, semiring: "max" | "sum"): GpuTensor {
  checkJobs("forward", problem.scores, problem.graphs.sizes, problem.jobs);
  return inWaves(arena, problem, false, (wave) => wave.sweep(semiring));
}

/** The backtraces write every row that they pass, so the path is cleared first only if they leave some out. */
function blankPath(arena: Arena, { scores: { rows }, graphs, jobs }: HmmProblem): Record<PathPart, GpuTensor> {
  const [states, pdfs, units, transitions] = Array.from({ length: 4 }, () => arena.allocate(rows, 1));
  const outputs = { states, pdfs, units, transitions };
  const traced = jobs.ends.map((end, job) => (graphs.sizes.states[jobs.graphs[job]] > 0 ? end - jobs.starts[job] : 0));
  const items = traced.reduce((a, b) => a + b, 0) === rows ? 0 : rows;
  arena.device.launch({ name: "blankPath", inputs: {}, outputs, items, work: 4 * MEMORY_WORK, body: noPathAt("item") });
  return outputs;
}

export function viterbi(arena: Arena, problem: HmmProblem): Alignment {
  const { scores, graphs, jobs } = problem;
  checkJobs("viterbi", scores, graphs.sizes, jobs, MAX_ELEMENTS);
  const path = blankPath(arena, problem);
  const totals = inWaves(arena, problem, true, (wave) => {
    wave.sweep("viterbi");
    for (const { firstFrame, endFrame, jobs: items } of wave.slices.toReversed()) {
      arena.device.launch({
        name: "backtrace",
        inputs: { graph: graphs.forward, jobs: wave.jobTable, trellis: viewAs("i32", wave.trellis) },
        outputs: { ...path, carry: wave.carry },
        integers: { firstFrame, endFrame },
        items,
        work: 8 * (endFrame - firstFrame) * MEMORY_WORK,
        declarations: () => HMM_SOURCE,
        body: BACKTRACE_BODY,
      });
    }
  });
  return { totals, ...path };
}

export function forwardBackward(arena: Arena, problem: HmmProblem): { totals: GpuTensor; occupancies: GpuTensor } {
  const { scores, graphs, jobs } = problem;
  checkJobs("forwardBackward", scores, graphs.sizes, jobs, MAX_ELEMENTS);
  const occupancies = filled(arena, scores.rows, scores.cols, 0);
  const totals = inWaves(arena, problem, true, (wave) => {
    wave.sweep("alpha");
    wave.sweep("beta");
    arena.device.launch({
      name: "occupancies",
      inputs: { graph: graphs.forward, jobs: wave.jobTable, trellis: wave.trellis },
      outputs: { occupancies },
      integers: { jobs: wave.jobs, cols: scores.cols },
      items: wave.frames,
      work: 5 * wave.widest * MEMORY_WORK,
      declarations: () => HMM_SOURCE,
      body: OCCUPANCY_BODY,
    });
  });
  return { totals, occupancies };
}
