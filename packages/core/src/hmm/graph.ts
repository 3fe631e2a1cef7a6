import { type Graphs, isLogZero, LOG_ZERO } from "../compute/backend.ts";
import { offsetsOf } from "../math/matrix.ts";
import type { HmmResolver, PhoneHmm, PhoneVariant } from "./hmm.ts";
import type { Lattice } from "./lattice.ts";

/** Each phone's HMM, or a resolver that chooses one by context. */
export type HmmSource = PhoneHmm[] | HmmResolver;

/** A node's HMM for one pair of neighbours. */
interface Instance {
  hmm: PhoneHmm;
  firstState: number;
  left: string;
  right: string;
}

const EDGE = "edge";
const ANY = "";

function contextKey(variant: PhoneVariant | null): string {
  return variant ? `${variant.phone} ${variant.stress} ${variant.position}` : EDGE;
}

/** With tied states a node gets a copy for each pair of neighbours, which carries context across words. */
function instantiate(lattice: Lattice, hmms: HmmSource): Instance[][] {
  let states = 0;
  const place = (hmm: PhoneHmm, left: string, right: string): Instance => {
    states += hmm.pdfs.length;
    return { hmm, firstState: states - hmm.pdfs.length, left, right };
  };
  if (Array.isArray(hmms)) return lattice.map((node) => [place(node.hmm ?? hmms[node.phone], ANY, ANY)]);

  const edge = (weight: number): Map<string, PhoneVariant | null> => new Map(isLogZero(weight) ? [] : [[EDGE, null]]);
  const lefts = lattice.map((node) => edge(node.initial));
  const rights = lattice.map((node) => edge(node.final));
  for (const [target, node] of lattice.entries()) {
    for (const { source } of node.incoming) {
      lefts[target].set(contextKey(lattice[source]), lattice[source]);
      rights[source].set(contextKey(node), node);
    }
  }
  return lattice.map((node, n) => {
    if (node.hmm) return [place(node.hmm, ANY, ANY)];
    return [...lefts[n]].flatMap(([leftKey, left]) =>
      [...rights[n]].map(([rightKey, right]) => place(hmms(left, node, right), leftKey, rightKey)),
    );
  });
}

function fits(context: string, neighbour: PhoneVariant | null): boolean {
  return context === ANY || context === contextKey(neighbour);
}

/** Expands lattices into HMM states, one graph each. A state's unit is its lattice node. */
export function compileGraphs(lattices: Lattice[], hmms: HmmSource): Graphs {
  const stateOffsets = [0];
  const arcOffsets = [0];
  const [pdfs, units, initial, final, sources, weights]: number[][] = [[], [], [], [], [], []];
  const arc = (source: number, weight: number): void => {
    if (isLogZero(weight)) return;
    sources.push(source);
    weights.push(weight);
  };
  for (const lattice of lattices) {
    const instances = instantiate(lattice, hmms);
    for (const [unit, node] of lattice.entries()) {
      for (const { hmm, firstState, left, right } of instances[unit]) {
        const size = hmm.pdfs.length;
        for (let s = 0; s < size; s++) {
          pdfs.push(hmm.pdfs[s]);
          units.push(unit);
          initial.push(fits(left, null) ? Math.max(LOG_ZERO, node.initial + hmm.entry[s]) : LOG_ZERO);
          final.push(fits(right, null) ? Math.max(LOG_ZERO, node.final + hmm.exit[s]) : LOG_ZERO);
          for (let from = 0; from < size; from++) arc(firstState + from, hmm.transitions[from * size + s]);
          for (const { source, weight } of isLogZero(hmm.entry[s]) ? [] : node.incoming) {
            if (!fits(left, lattice[source])) continue;
            for (const before of instances[source]) {
              if (!fits(before.right, node)) continue;
              const { exit } = before.hmm;
              for (let e = 0; e < exit.length; e++) arc(before.firstState + e, exit[e] + weight + hmm.entry[s]);
            }
          }
          arcOffsets.push(sources.length);
        }
      }
    }
    stateOffsets.push(pdfs.length);
  }
  return {
    stateOffsets: new Int32Array(stateOffsets),
    pdfs: new Int32Array(pdfs),
    units: new Int32Array(units),
    initial: new Float32Array(initial),
    final: new Float32Array(final),
    arcOffsets: new Int32Array(arcOffsets),
    sources: new Int32Array(sources),
    weights: new Float32Array(weights),
  };
}

/** New arrays, which hold single graphs one after another. */
export function joinGraphs(parts: Graphs[]): Graphs {
  const stateOffsets = offsetsOf(parts.map(({ pdfs }) => pdfs.length));
  const firstArcs = offsetsOf(parts.map(({ sources }) => sources.length));
  const [states, arcs] = [stateOffsets[parts.length], firstArcs[parts.length]];
  const joined: Graphs = {
    stateOffsets,
    pdfs: new Int32Array(states),
    units: new Int32Array(states),
    initial: new Float32Array(states),
    final: new Float32Array(states),
    arcOffsets: new Int32Array(states + 1),
    sources: new Int32Array(arcs),
    weights: new Float32Array(arcs),
  };
  for (const [i, part] of parts.entries()) {
    for (const name of ["pdfs", "units", "initial", "final"] as const) joined[name].set(part[name], stateOffsets[i]);
    for (const name of ["sources", "weights"] as const) joined[name].set(part[name], firstArcs[i]);
    for (let s = 0; s < part.arcOffsets.length; s++)
      joined.arcOffsets[stateOffsets[i] + s] = firstArcs[i] + part.arcOffsets[s];
  }
  return joined;
}
