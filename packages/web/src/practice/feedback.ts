/** The page's wording. A scorer is sometimes wrong, so it says how things sounded, not what the reader did. */
import type { Assessed, HeardPhone, PhoneResult, Result, Verdict, WordResult } from "@webgop/core/result/result";
import { RIVAL_FROM } from "@webgop/core/result/words";

export const VERDICT_LABELS: Record<Verdict, string> = {
  correct: "clear",
  mispronounced: "worth another try",
  omitted: "not heard",
  inserted: "extra",
};

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Rounded down, so that nothing under the pass mark shows as reaching it. */
export const shown = (score: number): number => Math.floor(score);

export function isMismatch({ warnings }: Result): boolean {
  return warnings.some(({ code }) => code === "text-mismatch");
}

export function summaryOf(result: Result): { title: string; detail: string } {
  if (isMismatch(result)) {
    return {
      title: "That sounded like a different sentence",
      detail:
        "The recording does not seem to match the text, so do not rely on these marks. Check the text and try again.",
    };
  }
  const count = (verdict: Verdict): number => result.words.filter((word) => word.verdict === verdict).length;
  const [clear, flagged, omitted] = [count("correct"), count("mispronounced"), count("omitted")];
  const total = clear + flagged + omitted;
  const notes = [
    clear === total ? "Nothing to correct." : `${clear} of ${counted(total, "word")} sounded clear.`,
    omitted > 0 && `${counted(omitted, "word")} ${omitted === 1 ? "was" : "were"} not heard.`,
    count("inserted") > 0 && "There was some extra speech.",
  ];
  let title = "A good one to practise";
  if (clear === total) title = total === 1 ? "That sounded clear" : "Every word sounded clear";
  else if (omitted > total / 3) title = "Part of the text was not heard";
  else if (clear >= 0.75 * total) title = "Nearly there";
  else if (clear >= total / 2) title = "A good start";
  return { title, detail: notes.filter(Boolean).join(" ") };
}

/** The other sound that a flagged phone was most like, if any stood out. */
export function rivalOf({ phone, heard, verdict }: PhoneResult): HeardPhone | undefined {
  if (verdict !== "mispronounced") return undefined;
  return heard.find((other) => other.phone !== phone && other.probability >= RIVAL_FROM);
}

export function remarkOn(phone: PhoneResult): string {
  if (phone.verdict === "omitted") return `/${phone.ipa}/ was not heard`;
  if (phone.verdict === "inserted") return `There seemed to be an extra /${phone.ipa}/`;
  const rival = rivalOf(phone);
  return rival ? `/${phone.ipa}/ sounded closer to /${rival.ipa}/` : `/${phone.ipa}/ was hard to make out`;
}

/** For screen readers. */
export function describe(name: string, { verdict, score }: Assessed): string {
  const measured = verdict === "correct" || verdict === "mispronounced";
  return `${name}, ${VERDICT_LABELS[verdict]}${measured ? `, ${shown(score)} out of 100` : ""}`;
}

export function transcriptionOf({ syllables, phones }: WordResult): string {
  if (syllables.length === 0) return phones.map(({ ipa }) => ipa).join("");
  return syllables.map(({ ipa, stress }) => (syllables.length > 1 ? ["", "ˈ", "ˌ"][stress] : "") + ipa).join("");
}

/** The word to open first: the weakest that was said, else one that was not, else the first. */
export function wordToOpen(words: WordResult[]): number {
  const rank = ({ verdict, score }: WordResult): number =>
    ({ mispronounced: score, omitted: 100, correct: 101, inserted: 102 })[verdict];
  return words.reduce((best, word, i) => (rank(word) < rank(words[best]) ? i : best), 0);
}
