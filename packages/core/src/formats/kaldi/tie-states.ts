import { WebgopError } from "../../errors.ts";
import type { PhoneHmm, PhoneVariant } from "../../hmm/hmm.ts";
import { EDGE, EXIT, MAX_HMM_STATES, type TiedStates, tiedHmm } from "../../hmm/tied-states.ts";
import { offsetsOf } from "../../math/matrix.ts";
import { oncePer } from "../../once.ts";
import type { TopologyState } from "./topology.ts";
import type { TransitionModel, TransitionState } from "./transition-model.ts";
import { PDF_CLASS, type Tree, type TreeNode } from "./tree.ts";

/** A tree of 10,000 leaves over 350 phones takes about a million. */
const MAX_STEPS = 2 ** 24;

export interface Tying {
  tiedStates: TiedStates;
  hmms: PhoneHmm[];
  pdfOffsets: Int32Array;
  /** Kaldi's pdf for each of ours. One that several phones share comes once for each. */
  sources: number[];
}

/** One of Kaldi's phones, with the likeliest transition state for each state of its HMM. */
interface Unit extends PhoneVariant {
  id: number;
  commonest: number[];
}

/** What tying needs of a transition model. */
type Transitions = Pick<TransitionModel, "topology" | "states" | "logProbabilities">;

/**
 * A chain model's state emits one pdf on its first frame and another on the rest. Our states emit one, so each becomes
 * two with the same arcs, and both loop to the second.
 */
function splitSelfLoops(model: Transitions): Transitions {
  if (model.states.every(({ pdf, selfLoopPdf }) => pdf === selfLoopPdf)) return model;
  const moved = (targets: number[], from: number): number[] => targets.map((to) => 2 * to + Number(to === from));
  const splitHmm = oncePer((hmm: TopologyState[]) =>
    hmm
      .flatMap(({ pdfClass, selfLoopPdfClass, targets }, state) =>
        [pdfClass, selfLoopPdfClass].map((each) => ({
          pdfClass: each,
          selfLoopPdfClass: each,
          targets: moved(targets, state),
        })),
      )
      .slice(0, -1),
  );
  const states = model.states.flatMap((whole) =>
    [whole.pdf, whole.selfLoopPdf].map((pdf, half) => ({
      ...whole,
      pdf,
      selfLoopPdf: pdf,
      state: 2 * whole.state + half,
      targets: moved(whole.targets, whole.state),
      finalState: 2 * whole.finalState,
    })),
  );
  return { ...model, states, topology: new Map([...model.topology].map(([phone, hmm]) => [phone, splitHmm(hmm)])) };
}

/** `scale` weighs the choice between staying and leaving. Where the state leads, once left, keeps its full weight. */
function arcWeights(
  { logProbabilities }: Transitions,
  { state, targets, firstId }: TransitionState,
  scale: number,
): number[] {
  const loop = targets.indexOf(state);
  const leave = loop < 0 ? 0 : Math.log(Math.max(-Math.expm1(logProbabilities[firstId + loop]), 1e-10));
  return targets.map((_, arc) => {
    const weight = logProbabilities[firstId + arc];
    return arc === loop ? scale * weight : weight - leave + scale * leave;
  });
}

function checkSupported({ topology }: Transitions, { width, centre }: Tree, name: string): void {
  const refuse = (cause: string): never => {
    throw new WebgopError("unsupported-model", `${name} ${cause}. Import a monophone or triphone model of plain HMMs.`);
  };
  if (centre > 1 || width - centre > 2) refuse("goes with a model that looks further than one phone to each side");
  for (const hmm of new Set(topology.values())) {
    if (hmm.length > MAX_HMM_STATES + 1) refuse(`goes with HMMs of more than ${MAX_HMM_STATES} states`);
    if (hmm.slice(0, -1).some(({ pdfClass }) => pdfClass < 0)) refuse("goes with HMMs that have non-emitting states");
  }
}

const mismatched = (name: string): WebgopError =>
  new WebgopError("damaged-model", `${name} does not belong with the .mdl file. Take both from one training run.`);

/** Sorted by phone, the commonest of each first. Counts are by pdf, so variants often tie: then the plainest wins. */
function unitsOf(model: Transitions, variants: Map<number, PhoneVariant>, counts: Float32Array): Unit[] {
  const units = new Map([...variants].map(([id, variant]): [number, Unit] => [id, { ...variant, id, commonest: [] }]));
  const countOf = (i: number): number => counts[model.states[i].pdf];
  for (const [i, { phone, state }] of model.states.entries()) {
    const { commonest } = units.get(phone) as Unit;
    if (commonest[state] === undefined || countOf(i) > countOf(commonest[state])) commonest[state] = i;
  }
  const total = (unit: Unit): number => unit.commonest.reduce((sum, i) => sum + countOf(i), 0);
  const rank = (unit: Unit): number => [null, "I", "B", "E", "S"].indexOf(unit.position);
  return [...units.values()].sort((a, b) => a.phone - b.phone || total(b) - total(a) || rank(a) - rank(b));
}

