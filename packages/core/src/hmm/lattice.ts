import { LOG_ZERO } from "../compute/backend.ts";
import type { PhoneHmm, PhoneVariant } from "./hmm.ts";

/** One phone that a path may go through. */
export interface LatticeNode extends PhoneVariant {
  /** A filler is speech that the prompt does not hold. */
  kind: "phone" | "silence" | "filler";
  /** The word of a phone, or the word that comes after a silence or filler. */
  word: number;
  /** Which of the word's pronunciations, and where in it. */
  pronunciation: number;
  index: number;
  /** In place of the phone's own. */
  hmm?: PhoneHmm;
  initial: number;
  final: number;
  incoming: { source: number; weight: number }[];
}

/** A graph of phones, before each becomes its HMM's states. */
export type Lattice = LatticeNode[];

/** Stands for the start of the utterance where a node's number is expected. */
export const START = -1;

export const SILENCE: PhoneVariant = { phone: 0, stress: -1, position: null };

export function addNode(
  lattice: Lattice,
  kind: LatticeNode["kind"],
  { phone, stress, position }: PhoneVariant,
  word = 0,
  pronunciation = 0,
  index = 0,
): number {
  const node: LatticeNode = {
    kind,
    phone,
    stress,
    position,
    word,
    pronunciation,
    index,
    hmm: undefined,
    initial: LOG_ZERO,
    final: LOG_ZERO,
    incoming: [],
  };
  return lattice.push(node) - 1;
}

export function connect(lattice: Lattice, source: number, target: number, weight: number): void {
  const node = lattice[target];
  if (source === START) node.initial = Math.max(node.initial, weight);
  else node.incoming.push({ source, weight });
}

/** Any phone after any other: Witt's free loop, or with a bigram the LF-MMI denominator. Node p is phone p. */
export function phoneLoop(phones: number, bigram?: Float32Array): Lattice {
  const lattice: Lattice = [];
  const uniform = -Math.log(phones);
  for (let phone = 0; phone < phones; phone++) {
    addNode(lattice, "phone", { phone, stress: -1, position: null });
    lattice[phone].initial = uniform;
    lattice[phone].final = 0;
    for (let before = 0; before < phones; before++) {
      connect(lattice, before, phone, bigram ? bigram[before * phones + phone] : uniform);
    }
  }
  return lattice;
}

/** One HMM from its entry to its exit. */
export function singleHmm(hmm: PhoneHmm): Lattice {
  const lattice: Lattice = [];
  addNode(lattice, "phone", SILENCE);
  Object.assign(lattice[0], { hmm, initial: 0, final: 0 });
  return lattice;
}
