import type { WordResult } from "./result.ts";

/** Where a live reading stands. */
export interface LiveUpdate {
  /** The text's words, as a result spells them. */
  prompt: string[];
  /** The results of those that have settled, from the first on. A skipped word is among them; added speech is not. */
  words: WordResult[];
  /** The index in `prompt` of the word that is being read, or comes next. It goes back when the reader does. */
  position: number;
  /** Seconds since speech was last heard, or since the start. */
  quiet: number;
  /** The last word has been read, and half a second has passed; or two, if it could not be made out. */
  ended: boolean;
}

/** An update as it travels: `words` are the newly settled ones, and `prompt` comes only the first time. */
export type LiveStep = Omit<LiveUpdate, "prompt"> & Partial<Pick<LiveUpdate, "prompt">>;
