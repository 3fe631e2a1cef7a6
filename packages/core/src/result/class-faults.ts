import { rivalOf } from "./display.ts";
import type { Result } from "./result.ts";
import { soundsToPractise, wordsToPractise } from "./summary.ts";

export interface CommonFault {
  /** A word, or a sound with what it sounded like. */
  name: string;
  /** How many recordings have it. */
  readers: number;
  /** For a sound, the words in which it went wrong. */
  words: string[];
}

function commonest(byReader: { name: string; word?: string }[][]): CommonFault[] {
  const tallies = new Map<string, { readers: Set<number>; words: Set<string> }>();
  for (const [reader, faults] of byReader.entries()) {
    for (const { name, word } of faults) {
      const tally = tallies.get(name) ?? { readers: new Set(), words: new Set() };
      tallies.set(name, tally);
      tally.readers.add(reader);
      if (word) tally.words.add(word);
    }
  }
  return [...tallies]
    .map(([name, { readers, words }]) => ({ name, readers: readers.size, words: [...words] }))
    .sort((a, b) => b.readers - a.readers || b.words.length - a.words.length);
}

/** What a class gets wrong, commonest first. Each reader counts once, so that one weak reading does not set the lesson. */
export function classFaults(results: Result[]): { sounds: CommonFault[]; words: CommonFault[] } {
  const sounds = results.map((result) =>
    soundsToPractise(result).map(({ phone, word }) => {
      const rival = rivalOf(phone);
      const how = { omitted: "not heard", inserted: "extra" }[phone.verdict as string] ?? "unclear";
      return { name: `/${phone.ipa}/ ${rival ? `as /${rival.ipa}/` : how}`, word: word.text.toLowerCase() };
    }),
  );
  const words = results.map((result) => wordsToPractise(result).map((name) => ({ name })));
  return { sounds: commonest(sounds), words: commonest(words) };
}
