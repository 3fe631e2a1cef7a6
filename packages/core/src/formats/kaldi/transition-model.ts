import { readVector } from "./matrices.ts";
import type { KaldiReader } from "./reader.ts";
import { readTopology, type Topology } from "./topology.ts";

/** One HMM state of one phone, with the pdfs that the tree may give it. */
export interface TransitionState {
  phone: number;
  state: number;
  pdf: number;
  /** Differs from `pdf` only in chain models. */
  selfLoopPdf: number;
  /** Its arcs have the transition ids from this one on, in the topology's order. */
  firstId: number;
  targets: number[];
  finalState: number;
}

export interface TransitionModel {
  topology: Topology;
  states: TransitionState[];
  pdfCount: number;
  /** By transition id, from 1: an index into `states`. */
  stateOfId: Int32Array;
  /** By transition id. */
  logProbabilities: Float32Array;
}

const MAX_PDFS = 2 ** 20;

/** Every `.mdl` starts with this, whatever kind of acoustic model follows. */
export function readTransitionModel(reader: KaldiReader): TransitionModel {
  reader.expect("<TransitionModel>");
  const topology = readTopology(reader);
  const form = reader.expect("<Triples>", "<Tuples>");
  const states: TransitionState[] = [];
  let idCount = 1;
  let pdfCount = 0;
  for (let left = reader.count(); left > 0; left--) {
    const [phone, state, pdf] = [reader.integer(), reader.integer(), reader.integer()];
    const selfLoopPdf = form === "<Tuples>" ? reader.integer() : pdf;
    const hmm = topology.get(phone) ?? [];
    if (state < 0 || state >= hmm.length - 1) reader.fail(`its topology lacks state ${state} of phone ${phone}`);
    pdfCount = Math.max(pdfCount, pdf + 1, selfLoopPdf + 1);
    if (Math.min(pdf, selfLoopPdf) < 0 || pdfCount > MAX_PDFS) reader.fail("it has a pdf id out of range");
    const { targets } = hmm[state];
    states.push({ phone, state, pdf, selfLoopPdf, firstId: idCount, targets, finalState: hmm.length - 1 });
    idCount += targets.length;
  }
  reader.expect(form.replace("<", "</"));
  reader.expect("<LogProbs>");
  const logProbabilities = readVector(reader);
  if (states.length === 0 || logProbabilities.length !== idCount || !logProbabilities.every(Number.isFinite)) {
    reader.fail("its transition probabilities do not fit its states");
  }
  reader.expect("</LogProbs>");
  reader.expect("</TransitionModel>");
  const stateOfId = new Int32Array(idCount).fill(-1);
  for (const [i, { firstId, targets }] of states.entries()) stateOfId.fill(i, firstId, firstId + targets.length);
  return { topology, states, pdfCount, stateOfId, logProbabilities };
}

/**
 * Marks the frames where a phone starts, in an alignment of valid transition ids. A phone ends with its arc to the
 * final state, but Kaldi's graphs are usually "reordered", and then the last state's self-loops come after that arc.
 */
export function phoneStarts({ states, stateOfId }: TransitionModel, ids: Int32Array): Uint8Array {
  const stateAt = (frame: number): TransitionState => states[stateOfId[ids[frame]]];
  const targetAt = (frame: number): number => stateAt(frame).targets[ids[frame] - stateAt(frame).firstId];
  const loops = (frame: number): boolean => targetAt(frame) === stateAt(frame).state;
  // Only reordering lets a self-loop be the last frame of a state.
  const reordered = ids.some((_, t) => loops(t) && (t + 1 === ids.length || stateAt(t + 1) !== stateAt(t)));
  const starts = new Uint8Array(ids.length);
  let ended = true;
  for (let frame = 0; frame < ids.length; frame++) {
    if (reordered && frame > 0 && loops(frame)) continue;
    starts[frame] = Number(ended);
    ended = targetAt(frame) === stateAt(frame).finalState;
  }
  return starts;
}
