import { WebgopError } from "@webgop/core/errors";
import { shown } from "@webgop/core/result/display";
import { type Marks, marksOf } from "@webgop/core/result/marks";
import { failure, type Outcome } from "@webgop/core/result/result";
import { SCORE_LABELS, SCORE_NAMES } from "@webgop/core/result/summary";
import type { ClassRow } from "../../history/class-store.ts";
import { idOf } from "../state/use-class.ts";

type Graded = NonNullable<Marks["graded"]>;

export interface Column {
  label: string;
  figure(graded: Graded): number;
  /** Left out on a narrow screen. */
  minor?: boolean;
}

export const COLUMNS: Column[] = [
  ...SCORE_NAMES.map((name) => ({
    label: SCORE_LABELS[name],
    figure: ({ scores }: Graded) => shown(scores[name]),
    minor: name !== "overall",
  })),
  { label: "Correct a minute", figure: ({ wordsCorrectPerMinute }) => Math.round(wordsCorrectPerMinute) },
];

/** With no column, by name. */
export interface Order {
  column?: Column;
  descending: boolean;
}

/** A row that was never reached still gets its line in the sheet. */
export function outcomeOf({ outcome, file }: ClassRow): Outcome {
  return outcome ?? failure(idOf(file), new WebgopError("cancelled", "Marking stopped before this recording."));
}

const BY_NAME = new Intl.Collator(undefined, { numeric: true });

/** Rows with no mark come last either way. */
export function sorted(rows: ClassRow[], { column, descending }: Order): ClassRow[] {
  const sign = descending ? -1 : 1;
  const byName = [...rows].sort((a, b) => BY_NAME.compare(a.file.name, b.file.name));
  if (!column) return descending ? byName.reverse() : byName;
  return byName
    .map((row) => {
      const { graded } = marksOf(outcomeOf(row));
      return { row, rank: graded ? sign * column.figure(graded) : Number.MAX_VALUE };
    })
    .sort((a, b) => a.rank - b.rank)
    .map(({ row }) => row);
}
