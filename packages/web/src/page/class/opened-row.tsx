import { isFailure } from "@webgop/core/result/result";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { ClassRow } from "../../history/class-store.ts";
import { forLearner } from "../../practice/wording.ts";
import type { Session } from "../../scoring/session.ts";
import { Icon } from "../controls/icon.tsx";
import { Notice } from "../controls/notice.tsx";
import { ResultView } from "../result/result-view.tsx";
import { type ClassList, resultOf } from "../state/use-class.ts";
import { outcomeOf } from "./columns.ts";

interface Props {
  /** As the table shows them. */
  rows: ClassRow[];
  index: number;
  list: ClassList;
  session: Session;
  onRemove(): void;
}

/** One recording of the class: whose it is, the way to its neighbours, and its result. */
export function OpenedRow({ rows, index, list, session, onRemove }: Props): VNode {
  const row = rows[index];
  const bar = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    // Next and Previous keep the focus, so that they can be pressed again.
    if (!bar.current?.contains(document.activeElement))
      bar.current?.querySelector("h2")?.focus({ preventScroll: true });
    bar.current?.scrollIntoView({ behavior: "instant" });
  }, [row.key]);

  const view = useMemo(() => {
    const [outcome, result, { run, key, file }] = [outcomeOf(row), resultOf(row), row];
    if (!result || !run) return isFailure(outcome) && <Notice kind="problem">{forLearner(outcome.error)}</Notice>;
    const reading = { ...run, result, key: `${key} ${run.milliseconds}`, audio: file };
    return (
      <ResultView
        key={reading.key}
        reading={reading}
        session={session}
        onOverrule={(word) => list.overrule(row, word)}
      />
    );
  }, [row, session]);
  const step = (by: number): void => list.open(rows[(index + by + rows.length) % rows.length].key);

  return (
    <>
      <nav ref={bar} class="card whose" aria-label="Recordings of the class">
        <h2 tabIndex={-1} aria-live="polite">
          {row.file.name} <span class="hint">{`${index + 1} of ${rows.length}`}</span>
        </h2>
        <button type="button" class="button quiet small" onClick={onRemove}>
          Remove
        </button>
        <button type="button" class="button round" aria-label="Previous recording" onClick={() => step(-1)}>
          <Icon name="back" />
        </button>
        <button type="button" class="button round" aria-label="Next recording" onClick={() => step(1)}>
          <Icon name="next" />
        </button>
      </nav>
      {view}
    </>
  );
}
