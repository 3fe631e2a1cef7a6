/** The HMM recurrences as the textbook has them: float64 logs, with true infinities and no renormalising. */
import { type Graphs, isLogZero } from "@webgop/core/compute/backend";

export interface Arc {
  from: number;
  to: number;
  weight: number;
}

export interface Graph {
  pdfs: number[];
  units: number[];
  initial: number[];
  final: number[];
  /** In order of `to`. */
  arcs: Arc[];
}

/** The score of a pdf at a frame of the job. */
export type Scores = (frame: number, pdf: number) => number;

export function trueLog(value: number): number {
  return isLogZero(value) ? -Infinity : value;
}

export function logAdd(a: number, b: number): number {
  const peak = Math.max(a, b);
  return peak === -Infinity ? peak : peak + Math.log1p(Math.exp(Math.min(a, b) - peak));
}

export function unpackGraphs(graphs: Graphs): Graph[] {
  return [...graphs.stateOffsets.subarray(1)].map((end, graph) => {
    const first = graphs.stateOffsets[graph];
    const arcs: Arc[] = [];
    for (let state = first; state < end; state++) {
      for (let arc = graphs.arcOffsets[state]; arc < graphs.arcOffsets[state + 1]; arc++) {
        arcs.push({ from: graphs.sources[arc], to: state - first, weight: trueLog(graphs.weights[arc]) });
      }
    }
    return {
      pdfs: [...graphs.pdfs.subarray(first, end)],
      units: [...graphs.units.subarray(first, end)],
      initial: [...graphs.initial.subarray(first, end)].map(trueLog),
      final: [...graphs.final.subarray(first, end)].map(trueLog),
      arcs,
    };
  });
}

export function forwardPass(graph: Graph, scores: Scores, frames: number, plus: (a: number, b: number) => number) {
  const alphas: number[][] = [];
  for (let t = 0; t < frames; t++) {
    const row = graph.initial.map((weight) => (t === 0 ? weight : -Infinity));
    if (t > 0) for (const { from, to, weight } of graph.arcs) row[to] = plus(row[to], alphas[t - 1][from] + weight);
    alphas.push(row.map((value, state) => value + scores(t, graph.pdfs[state])));
  }
  const endings = (alphas.at(-1) ?? []).map((value, state) => value + graph.final[state]);
  return { alphas, endings, total: endings.reduce((a, b) => plus(a, b), -Infinity) };
}

/** The path is empty where there is none. */
export function bestPath(graph: Graph, scores: Scores, frames: number) {
  const { alphas, endings, total } = forwardPass(graph, scores, frames, Math.max);
  const path: { state: number; transition: number }[] = [];
  if (total === -Infinity) return { total, path };
  let state = endings.indexOf(total);
  for (let t = frames - 1; t > 0; t--) {
    const worth = (arc: Arc) => alphas[t - 1][arc.from] + arc.weight;
    const best = graph.arcs.filter((arc) => arc.to === state).reduce((a, b) => (worth(b) > worth(a) ? b : a));
    path.push({ state, transition: best.weight });
    state = best.from;
  }
  path.push({ state, transition: graph.initial[state] });
  return { total, path: path.reverse() };
}

/** Calls `visit` with each state's posterior at each frame, and returns the total. */
export function posteriors(
  graph: Graph,
  scores: Scores,
  frames: number,
  visit: (frame: number, pdf: number, posterior: number) => void,
): number {
  const { alphas, total } = forwardPass(graph, scores, frames, logAdd);
  let beta = graph.final;
  for (let t = frames - 1; t >= 0 && total > -Infinity; t--) {
    for (const [state, pdf] of graph.pdfs.entries()) visit(t, pdf, Math.exp(alphas[t][state] + beta[state] - total));
    const earlier = beta.map(() => -Infinity);
    for (const { from, to, weight } of graph.arcs) {
      earlier[from] = logAdd(earlier[from], weight + scores(t, graph.pdfs[to]) + beta[to]);
    }
    beta = earlier;
  }
  return total;
}
