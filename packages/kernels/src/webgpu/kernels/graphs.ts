import type { DeviceGraphs, Graphs } from "@webgop/core/compute/backend";
import { checkGraphs, type GraphSizes } from "../../shapes.ts";
import { type Arena, type GpuTensor, viewAs } from "../device/arena.ts";
import type { Binding } from "../device/shader.ts";

/**
 * All the graphs lie in one array of words, `graph`. It starts with each state's record. The arcs follow, as pairs of
 * the other state and the weight, and a state's `FIRST_ARC` and `END_ARC` are addresses in the same array.
 */
const FIELD = { PDF: 0, FIRST_ARC: 1, END_ARC: 2, INITIAL: 3, FINAL: 4, UNIT: 5 };
const STATE_WORDS = 6;

export const GRAPH_SOURCE = /* wgsl */ `
${Object.entries(FIELD)
  .map(([name, index]) => `const ${name} = ${index};`)
  .join("\n")}
fn field(state: i32, name: i32) -> i32 { return graph[state * ${STATE_WORDS} + name]; }
fn weightField(state: i32, name: i32) -> f32 { return bitcast<f32>(field(state, name)); }
fn arcWeight(arc: i32) -> f32 { return bitcast<f32>(graph[arc + 1]); }`;

function encode(graphs: Graphs): Int32Array {
  const arcBase = graphs.pdfs.length * STATE_WORDS;
  const words = new Int32Array(arcBase + 2 * graphs.sources.length);
  const floats = new Float32Array(words.buffer);
  for (let state = 0, at = 0; at < arcBase; state++, at += STATE_WORDS) {
    words[at + FIELD.PDF] = graphs.pdfs[state];
    words[at + FIELD.FIRST_ARC] = arcBase + 2 * graphs.arcOffsets[state];
    words[at + FIELD.END_ARC] = arcBase + 2 * graphs.arcOffsets[state + 1];
    floats[at + FIELD.INITIAL] = graphs.initial[state];
    floats[at + FIELD.FINAL] = graphs.final[state];
    words[at + FIELD.UNIT] = graphs.units[state];
  }
  for (let arc = 0; arc < graphs.sources.length; arc++) {
    words[arcBase + 2 * arc] = graphs.sources[arc];
    floats[arcBase + 2 * arc + 1] = graphs.weights[arc];
  }
  return words;
}

/** Every arc turned round, and the initial and final weights swapped. */
function reverse(words: Int32Array, stateOffsets: Int32Array): Int32Array {
  const [firstState, endState] = [stateOffsets[0], stateOffsets[stateOffsets.length - 1]];
  const eachArc = (visit: (source: number, target: number, weight: number) => void): void => {
    for (let graph = 0; graph + 1 < stateOffsets.length; graph++) {
      const base = stateOffsets[graph];
      for (let state = base; state < stateOffsets[graph + 1]; state++) {
        const at = state * STATE_WORDS;
        for (let arc = words[at + FIELD.FIRST_ARC]; arc < words[at + FIELD.END_ARC]; arc += 2) {
          visit(base + words[arc], state - base, words[arc + 1]);
        }
      }
    }
  };
  const reversed = words.slice();
  const outgoing = new Int32Array(endState);
  eachArc((source) => outgoing[source]++);
  for (let state = firstState, arc = endState * STATE_WORDS; state < endState; arc += 2 * outgoing[state++]) {
    const at = state * STATE_WORDS;
    reversed[at + FIELD.FIRST_ARC] = reversed[at + FIELD.END_ARC] = arc;
    reversed[at + FIELD.INITIAL] = words[at + FIELD.FINAL];
    reversed[at + FIELD.FINAL] = words[at + FIELD.INITIAL];
  }
  eachArc((source, target, weight) => {
    const end = source * STATE_WORDS + FIELD.END_ARC;
    reversed[reversed[end]++] = target;
    reversed[reversed[end]++] = weight;
  });
  return reversed;
}

export class GpuGraphs implements DeviceGraphs {
  readonly count: number;
  readonly sizes: GraphSizes;
  readonly stateOffsets: Int32Array;
  readonly forwardWords: GpuTensor;
  private readonly words: Int32Array;
  private backwardWords?: GpuTensor;

  constructor(
    private readonly arena: Arena,
    graphs: Graphs,
  ) {
    this.sizes = checkGraphs(graphs);
    this.count = this.sizes.count;
    this.stateOffsets = graphs.stateOffsets.slice();
    this.words = encode(graphs);
    this.forwardWords = arena.upload(this.words, this.words.length, 1);
  }

  get forward(): Binding {
    return viewAs("i32", this.forwardWords);
  }

  /** Made on first use, since alignment never needs it. */
  get backward(): Binding {
    this.backwardWords ??= this.arena.upload(reverse(this.words, this.stateOffsets), this.words.length, 1);
    return viewAs("i32", this.backwardWords);
  }
}
