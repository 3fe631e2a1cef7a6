import type { KaldiReader } from "./reader.ts";

export interface TopologyState {
  /** The class of pdf on the arcs that leave the state; -1 where it emits nothing. */
  pdfClass: number;
  /** Differs from `pdfClass` only in chain models. */
  selfLoopPdfClass: number;
  /** Where each arc leads. */
  targets: number[];
}

/** Each phone's states. The last one is final, and emits nothing. */
export type Topology = Map<number, TopologyState[]>;

/** Phone ids size several tables. Position-dependent tonal phone sets have a few thousand. */
export const MAX_PHONE_ID = 2 ** 16;

function readTextState(reader: KaldiReader): TopologyState {
  const state: TopologyState = { pdfClass: -1, selfLoopPdfClass: -1, targets: [] };
  for (;;) {
    const token = reader.expect("<PdfClass>", "<ForwardPdfClass>", "<SelfLoopPdfClass>", "<Transition>", "</State>");
    if (token === "</State>") return state;
    const value = reader.integer();
    if (token === "<Transition>") {
      state.targets.push(value);
      reader.float();
      continue;
    }
    if (token !== "<SelfLoopPdfClass>") state.pdfClass = value;
    if (token !== "<ForwardPdfClass>") state.selfLoopPdfClass = value;
  }
}

function readText(reader: KaldiReader): Topology {
  const topology: Topology = new Map();
  while (reader.expect("<TopologyEntry>", "</Topology>") !== "</Topology>") {
    reader.expect("<ForPhones>");
    const phones = reader.integersUntil("</ForPhones>");
    const states: TopologyState[] = [];
    while (reader.expect("<State>", "</TopologyEntry>") === "<State>") {
      if (reader.integer() !== states.length) reader.fail("its HMM states are out of order");
      states.push(readTextState(reader));
    }
    for (const phone of phones) topology.set(phone, states);
  }
  return topology;
}

function readBinary(reader: KaldiReader): Topology {
  const phones = reader.integers();
  const entryOfPhone = reader.integers();
  let count = reader.integer();
  // A count of -1 marks a chain model's form, where self-loops have a pdf class of their own.
  const twoClasses = count === -1;
  if (twoClasses) count = reader.integer();
  const readState = (): TopologyState => {
    const pdfClass = reader.integer();
    const selfLoopPdfClass = twoClasses ? reader.integer() : pdfClass;
    const targets = Array.from({ length: reader.count(10) }, () => [reader.integer(), reader.float()][0]);
    return { pdfClass, selfLoopPdfClass, targets };
  };
  const entries: TopologyState[][] = [];
  while (entries.length < count) entries.push(Array.from({ length: reader.count(10) }, readState));
  reader.expect("</Topology>");
  return new Map(phones.map((phone) => [phone, entries[entryOfPhone[phone]] ?? reader.fail("a phone has no HMM")]));
}

export function readTopology(reader: KaldiReader): Topology {
  reader.expect("<Topology>");
  const topology = reader.binary ? readBinary(reader) : readText(reader);
  for (const phone of topology.keys())
    if (phone < 1 || phone > MAX_PHONE_ID) reader.fail(`it has a phone id of ${phone}`);
  for (const states of new Set(topology.values())) {
    const wellFormed = ({ targets }: TopologyState, state: number): boolean =>
      (targets.length === 0) === (state === states.length - 1) &&
      targets.every((target) => target >= 0 && target < states.length);
    if (states.length < 2 || !states.every(wellFormed)) reader.fail("an HMM's arcs do not fit its states");
  }
  return topology;
}
