import { type Jobs, LOG_ZERO, type Scope, type Tensor } from "@webgop/core/compute/backend";
import type { Random } from "@webgop/core/math/random";
import { type Case, EXACT, randomTensor, type Tolerance } from "./case.ts";
import { chain, consecutiveJobs, exactLog, packGraphs, phoneLoop, tangle, transcript } from "./graphs.ts";
import type { Graph } from "./oracle-hmm.ts";

const BEST: Tolerance = { absolute: 1e-4, relative: 1e-6 };
const TOTAL: Tolerance = { absolute: 2e-4, relative: 3e-6 };
const OCCUPANCY: Tolerance = { absolute: 2e-4, relative: 0 };
/** For a backend that keeps f32 logs: the paths that count lie thousands of nats under the frame's best. */
const DISTANT_OCCUPANCY: Tolerance = { absolute: 5e-3, relative: 0 };

interface Problem {
  name: string;
  pdfs: number;
  graphs(random: Random): Graph[];
  jobs(random: Random): Jobs;
  score?(random: Random, frame: number, pdf: number): number;
  /** Rules out Viterbi; and forward-backward too, unless the jobs' graphs have pdfs of their own. */
  sharing?: "rows" | "rows and pdfs";
  occupancy?: Tolerance;
}

function withPdfs(graph: Graph, pdf: (old: number, state: number) => number): Graph {
  return { ...graph, pdfs: graph.pdfs.map(pdf) };
}

const problems: Problem[] = [
  {
    name: "ragged transcripts, with rows between them",
    pdfs: 41,
    graphs: (random) => [37, 130, 64, 257, 5].map((states) => transcript(random, states, 41)),
    jobs: () => consecutiveJobs([60, 171, 90, 300, 9, 45], 5, 2),
  },
  {
    name: "a phone loop",
    pdfs: 120,
    graphs: (random) => [phoneLoop(random, 40)],
    jobs: () => consecutiveJobs([50, 3, 2, 77], 1),
  },
  {
    name: "tangled graphs of every small size",
    pdfs: 7,
    graphs: (random) => Array.from({ length: 60 }, (_, i) => tangle(random, 1 + (i % 20), 7, i < 30 ? 3 : 14)),
    jobs: (random) =>
      consecutiveJobs(
        Array.from({ length: 120 }, () => random.integer(12)),
        60,
      ),
  },
  {
    name: "no path, no frame, no state, and then a good job",
    pdfs: 5,
    graphs: (random) => [
      chain(random, 9, 5),
      chain(random, 2, 5),
      chain(random, 0, 5),
      { ...chain(random, 3, 5), arcs: [] },
      { ...chain(random, 3, 5), final: [LOG_ZERO, LOG_ZERO, LOG_ZERO] },
      { ...chain(random, 3, 5), initial: [LOG_ZERO, LOG_ZERO, LOG_ZERO] },
    ],
    jobs: () => consecutiveJobs([8, 0, 4, 5, 6, 7, 9, 2], 6),
  },
  { name: "no jobs", pdfs: 3, graphs: () => [], jobs: () => consecutiveJobs([], 1) },
  {
    name: "scores and arcs of log 0",
    pdfs: 9,
    graphs: (random) =>
      Array.from({ length: 8 }, () => {
        const graph = tangle(random, 11, 9, 12);
        return { ...graph, arcs: graph.arcs.map((arc) => (random.chance(0.3) ? { ...arc, weight: LOG_ZERO } : arc)) };
      }),
    jobs: () => consecutiveJobs(Array(8).fill(20), 8),
    score: (random, frame) => (frame === 30 || random.chance(0.2) ? LOG_ZERO : exactLog(random, 8)),
  },
  {
    name: "ties everywhere",
    pdfs: 2,
    graphs: (random) =>
      [tangle(random, 13, 2, 12), transcript(random, 20, 2), phoneLoop(random, 10)].map((graph) => ({
        ...withPdfs(graph, (pdf) => pdf % 2),
        final: graph.final.map((weight) => (weight === LOG_ZERO ? weight : 0)),
        initial: graph.initial.map((weight) => (weight === LOG_ZERO ? weight : 0)),
        arcs: graph.arcs.map((arc) => ({ ...arc, weight: -1 })),
      })),
    jobs: () => consecutiveJobs([25, 30, 25], 3),
    score: () => -2,
  },
  {
    name: "the only paths fall thousands of nats behind",
    pdfs: 2,
    graphs: (random) => [withPdfs(chain(random, 30, 2), (_, state) => Math.min(state, 1))],
    jobs: () => consecutiveJobs([40], 1),
    score: (random, _, pdf) => exactLog(random, 2) - (pdf === 0 ? 60 : 260),
    occupancy: DISTANT_OCCUPANCY,
  },
  {
    name: "1,500 and 5,000 states",
    pdfs: 50,
    graphs: (random) => [transcript(random, 1500, 50, 400), tangle(random, 5000, 50, 4), chain(random, 3, 50)],
    jobs: () => consecutiveJobs([70, 12, 5], 3),
  },
  {
    name: "60,000 frames",
    pdfs: 6,
    graphs: (random) => [phoneLoop(random, 2)],
    jobs: () => consecutiveJobs([60_000], 1),
    score: (random) => exactLog(random, 8) - 70,
  },
  {
    name: "one phone, over 60,000 frames and far behind",
    pdfs: 3,
    graphs: (random) => [withPdfs(chain(random, 3, 3), (_, state) => state)],
    jobs: () => ({
      graphs: Int32Array.of(0, 0),
      starts: Int32Array.of(0, 59_990),
      ends: Int32Array.of(60_000, 60_000),
    }),
    score: (random, frame, pdf) => exactLog(random, 8) - (frame >= 59_990 && pdf > 0 ? 270 : 70),
    sharing: "rows and pdfs",
  },
  {
    name: "graphs with their own pdfs over the same rows",
    pdfs: 30,
    graphs: (random) => Array.from({ length: 10 }, (_, i) => withPdfs(chain(random, 3, 3), (pdf) => 3 * i + pdf)),
    jobs: () => {
      const graphs = Int32Array.from({ length: 10 }, (_, i) => i);
      return { graphs, starts: graphs.map((i) => i % 3), ends: graphs.map((i) => 20 + i) };
    },
    sharing: "rows",
  },
  {
    name: "3,000 tiny overlapping jobs",
    pdfs: 120,
    graphs: (random) => Array.from({ length: 40 }, (_, i) => chain(random, i % 10 === 9 ? 1 + (i % 7) : 3, 120)),
    jobs: (random) => {
      const segments = Array.from({ length: 75 }, () => [random.integer(200), 2 + random.integer(29)]);
      const graphs = Int32Array.from({ length: 3000 }, (_, job) => job % 40);
      const starts = graphs.map((_, job) => segments[Math.floor(job / 40)][0]);
      return { graphs, starts, ends: starts.map((start, job) => start + segments[Math.floor(job / 40)][1]) };
    },
    sharing: "rows and pdfs",
  },
];

