import * as v from "valibot";
import { LOG_ZERO } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import type { HmmResolver, PhoneHmm, PhoneVariant } from "./hmm.ts";

/** A variant of a phone that the model tells apart, such as Kaldi's AH0_B. */
export interface TiedUnit extends PhoneVariant {
  /** The decision tree of each HMM state. State 0 is the entry. */
  roots: number[];
}

/**
 * Decision trees that choose each HMM state of a unit by the neighbouring units.
 * A root or branch r ≥ 0 is node r; any other is tied state ~r.
 */
export interface TiedStates {
  /** Each phone's commonest unit comes before its others. */
  units: TiedUnit[];
  /** Sets of units; `EDGE` stands for no neighbour. */
  questions: number[][];
  /** Four values a node: side (0 left, 1 right), question, yes, no. Branches lead only to earlier nodes. */
  nodes: Int32Array;
  /** By tied state. */
  pdfs: Int32Array;
  /** Tied state s leaves by run s of the arcs. */
  arcOffsets: Int32Array;
  /** A state of the same HMM, or `EXIT`. */
  arcTargets: Int32Array;
  arcWeights: Float32Array;
}

export const EDGE = -1;
export const EXIT = -1;
/** An HMM's transitions are a square matrix. Kaldi's recipes use at most 5 states. */
export const MAX_HMM_STATES = 64;

const integer = v.pipe(v.number(), v.integer());

export const tiedStatesSchema: v.GenericSchema<TiedStates> = v.object({
  units: v.array(
    v.object({
      phone: integer,
      stress: integer,
      position: v.nullable(v.picklist(["B", "I", "E", "S"])),
      roots: v.array(integer),
    }),
  ),
  questions: v.array(v.array(integer)),
  nodes: v.instance(Int32Array),
  pdfs: v.instance(Int32Array),
  arcOffsets: v.instance(Int32Array),
  arcTargets: v.instance(Int32Array),
  arcWeights: v.instance(Float32Array),
});

function check(holds: boolean, fault: string): void {
  if (!holds) throw new WebgopError("damaged-model", `The model's tied states ${fault}. Import the model again.`);
}

const within = (value: number, start: number, end: number): boolean => value >= start && value < end;

/** After this passes, `tiedResolver` ends and gives a well-formed HMM for every phone in every context. */
export function checkTiedStates(tied: TiedStates, phoneCount: number, pdfCount: number): void {
  const { units, questions, nodes, pdfs, arcOffsets, arcTargets, arcWeights } = tied;
  check(
    pdfs.every((pdf) => within(pdf, 0, pdfCount)),
    "name a pdf that it lacks",
  );
  check(
    arcOffsets.length === pdfs.length + 1 &&
      arcOffsets.every((offset, i) => (i === 0 ? offset === 0 : offset > arcOffsets[i - 1])) &&
      arcOffsets[pdfs.length] === arcTargets.length &&
      arcTargets.length === arcWeights.length &&
      arcTargets.every((target) => target >= EXIT) &&
      arcWeights.every(Number.isFinite),
    "have malformed arcs",
  );
  check(
    questions.every((question) => question.every((unit) => within(unit, EDGE, units.length))),
    "ask about a unit that it lacks",
  );
  check(nodes.length % 4 === 0, "end inside a node");

  // The highest HMM state that any leaf under each node leads to.
  const reach = new Int32Array(nodes.length / 4);
  const reachOf = (branch: number, nodeCount: number): number => {
    check(within(branch, -pdfs.length, nodeCount), "have a branch that is cyclic or out of range");
    if (branch >= 0) return reach[branch];
    return arcTargets.subarray(arcOffsets[~branch], arcOffsets[~branch + 1]).reduce((a, b) => Math.max(a, b));
  };
  for (let node = 0; node < reach.length; node++) {
    const [side, question, yes, no] = nodes.subarray(4 * node, 4 * node + 4);
    check(within(side, 0, 2) && within(question, 0, questions.length), "ask a question that it lacks");
    reach[node] = Math.max(reachOf(yes, node), reachOf(no, node));
  }
  for (const { phone, roots } of units) {
    check(within(phone, 0, phoneCount), "name a phone that it lacks");
    check(within(roots.length, 1, MAX_HMM_STATES + 1), "have an HMM with no states or too many");
    check(
      roots.every((root) => reachOf(root, reach.length) < roots.length),
      "have an arc that leaves its HMM",
    );
  }
  check(new Set(units.map((unit) => unit.phone)).size === phoneCount, "leave a phone out");
}

/** The HMM whose states are these tied states. */
export function tiedHmm({ pdfs, arcOffsets, arcTargets, arcWeights }: TiedStates, states: number[]): PhoneHmm {
  const count = states.length;
  const hmm: PhoneHmm = {
    pdfs: states.map((state) => pdfs[state]),
    entry: states.map((_, i) => (i === 0 ? 0 : LOG_ZERO)),
    transitions: new Array(count * count).fill(LOG_ZERO),
    exit: new Array(count).fill(LOG_ZERO),
  };
  for (const [from, state] of states.entries()) {
    for (let arc = arcOffsets[state]; arc < arcOffsets[state + 1]; arc++) {
      if (arcTargets[arc] === EXIT) hmm.exit[from] = arcWeights[arc];
      else hmm.transitions[from * count + arcTargets[arc]] = arcWeights[arc];
    }
  }
  return hmm;
}

/** Stress outweighs position, as Kaldi's recipes may give each stress its own tree, but never each position. */
function mismatch(unit: PhoneVariant, wanted: PhoneVariant): number {
  const bothStressed = unit.stress > 0 && wanted.stress > 0;
  const stress = unit.stress === wanted.stress ? 0 : bothStressed ? 2 : 4;
  return stress + (unit.position === wanted.position ? 0 : 1);
}

function remember<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = cache.get(key) ?? make();
  cache.set(key, value);
  return value;
}

/** A variant that the model lacks takes the nearest unit of its phone. Equal HMMs are one object. */
export function tiedResolver(tied: TiedStates): HmmResolver {
  const { units, nodes } = tied;
  const questions = tied.questions.map((question) => new Set(question));
  const byVariant = new Map<string, number>();
  const byContext = new Map<number, PhoneHmm>();
  const byContent = new Map<string, PhoneHmm>();

  const unitOf = (variant: PhoneVariant | null): number => {
    if (!variant) return EDGE;
    return remember(byVariant, `${variant.phone} ${variant.stress} ${variant.position}`, () => {
      const costs = units.map((unit) => (unit.phone === variant.phone ? mismatch(unit, variant) : Infinity));
      return costs.indexOf(costs.reduce((a, b) => Math.min(a, b)));
    });
  };

  return (left, centre, right) => {
    const unit = unitOf(centre);
    const sides = [unitOf(left), unitOf(right)];
    const base = units.length + 1;
    return remember(byContext, (unit * base + sides[0] + 1) * base + sides[1] + 1, () => {
      const states = units[unit].roots.map((root) => {
        let at = root;
        while (at >= 0) at = nodes[4 * at + (questions[nodes[4 * at + 1]].has(sides[nodes[4 * at]]) ? 2 : 3)];
        return ~at;
      });
      const hmm = tiedHmm(tied, states);
      return remember(byContent, JSON.stringify(hmm), () => hmm);
    });
  };
}
