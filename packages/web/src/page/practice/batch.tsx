import { shown } from "@webgop/core/result/display";
import { isFailure } from "@webgop/core/result/result";
import { isMismatch, summaryOf } from "@webgop/core/result/summary";
import { counted } from "@webgop/core/text/counted";
import type { VNode } from "preact";
import { Downloads } from "../controls/downloads.tsx";
import { Icon } from "../controls/icon.tsx";
import type { Practice, Reading, Row } from "../state/use-practice.ts";

interface Props {
  practice: Practice;
  opened?: Reading;
  onOpen(reading: Reading): void;
}

function FileRow({ row: { name, outcome }, opened, onOpen }: Omit<Props, "practice"> & { row: Row }): VNode {
  if (isFailure(outcome)) {
    return (
      <div class="row failed">
        <span class="points">
          <Icon name="alert" />
        </span>
        <span>
          <strong>{name}</strong> <small>{outcome.error.message}</small>
        </span>
      </div>
    );
  }
  const { result } = outcome;
  const { title, detail } = summaryOf(result);
  return (
    <button type="button" class="row" aria-current={outcome === opened} onClick={() => onOpen(outcome)}>
      <span class="points">{isMismatch(result) ? "–" : shown(result.scores.overall)}</span>{" "}
      <span>
        <strong>{name}</strong>{" "}
        <small>
          {isMismatch(result) ? title : detail}
          {result.warnings.length > 0 && ` (${counted(result.warnings.length, "warning")})`}
        </small>
      </span>
      <Icon name="next" />
    </button>
  );
}

export function Batch({ practice: { rows, takes, busy, cancel }, opened, onOpen }: Props): VNode {
  const failed = rows.filter(({ outcome }) => isFailure(outcome)).length;
  return (
    <section class="card" aria-labelledby="batch-title">
      <div class="card-head">
        <h2 id="batch-title">Files</h2>
        <span class="hint" role="status">
          {rows.length - failed} of {takes.length} scored{failed > 0 && `, ${failed} failed`}
        </span>
        {busy ? (
          <button type="button" class="button small" onClick={cancel}>
            Cancel
          </button>
        ) : (
          <Downloads outcomes={rows.map(({ outcome }) => (isFailure(outcome) ? outcome : outcome.result))} />
        )}
      </div>
      <ul class="rows files">
        {rows.map((row, i) => (
          <li key={i}>
            <FileRow row={row} opened={opened} onOpen={onOpen} />
          </li>
        ))}
      </ul>
    </section>
  );
}
