/** One phone's HMM, of n emitting states. Weights are log probabilities, LOG_ZERO where there is no arc. */
export interface PhoneHmm {
  pdfs: number[];
  entry: number[];
  /** n × n, from row to column. */
  transitions: number[];
  exit: number[];
}

/** A phone as it stands in a word. Models with tied states tell these apart. */
export interface PhoneVariant {
  phone: number;
  /** -1 where none is marked. */
  stress: number;
  /** Begins, is inside, ends or is the whole of its word; null for silence between words. */
  position: "B" | "I" | "E" | "S" | null;
}

/** Chooses the HMM of a phone between two neighbours. A neighbour is null at the edge of the utterance. */
export type HmmResolver = (left: PhoneVariant | null, centre: PhoneVariant, right: PhoneVariant | null) => PhoneHmm;
