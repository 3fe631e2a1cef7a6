/** Indices into a result's words, and into that word's phones. */
export interface Selection {
  word: number;
  phone?: number;
}