function casesOf(problem: Problem): Case[] {
  const { name, pdfs, sharing, occupancy = OCCUPANCY, score = (random) => exactLog(random, 8) } = problem;
  const prepare =
    (run: (scope: Scope, ...inputs: Parameters<Scope["viterbi"]>) => Tensor[]): Case["prepare"] =>
    (scope, random) => {
      const graphs = scope.uploadGraphs(packGraphs(problem.graphs(random)));
      const jobs = problem.jobs(random);
      const scores = randomTensor(scope, Math.max(0, ...jobs.ends) + 1, pdfs, (frame, pdf) =>
        score(random, frame, pdf),
      );
      return () => run(scope, scores, graphs, jobs);
    };
  const forward: Case = {
    kernel: "forward",
    name,
    tolerance: [BEST, TOTAL],
    prepare: prepare((scope, ...inputs) => [scope.forward(...inputs, "max"), scope.forward(...inputs, "sum")]),
  };
  const forwardBackward: Case = {
    kernel: "forwardBackward",
    name,
    tolerance: [TOTAL, occupancy],
    prepare: prepare((scope, ...inputs) => {
      const { totals, occupancies } = scope.forwardBackward(...inputs);
      return [totals, occupancies];
    }),
  };
  const viterbi: Case = {
    kernel: "viterbi",
    name,
    tolerance: [BEST, EXACT, EXACT, EXACT, EXACT],
    prepare: prepare((scope, ...inputs) => {
      const path = scope.viterbi(...inputs);
      return [path.totals, path.states, path.pdfs, path.units, path.transitions];
    }),
  };
  if (sharing === "rows and pdfs") return [forward];
  return sharing === "rows" ? [forward, forwardBackward] : [forward, forwardBackward, viterbi];
}

export const hmmCases: Case[] = problems.flatMap(casesOf);
