import { marksOf } from "@webgop/core/result/marks";
import { isFailure } from "@webgop/core/result/result";
import { cautionsOf } from "@webgop/core/result/summary";
import { counted } from "@webgop/core/text/counted";
import type { VNode } from "preact";
import type { ClassRow } from "../../history/class-store.ts";
import { forLearner } from "../../practice/wording.ts";
import { COLUMNS, type Column, type Order, outcomeOf } from "./columns.ts";

interface Props {
  rows: ClassRow[];
  opened?: string;
  order: Order;
  onOrder(order: Order): void;
  onOpen(key: string): void;
}

const WORDS_SHOWN = 4;

function noteOn(row: ClassRow): string {
  const { outcome } = row;
  if (!outcome) return "Not marked yet.";
  if (isFailure(outcome)) return forLearner(outcome.error);
  const { graded, note } = marksOf(outcome);
  if (!graded) return note;
  const { practise, overruled } = graded;
  const warnings = cautionsOf(outcome).length;
  const notes = [
    practise.slice(0, WORDS_SHOWN).join(", ") + (practise.length > WORDS_SHOWN ? "…" : ""),
    overruled.length > 0 && `${overruled.length} overruled`,
    warnings > 0 && counted(warnings, "warning"),
  ];
  return notes.filter(Boolean).join(" · ");
}

export function ClassTable({ rows, opened, order, onOrder, onOpen }: Props): VNode {
  function heading(column?: Column): VNode {
    const current = column === order.column;
    return (
      <th
        key={column?.label}
        scope="col"
        class={column?.minor ? "minor" : undefined}
        aria-sort={current ? (order.descending ? "descending" : "ascending") : undefined}
      >
        <button type="button" onClick={() => onOrder({ column, descending: current && !order.descending })}>
          {column?.label ?? "Name"}
        </button>
      </th>
    );
  }
  return (
    <table class="class-table">
      <thead>
        <tr>{[undefined, ...COLUMNS].map(heading)}</tr>
      </thead>
      <tbody>
        {rows.map((row) => {
          const { graded } = marksOf(outcomeOf(row));
          return (
            <tr key={row.key} aria-current={row.key === opened}>
              <th scope="row">
                <button type="button" class="link" onClick={() => onOpen(row.key)}>
                  {row.file.name}
                </button>
                <small>{noteOn(row)}</small>
              </th>
              {COLUMNS.map(({ label, figure, minor }) => (
                <td key={label} class={minor ? "minor" : undefined}>
                  {graded ? figure(graded) : "–"}
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
