/** Graphs for the cases. Weights are multiples of 1/64, so that f32 adds them exactly and ties are true ties. */
import { type Graphs, type Jobs, LOG_ZERO } from "@webgop/core/compute/backend";
import type { Random } from "@webgop/core/math/random";
import type { Graph } from "./oracle-hmm.ts";

export function exactLog(random: Random, range: number): number {
  return -random.integer(range * 64) / 64;
}

function build(
  random: Random,
  states: number,
  pdfs: number,
  shape: { sources(state: number): number[]; starts(state: number): boolean; ends(state: number): boolean },
): Graph {
  const all = Array.from({ length: states }, (_, state) => state);
  return {
    pdfs: all.map(() => random.integer(pdfs)),
    units: all.map((state) => Math.floor(state / 3)),
    initial: all.map((state) => (shape.starts(state) ? exactLog(random, 1) : LOG_ZERO)),
    final: all.map((state) => (shape.ends(state) ? exactLog(random, 1) : LOG_ZERO)),
    arcs: all.flatMap((to) =>
      random
        .shuffled(shape.sources(to).filter((from) => from >= 0))
        .map((from) => ({ from, to, weight: exactLog(random, 2) })),
    ),
  };
}

/** Left to right with self-loops: it has no path in fewer frames than states. */
export function chain(random: Random, states: number, pdfs: number): Graph {
  return build(random, states, pdfs, {
    sources: (state) => [state, state - 1],
    starts: (state) => state === 0,
    ends: (state) => state === states - 1,
  });
}

/** A chain with skips of up to `reach` states, as optional silences and other pronunciations make. */
export function transcript(random: Random, states: number, pdfs: number, reach = 12): Graph {
  const skips = (state: number) => (state % 3 === 0 && random.chance(0.3) ? 1 + random.integer(6) : 0);
  return build(random, states, pdfs, {
    sources: (state) => [
      state,
      state - 1,
      ...Array.from({ length: skips(state) }, () => state - 1 - random.integer(reach)),
    ],
    starts: (state) => state < 4,
    ends: (state) => state >= states - 4,
  });
}

/** Three states a phone, and an arc from every phone to every phone. */
export function phoneLoop(random: Random, phones: number): Graph {
  const exits = Array.from({ length: phones }, (_, phone) => 3 * phone + 2);
  const graph = build(random, 3 * phones, 1, {
    sources: (state) => (state % 3 === 0 ? [state, ...exits] : [state, state - 1]),
    starts: (state) => state % 3 === 0,
    ends: (state) => state % 3 === 2,
  });
  return { ...graph, pdfs: graph.pdfs.map((_, state) => state) };
}

/** Arcs from anywhere, with repeats; some states have none. */
export function tangle(random: Random, states: number, pdfs: number, maxArcs: number): Graph {
  return build(random, states, pdfs, {
    sources: () => Array.from({ length: random.integer(maxArcs + 1) }, () => random.integer(states)),
    starts: () => random.chance(0.6),
    ends: () => random.chance(0.6),
  });
}

export function offsetsOf(lengths: number[]): Int32Array {
  const offsets = new Int32Array(lengths.length + 1);
  for (const [i, length] of lengths.entries()) offsets[i + 1] = offsets[i] + length;
  return offsets;
}

export function packGraphs(list: Graph[]): Graphs {
  const arcs = list.flatMap((graph) => graph.arcs);
  const degrees = list.flatMap((graph) => {
    const counts = graph.pdfs.map(() => 0);
    for (const { to } of graph.arcs) counts[to]++;
    return counts;
  });
  return {
    stateOffsets: offsetsOf(list.map((graph) => graph.pdfs.length)),
    pdfs: Int32Array.from(list.flatMap((graph) => graph.pdfs)),
    units: Int32Array.from(list.flatMap((graph) => graph.units)),
    initial: Float32Array.from(list.flatMap((graph) => graph.initial)),
    final: Float32Array.from(list.flatMap((graph) => graph.final)),
    arcOffsets: offsetsOf(degrees),
    sources: Int32Array.from(arcs, (arc) => arc.from),
    weights: Float32Array.from(arcs, (arc) => arc.weight),
  };
}

/** Jobs one after another, each followed by `gap` rows that no job covers. They take the graphs in turn. */
export function consecutiveJobs(frames: number[], graphs: number, gap = 0): Jobs {
  const starts = offsetsOf(frames.map((count) => count + gap)).slice(0, -1);
  return {
    starts,
    ends: starts.map((start, job) => start + frames[job]),
    graphs: starts.map((_, job) => job % graphs),
  };
}