/** Cuts Kaldi's one tree into a tree for each state of each unit, which asks only about the neighbours. */
function splitTree(
  model: Transitions,
  tree: Tree,
  units: Unit[],
  name: string,
): Pick<TiedStates, "units" | "questions" | "nodes"> {
  const unitOfId = new Map([[0, EDGE], ...units.map(({ id }, i): [number, number] => [id, i])]);
  const leaves = new Map(model.states.map(({ phone, state, pdf }, i) => [`${phone} ${state} ${pdf}`, ~i]));
  const questions: number[][] = [];
  const questionIndices = new Map<Set<number> | string, number>();
  const nodes: number[] = [];
  let steps = 0;

  // Looking up the set itself first saves spelling it out again for every unit.
  function questionOf(ids: Set<number>): number {
    let index = questionIndices.get(ids);
    if (index === undefined) {
      const members = [...ids].flatMap((id) => unitOfId.get(id) ?? []);
      index = questionIndices.get(members.join()) ?? questions.push(members) - 1;
      questionIndices.set(members.join(), index).set(ids, index);
    }
    return index;
  }

  /** Undefined where the tree has no answer. */
  function ask(key: number, ids: Set<number>, yes?: number, no?: number): number | undefined {
    if (yes === undefined || no === undefined || yes === no) return yes ?? no;
    return nodes.push(key < tree.centre ? 0 : 1, questionOf(ids), yes, no) / 4 - 1;
  }

  function rootOf(id: number, state: number, pdfClass: number): number {
    const descend = (node: TreeNode | undefined): number | undefined => {
      if (++steps > MAX_STEPS) throw new WebgopError("unsupported-model", `${name} is too large to import.`);
      if (!node) return undefined;
      if (node.kind === "leaf") {
        const leaf = leaves.get(`${id} ${state} ${node.pdf}`);
        if (leaf === undefined) throw mismatched(name);
        return leaf;
      }
      const { key } = node;
      const known = key === PDF_CLASS ? pdfClass : key === tree.centre ? id : undefined;
      if (node.kind === "split") {
        if (known !== undefined) return descend(node.values.has(known) ? node.yes : node.no);
        return ask(key, node.values, descend(node.yes), descend(node.no));
      }
      if (known !== undefined) return descend(node.children[known]);
      return node.children.reduce<number | undefined>(
        (rest, child, value) => ask(key, new Set([value]), descend(child), rest),
        undefined,
      );
    };
    const root = descend(tree.root);
    if (root === undefined) throw mismatched(name);
    return root;
  }

  const tiedUnits = units.map(({ id, phone, stress, position }) => {
    const emitting = model.topology.get(id)?.slice(0, -1) ?? [];
    return { phone, stress, position, roots: emitting.map(({ pdfClass }, state) => rootOf(id, state, pdfClass)) };
  });
  return { units: tiedUnits, questions, nodes: Int32Array.from(nodes) };
}

/** Each of Kaldi's transition states becomes a tied state. `counts` says how common each pdf is; `name` is the tree's. */
export function tieStates(
  transitions: TransitionModel,
  tree: Tree,
  name: string,
  variants: Map<number, PhoneVariant>,
  counts: Float32Array,
  selfLoopScale: number,
): Tying {
  const model = splitSelfLoops(transitions);
  checkSupported(model, tree, name);
  const units = unitsOf(model, variants, counts);
  const phoneOf = (state: TransitionState): number => (variants.get(state.phone) as PhoneVariant).phone;
  const firsts = units.filter((unit, i) => unit.phone !== units[i - 1]?.phone);
  const owned = firsts.map(() => new Set<number>());
  for (const state of model.states) owned[phoneOf(state)].add(state.pdf);
  const runs = owned.map((pdfs) => [...pdfs].sort((a, b) => a - b));
  const pdfOffsets = offsetsOf(runs.map((run) => run.length));
  const places = runs.map((run, phone) => new Map(run.map((pdf, i) => [pdf, pdfOffsets[phone] + i])));

  const tiedStates: TiedStates = {
    ...splitTree(model, tree, units, name),
    pdfs: Int32Array.from(model.states, (state) => places[phoneOf(state)].get(state.pdf) as number),
    arcOffsets: offsetsOf(model.states.map(({ targets }) => targets.length)),
    arcTargets: Int32Array.from(
      model.states.flatMap(({ targets, finalState }) => targets.map((to) => (to === finalState ? EXIT : to))),
    ),
    arcWeights: Float32Array.from(model.states.flatMap((state) => arcWeights(model, state, selfLoopScale))),
  };
  const hmms = firsts.map(({ commonest }) => tiedHmm(tiedStates, commonest));
  return { tiedStates, hmms, pdfOffsets, sources: runs.flat() };
}
