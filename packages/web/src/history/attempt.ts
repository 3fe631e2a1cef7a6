import { rivalOf } from "@webgop/core/result/display";
import type { Result, UtteranceScores, Verdict } from "@webgop/core/result/result";

/** What is kept of a reading. Never its audio. */
export interface Attempt {
  /** ISO 8601. */
  time: string;
  text: string;
  model: string;
  scores: UtteranceScores;
  words: {
    text: string;
    score: number;
    verdict: Verdict;
    /** `heard` is the IPA of what a flagged phone sounded like. */
    phones: { phone: string; score: number; verdict: Verdict; heard?: string }[];
  }[];
}

export function attemptOf({ text, model, scores, words }: Result, time: Date): Attempt {
  return {
    time: time.toISOString(),
    text,
    model,
    scores,
    words: words.map(({ text, score, verdict, phones }) => ({
      text,
      score,
      verdict,
      phones: phones.map((each) => ({
        phone: each.phone,
        score: each.score,
        verdict: each.verdict,
        heard: rivalOf(each)?.ipa,
      })),
    })),
  };
}

export interface WeakSound {
  phone: string;
  tries: number;
  flagged: number;
  /** The latest words in which it was flagged. */
  words: string[];
  /** The IPA of what it most often sounded like. */
  heard?: string;
}

/** Old attempts drop out, so that a sound that has been mastered leaves the list. */
const RECENT_ATTEMPTS = 50;
/** Once may be chance, or the scorer's mistake. */
const RECURRING = 2;
/** Counts as this many clear tries more, so that two of two does not outrank nine of ten. */
const PRIOR_TRIES = 3;

/** The weakest first. `attempts` are oldest first. */
export function weakestSounds(attempts: Attempt[]): WeakSound[] {
  const tallies = new Map<string, { tries: number; words: string[]; heard: string[] }>();
  for (const word of attempts.slice(-RECENT_ATTEMPTS).flatMap(({ words }) => words)) {
    if (word.verdict === "omitted") continue;
    for (const { phone, verdict, heard } of word.phones) {
      if (verdict === "inserted") continue;
      const tally = tallies.get(phone) ?? { tries: 0, words: [], heard: [] };
      tallies.set(phone, tally);
      tally.tries++;
      if (verdict !== "correct") tally.words.push(word.text.toLowerCase());
      if (heard) tally.heard.push(heard);
    }
  }
  const weakness = ({ flagged, tries }: WeakSound): number => flagged / (tries + PRIOR_TRIES);
  return [...tallies]
    .map(([phone, { tries, words, heard }]): WeakSound => {
      const times = (ipa: string): number => heard.filter((other) => other === ipa).length;
      const [commonest] = [...new Set(heard)]
        .filter((ipa) => times(ipa) >= RECURRING)
        .sort((a, b) => times(b) - times(a));
      return {
        phone,
        tries,
        flagged: words.length,
        words: [...new Set(words.reverse())].slice(0, 3),
        heard: commonest,
      };
    })
    .filter(({ flagged }) => flagged >= RECURRING)
    .sort((a, b) => weakness(b) - weakness(a));
}
