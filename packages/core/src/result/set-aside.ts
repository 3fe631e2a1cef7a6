import { round } from "../math/numeric.ts";
import type { Phone } from "../text/prompt.ts";
import type { PhoneResult, Result, SetAside, Warning, WordResult } from "./result.ts";

/** Speech that was set aside comes with the phones that were heard in it. */
export interface Aside extends SetAside {
  heard?: { phone: number; start: number; end: number }[];
}

const LISTED = 3;
const NAMES = { speech: "speech that is not the text", sound: "noise, music or silence" };

/** Each aside of speech becomes an inserted word, in its place in time. */
export function withOtherSpeech(words: WordResult[], asides: Aside[], phoneSet: Phone[]): WordResult[] {
  let joined = words;
  for (const aside of asides) {
    const phones = (aside.heard ?? [])
      .filter(({ start, end }) => start >= aside.start && end <= aside.end)
      .map(({ phone, start, end }): PhoneResult => {
        const { symbol, ipa } = phoneSet[phone];
        return {
          phone: symbol,
          ipa,
          start: round(start, 3),
          end: round(end, 3),
          score: 0,
          verdict: "inserted",
          heard: [],
          gop: {},
        };
      });
    if (phones.length === 0) continue;
    const [{ start }, { end }] = [phones[0], phones[phones.length - 1]];
    const place = joined.findLastIndex((word) => word.start !== null && word.start < aside.start) + 1;
    joined = joined.toSpliced(place, 0, { text: "", start, end, score: 0, verdict: "inserted", syllables: [], phones });
  }
  return joined;
}

export function setAsideWarnings(asides: SetAside[]): Warning[] {
  const named = asides.flatMap(({ kind, start, end }) =>
    kind === "overtime" ? [] : [`${NAMES[kind]} from ${start.toFixed(1)} to ${end.toFixed(1)} s`],
  );
  if (named.length === 0) return [];
  const list = named.length > LISTED ? [...named.slice(0, LISTED), `and ${named.length - LISTED} more`] : named;
  return [{ code: "set-aside", message: `Set aside, and not scored: ${list.join("; ")}.` }];
}

/** The one kind that has no warning, since the caller asked for it. */
export function remarkOnOvertime({ setAside }: Result): string | undefined {
  const overtime = setAside?.find(({ kind }) => kind === "overtime");
  return overtime && `The time was up at ${overtime.start.toFixed(1)} s. What followed was not scored.`;
}
