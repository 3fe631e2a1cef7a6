import { marksOf } from "@webgop/core/result/marks";
import { isFailure } from "@webgop/core/result/result";
import { counted } from "@webgop/core/text/counted";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { ClassRow } from "../../history/class-store.ts";
import type { Session } from "../../scoring/session.ts";
import { ConfirmDeletion } from "../controls/confirm.tsx";
import { Downloads } from "../controls/downloads.tsx";
import { Notice } from "../controls/notice.tsx";
import type { ClassList } from "../state/use-class.ts";
import { ClassTable } from "./class-table.tsx";
import { type Order, outcomeOf, sorted } from "./columns.ts";
import { OpenedRow } from "./opened-row.tsx";

/** Failures that are the device's or the network's, and so worth another try. */
const PASSING = ["worker-failed", "unreadable-file", "file-not-found", "damaged-model", "out-of-memory", "internal"];

const isLeft = ({ outcome }: ClassRow): boolean =>
  !outcome || (isFailure(outcome) && PASSING.includes(outcome.error.code));

export function ClassView({ list, session }: { list: ClassList; session: Session }): VNode {
  const [order, setOrder] = useState<Order>({ descending: false });
  const [removing, setRemoving] = useState<ClassRow[]>();
  const { busy, outdated, problem } = list;
  const rows = useMemo(() => sorted(list.rows, order), [list.rows, order]);
  const marked = useMemo(() => rows.filter((row) => marksOf(outcomeOf(row)).graded).length, [rows]);
  const left = rows.filter(isLeft);
  const index = rows.findIndex(({ key }) => key === list.opened);
  const action = (label: string, act: () => void): VNode => (
    <button key={label} type="button" class="button small" onClick={act}>
      {label}
    </button>
  );
  return (
    <>
      <section class="card class" aria-labelledby="class-title" aria-busy={busy}>
        <div class="card-head">
          <h2 id="class-title">Class</h2>
          <span class="hint" role="status">
            {marked} of {rows.length} marked
          </span>
          {busy ? (
            action("Cancel", list.cancel)
          ) : (
            <Downloads outcomes={rows.map(outcomeOf)} files={rows.map(({ file }) => file)} />
          )}
        </div>
        {problem && <Notice kind="caution">{problem} Download the marks before you leave.</Notice>}
        {!busy && outdated.length > 0 && (
          <Notice kind="caution">
            <p>The settings have changed since {counted(outdated.length, "recording")} got these marks.</p>
            {action("Mark them again", () => list.mark(outdated))}
          </Notice>
        )}
        <ClassTable rows={rows} opened={list.opened} order={order} onOrder={setOrder} onOpen={list.open} />
        <div class="class-foot">
          <p class="hint">The list and its recordings stay on this device. Choose more files to add to it.</p>
          {!busy && left.length > 0 && action("Mark the rest", () => list.mark(left))}
          {action("Clear the list", () => setRemoving(rows))}
        </div>
      </section>
      {index >= 0 && (
        <OpenedRow
          rows={rows}
          index={index}
          list={list}
          session={session}
          onRemove={() => setRemoving([rows[index]])}
        />
      )}
      {removing && (
        <ConfirmDeletion
          title="Remove from the list?"
          onDelete={() => list.remove(removing)}
          onClose={() => setRemoving(undefined)}
        >
          This deletes the marks and the page's copy of {counted(removing.length, "recording")}. Your own files are
          untouched.
        </ConfirmDeletion>
      )}
    </>
  );
}
