/** A sound that advice names. */
export interface NamedSound {
  phone: string;
  ipa: string;
  /** A common word that has it. Absent where the language has no pack. */
  example?: string;
}

/** Advice as data, for an app to word in its own language. The codes are stable, and new ones can appear. */
export interface Guidance {
  /** "substituted", "unclear", "omitted", "added-vowel", "added-before" or "added-after". */
  code: string;
  /** Absent with "added-vowel". */
  expected?: NamedSound;
  /** With "substituted" and each "added-". */
  heard?: NamedSound;
  /** What to do with the mouth, in order. */
  steps: string[];
}
