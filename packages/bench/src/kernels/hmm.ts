/** The kernels that are counted in arcs: each arc of a job's graph, once for each frame. */
import type { DeviceGraphs, Jobs, Scope, Tensor } from "@webgop/core/compute/backend";
import { uploadMatrix } from "@webgop/core/compute/layers";
import { Random } from "@webgop/core/math/random";
import { EXACT, type Tolerance } from "@webgop/kernels/test/case";
import { chain, consecutiveJobs, exactLog, packGraphs, phoneLoop, transcript } from "@webgop/kernels/test/graphs";
import type { Graph } from "@webgop/kernels/test/oracle-hmm";
import type { HmmTask } from "../peers/task.ts";
import { BATCH_ROWS, type Benchmark, repeating, UTTERANCE_ROWS } from "./benchmark.ts";

const PDFS = 120;
const TOTAL: Tolerance = { absolute: 2e-4, relative: 3e-6 };
const OCCUPANCY: Tolerance = { absolute: 5e-4, relative: 0 };

export interface Problem {
  use: string;
  rows: number;
  /** Of each job. */
  frames: number;
  /** Jobs take them in turn. */
  graphs(random: Random): Graph[];
}

const KERNELS = {
  viterbi: {
    tolerance: [TOTAL, EXACT, EXACT, EXACT, EXACT],
    call(scope: Scope, scores: Tensor, graphs: DeviceGraphs, jobs: Jobs): Tensor[] {
      const { totals, states, pdfs, units, transitions } = scope.viterbi(scores, graphs, jobs);
      return [totals, states, pdfs, units, transitions];
    },
  },
  forwardBackward: {
    tolerance: [TOTAL, OCCUPANCY],
    call(scope: Scope, scores: Tensor, graphs: DeviceGraphs, jobs: Jobs): Tensor[] {
      const { totals, occupancies } = scope.forwardBackward(scores, graphs, jobs);
      return [totals, occupancies];
    },
  },
  forward: {
    tolerance: [TOTAL],
    call: (scope: Scope, scores: Tensor, graphs: DeviceGraphs, jobs: Jobs) => [
      scope.forward(scores, graphs, jobs, "sum"),
    ],
  },
};

export function trellis(kernel: keyof typeof KERNELS, { use, rows, frames, graphs: draw }: Problem): Benchmark {
  const list = draw(new Random(1));
  const graphs = packGraphs(list);
  const period = frames * list.length;
  const { tolerance, call } = KERNELS[kernel];
  function inputs(count: number): Omit<HmmTask, "kind"> {
    const random = new Random(2);
    const scores = repeating(count, PDFS, period, () => exactLog(random, 8));
    return { scores, graphs, jobs: consecutiveJobs(Array(count / frames).fill(frames), list.length) };
  }
  return {
    kernel,
    use,
    rows,
    period,
    step: period,
    unit: "arc",
    tolerance,
    shape: (count) => `${count / frames}×${frames}×${Math.round(graphs.pdfs.length / list.length)}`,
    work: (count) => (count * graphs.sources.length) / list.length,
    prepare(scope, count) {
      const { scores, jobs } = inputs(count);
      const [x, uploaded] = [uploadMatrix(scope, scores), scope.uploadGraphs(graphs)];
      return () => call(scope, x, uploaded, jobs);
    },
    task: kernel === "forward" ? undefined : (count) => ({ kind: kernel, ...inputs(count) }),
  };
}

const sentences: Problem = {
  use: "sentences",
  rows: BATCH_ROWS,
  frames: UTTERANCE_ROWS,
  graphs: (random) => [120, 140, 160, 180, 200].map((states) => transcript(random, states, PDFS)),
};
const paragraph: Problem = {
  use: "a paragraph",
  rows: 1500,
  frames: 1500,
  graphs: (random) => [transcript(random, 1000, PDFS)],
};
const loop: Problem = {
  use: "phone loop",
  rows: BATCH_ROWS,
  frames: UTTERANCE_ROWS,
  graphs: (random) => [phoneLoop(random, PDFS / 3)],
};
const phones: Problem = {
  use: "single phones",
  rows: BATCH_ROWS,
  frames: 5,
  graphs: (random) => Array.from({ length: 40 }, () => chain(random, 3, PDFS)),
};

const WINDOW = 12;
const RIVALS = 41;

/** A phone every four frames, between its neighbours, against every phone and against none. */
const rivalTest: Benchmark = {
  kernel: "substitute",
  use: "rival test",
  rows: BATCH_ROWS / 4,
  period: 5,
  step: 5,
  unit: "arc",
  tolerance: TOTAL,
  shape: (count) => `${count}×${WINDOW}×${RIVALS}`,
  work: (count) => count * WINDOW * (RIVALS + 1) * 5,
  prepare(scope, count) {
    const random = new Random(2);
    const graphs = scope.uploadGraphs(packGraphs(phones.graphs(random)));
    const scores = uploadMatrix(
      scope,
      repeating(4 * count + WINDOW, PDFS, 20, () => exactLog(random, 8)),
    );
    const each = (value: (window: number) => number): Int32Array => new Int32Array(count).map((_, w) => value(w));
    const windows = {
      starts: each((w) => 4 * w),
      ends: each((w) => 4 * w + WINDOW),
      before: each((w) => w % 5),
      after: each((w) => 7 + (w % 5)),
      rivals: new Int32Array(count * RIVALS).map((_, job) => (job % RIVALS) - 1),
      count: RIVALS,
    };
    return () => [scope.substitute(scores, graphs, windows)];
  },
};

export const hmmBenchmarks: Benchmark[] = [
  rivalTest,
  ...[sentences, paragraph, loop].map((problem) => trellis("viterbi", problem)),
  ...[sentences, loop].map((problem) => trellis("forwardBackward", problem)),
  ...[loop, phones].map((problem) => trellis("forward", problem)),
];
