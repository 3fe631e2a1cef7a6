import { readFileSync } from "node:fs";
import { packagePath } from "@webgop/cli/package-root";

export interface Aligned {
  /** In its own calls: starting, and reading and decoding the audio, are left out. */
  ms: number;
  /** How many utterances came back with all their words, and phones for each. */
  right: number;
}

/** It takes no capitals and no punctuation. */
export function plainWords(text: string): string[] {
  return (
    text
      .toLowerCase()
      .replaceAll("’", "'")
      .match(/[\p{L}\p{N}']+/gu) ?? []
  );
}

/** Whether its dictionary has every word of a text. It refuses any other. */
export function readableBySoundswallower(): (text: string) => boolean {
  const dictionary = readFileSync(
    packagePath("packages/bench/node_modules/soundswallower/model/en-us/dict.txt"),
    "utf8",
  );
  const known = new Set(dictionary.match(/^\S+/gm));
  return (text) => plainWords(text).length > 0 && plainWords(text).every((word) => known.has(word));
}
