import { rivalOf } from "@webgop/core/result/display";
import type { Result, UtteranceScores, Verdict } from "@webgop/core/result/result";
import { ARPABET } from "@webgop/core/text/arpabet";

export interface AttemptedPhone {
  phone: string;
  /** Release 0.1.0 did not keep it. */
  ipa?: string;
  score: number;
  verdict: Verdict;
  /** The IPA of what a flagged or close phone sounded like. */
  heard?: string;
}

export const soundOf = ({ phone, ipa }: AttemptedPhone): string => ipa ?? ARPABET.get(phone) ?? phone;
export const wasClear = ({ verdict, heard }: AttemptedPhone): boolean => verdict === "correct" && !heard;

/** What is kept of a reading. Never its audio. */
export interface Attempt {
  /** ISO 8601. */
  time: string;
  /** Tells one recording from another, so that it counts once however often it is scored. */
  source?: string;
  text: string;
  model: string;
  scores: UtteranceScores;
  words: {
    text: string;
    score: number;
    verdict: Verdict;
    phones: AttemptedPhone[];
  }[];
}

export function attemptOf({ text, model, scores, words }: Result, time: Date, source?: string): Attempt {
  return {
    time: time.toISOString(),
    source,
    text,
    model,
    scores,
    words: words.map(({ text, score, verdict, phones }) => ({
      text,
      score,
      verdict,
      phones: phones.map((each) => ({
        phone: each.phone,
        ipa: each.ipa,
        score: each.score,
        verdict: each.verdict,
        heard: rivalOf(each)?.ipa,
      })),
    })),
  };
}

export interface WeakSound {
  phone: string;
  /** One phone can be two sounds: AH is ʌ or ə. */
  ipa: string;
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
  const tallies = new Map<string, { phone: string; tries: number; words: string[]; heard: string[] }>();
  for (const word of attempts.slice(-RECENT_ATTEMPTS).flatMap(({ words }) => words)) {
    if (word.verdict === "omitted") continue;
    for (const each of word.phones) {
      const { phone, verdict, heard } = each;
      if (verdict === "inserted") continue;
      const tally = tallies.get(soundOf(each)) ?? { phone, tries: 0, words: [], heard: [] };
      tallies.set(soundOf(each), tally);
      tally.tries++;
      if (!wasClear(each)) tally.words.push(word.text.toLowerCase());
      if (heard) tally.heard.push(heard);
    }
  }
  const weakness = ({ flagged, tries }: WeakSound): number => flagged / (tries + PRIOR_TRIES);
  return [...tallies]
    .map(([ipa, { phone, tries, words, heard }]): WeakSound => {
      const times = (rival: string): number => heard.filter((other) => other === rival).length;
      const [commonest] = [...new Set(heard)]
        .filter((rival) => times(rival) >= RECURRING)
        .sort((a, b) => times(b) - times(a));
      return {
        phone,
        ipa,
        tries,
        flagged: words.length,
        words: [...new Set(words.reverse())].slice(0, 3),
        heard: commonest,
      };
    })
    .filter(({ flagged }) => flagged >= RECURRING)
    .sort((a, b) => weakness(b) - weakness(a));
}
