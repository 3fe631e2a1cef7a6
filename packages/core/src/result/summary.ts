/** How a whole reading is summed up, in the terminal, the page and reports alike. */
import { counted } from "../text/counted.ts";
import { hasWrongBreak } from "./delivery-notes.ts";
import { faultsOf, isRepair, PASS_MARK, shown, TIERS, type Tier, tierOf } from "./display.ts";
import type { PhoneResult, Result, UtteranceScores, Warning, WordResult } from "./result.ts";

export const SCORE_LABELS: Record<keyof UtteranceScores, string> = {
  overall: "Overall",
  accuracy: "Accuracy",
  fluency: "Fluency",
  prosody: "Prosody",
  completeness: "Completeness",
};

export const SCORE_NAMES = Object.keys(SCORE_LABELS) as (keyof UtteranceScores)[];

/** The recording is of another text. Its scores and advice would mislead, so none is shown. */
export function isMismatch({ warnings }: Pick<Result, "warnings">): boolean {
  return warnings.some(({ code }) => code === "text-mismatch");
}

/** The warnings that the summary does not already give. */
export function cautionsOf({ warnings }: Result): Warning[] {
  return warnings.filter(({ code }) => code !== "text-mismatch");
}

/** Repetitions and self-corrections are not counted. */
export function countTiers(words: WordResult[]): Record<Tier, number> {
  const counts = Object.fromEntries(TIERS.map((tier) => [tier, 0])) as Record<Tier, number>;
  for (const word of words) if (!isRepair(word)) counts[tierOf(word)]++;
  return counts;
}

function titleOf(
  { correct, close, omitted }: Record<Tier, number>,
  total: number,
  { overall }: UtteranceScores,
): string {
  if (omitted > total / 3) return "Part of the text was not heard";
  if (overall < PASS_MARK || correct + close < total / 2) return "A good one to practise";
  if (correct === total) return total === 1 ? "That sounded clear" : "Every word sounded clear";
  return correct + close >= 0.75 * total ? "Nearly there" : "A good start";
}

export function summaryOf(result: Result): { title: string; detail: string } {
  if (isMismatch(result)) {
    return {
      title: "That sounded like a different sentence",
      detail: "The recording does not seem to match the text, so it has no marks. Check the text and try again.",
    };
  }
  const { scores, words } = result;
  const counts = countTiers(words);
  const { correct, close, omitted, inserted } = counts;
  const total = correct + close + omitted + counts.mispronounced;
  const were = (count: number): string => `${counted(count, "word")} ${count === 1 ? "was" : "were"}`;
  const low = SCORE_NAMES.filter((name) => scores[name] < PASS_MARK).sort((a, b) => scores[a] - scores[b]);
  const lowest = low.find((name) => name !== "overall") ?? low[0];
  const notes = [
    correct < total && `${correct} of ${counted(total, "word")} sounded clear.`,
    correct === total && lowest && `No one word stood out, but the ${lowest} score is low.`,
    close > 0 && `${were(close)} close.`,
    omitted > 0 && `${were(omitted)} not heard.`,
    inserted > 0 && "There was some extra speech.",
    words.some(hasWrongBreak) && "Not every pause followed the punctuation.",
    result.intonation?.monotone && "The voice stayed on one note.",
  ];
  return { title: titleOf(counts, total, scores), detail: notes.filter(Boolean).join(" ") || "Nothing to correct." };
}

/** For a reading that left words out, whose five scores are lowered by that. */
export function remarkOnPart({ partRead }: Result): string | undefined {
  return partRead && `Accuracy of the ${counted(partRead.words, "word")} read: ${shown(partRead.accuracy)}.`;
}

/** Every sound that calls for advice, the weakest first. */
export function soundsToPractise(result: Result): { phone: PhoneResult; word: WordResult }[] {
  if (isMismatch(result)) return [];
  const sounds = result.words.flatMap((word) => faultsOf(word).map((phone) => ({ phone, word })));
  return sounds.sort((a, b) => a.phone.score - b.phone.score);
}

/** Each word that was flagged or close, once, in lower case, the weakest first. */
export function wordsToPractise(result: Result): string[] {
  if (isMismatch(result)) return [];
  const weak = result.words.filter((word) => ["mispronounced", "close"].includes(tierOf(word)));
  return [...new Set(weak.sort((a, b) => a.score - b.score).map(({ text }) => text.toLowerCase()))];
}
