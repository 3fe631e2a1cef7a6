/** The host's side of assembly/viterbi.ts and assembly/forward-backward.ts. */
import type { Graphs, Jobs } from "@webgop/core/compute/backend";
import type { GraphSizes } from "../shapes.ts";
import type { Block, Heap } from "./heap.ts";
import type { Machine } from "./machine.ts";

/** The most scratch for all threads together, unless one job alone needs more. */
const SCRATCH_BUDGET = 2 ** 28;

/** One block: a table of the arrays' addresses, in the order that assembly/graph.ts reads it, then the arrays. */
export function storeGraphs(heap: Heap, graphs: Graphs): Block {
  const { stateOffsets, pdfs, units, initial, final, arcOffsets, sources, weights } = graphs;
  const arrays = [stateOffsets, pdfs, units, initial, final, arcOffsets, sources, weights];
  const block = heap.allocate(arrays.reduce((bytes, array) => bytes + 4 + array.byteLength, 0));
  const table = heap.ints(block.address, arrays.length);
  let address = block.address + table.byteLength;
  arrays.forEach((array, i) => {
    table[i] = address;
    (array instanceof Float32Array ? heap.floats(address, array.length) : heap.ints(address, array.length)).set(array);
    address += array.byteLength;
  });
  return block;
}

/** Tensors are addresses. */
export interface Pass {
  semiring: "max" | "sum";
  scores: number;
  cols: number;
  table: number;
  sizes: GraphSizes;
  jobs: Jobs;
  totals: number;
  /** The kernel's outputs by frame. With none, it keeps no trellis. */
  outputs: number[];
}

/** At least what the kernels `take`: two plans of at most one 48-byte slot an arc, some rows, and the trellis. */
function scratchBytes(states: number, arcs: number, rows: number, cellBytes: number): number {
  return 1024 + 128 * states + 104 * arcs + Math.max(rows, 2) * (states + 7) * cellBytes;
}

export function runJobs(machine: Machine, { semiring, scores, cols, table, sizes, jobs, totals, outputs }: Pass): void {
  const { graphs, starts, ends } = jobs;
  const [kernel, cellBytes, arcNanoseconds] =
    semiring === "max" ? (["viterbi", 4, 0.5] as const) : (["forwardBackward", 8, 2] as const);
  // Each thread's scratch must fit the largest job, so very large jobs run a few at a time.
  for (let first = 0, end = 0; first < graphs.length; first = end) {
    const work = { items: 0, nanoseconds: 0, scratchBytes: 0 };
    for (; end < graphs.length; end++, work.items++) {
      const frames = ends[end] - starts[end];
      const states = sizes.states[graphs[end]];
      const arcs = sizes.arcs[graphs[end]];
      const bytes = Math.max(work.scratchBytes, scratchBytes(states, arcs, outputs.length ? frames : 0, cellBytes));
      if (end > first && bytes * Math.min(work.items + 1, machine.threads) > SCRATCH_BUDGET) break;
      work.scratchBytes = bytes;
      work.nanoseconds += (frames + 4) * (arcs + 16) * arcNanoseconds;
    }
    const lists = [graphs, starts, ends].map((list) => list.subarray(first, end));
    machine.run(kernel, work, totals + 4 * first, scores, cols, table, ...lists, ...outputs);
  }
}
