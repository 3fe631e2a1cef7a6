import { isFailure, type Outcome } from "../result/result.ts";
import { plainText, wasSaid, wordLabel } from "./labelling.ts";

/** Fields are split at white space, and ";;" starts a comment. */
function field(text: string): string {
  return plainText(text).replace(/\s+|^;/g, "_") || "_";
}

/** NIST's time-marked words: `id channel start duration word confidence`. A failure is a comment. */
export function ctm(outcome: Outcome): string {
  const id = field(outcome.id);
  if (isFailure(outcome)) return `;; ${id} ${outcome.error.code}: ${plainText(outcome.error.message)}\n`;
  const lines = outcome.words.filter(wasSaid).map((word) => {
    const times = `${word.start.toFixed(3)} ${(word.end - word.start).toFixed(3)}`;
    return `${id} 1 ${times} ${field(wordLabel(word))} ${(word.score / 100).toFixed(3)}\n`;
  });
  return lines.join("");
}
