import { marksOf } from "../result/marks.ts";
import { isFailure, type Outcome } from "../result/result.ts";
import { SCORE_NAMES } from "../result/summary.ts";
import type { Attachment } from "./attachment.ts";
import { type Cell, csvHeader, csvLines } from "./csv.ts";

const COLUMNS = [
  ...["id", "file", "speaker", ...SCORE_NAMES, "words_correct_per_minute", "accuracy_of_words_read"],
  ...["words", "close", "mispronounced", "omitted", "inserted", "words_to_practise", "overruled"],
  ...["model", "warnings", "error", "message"],
];

export const summaryCsvHeader = (): string => csvHeader(COLUMNS);

export function summaryCsv(outcome: Outcome, { file }: Attachment = {}): string {
  const { graded, note } = marksOf(outcome);
  // macOS stores "José" with its accent apart, which a spreadsheet's look-up would not match.
  const row: Record<string, Cell> = { id: outcome.id.normalize(), file: file?.normalize(), message: note };
  if (isFailure(outcome)) row.error = outcome.error.code;
  else {
    const { speaker, model, warnings } = outcome;
    const codes = [...new Set(warnings.map(({ code }) => code))];
    Object.assign(row, { speaker: speaker?.normalize(), model, warnings: codes.join(" ") });
  }
  if (graded) {
    const { scores, counts, wordsCorrectPerMinute, practise, overruled } = graded;
    Object.assign(row, scores, counts, {
      words_correct_per_minute: wordsCorrectPerMinute,
      accuracy_of_words_read: graded.accuracyOfRead,
      words: counts.correct + counts.close + counts.mispronounced + counts.omitted,
      words_to_practise: practise.join(", "),
      overruled: overruled.join(", "),
    });
  }
  return csvLines([COLUMNS.map((column) => row[column])]);
}
