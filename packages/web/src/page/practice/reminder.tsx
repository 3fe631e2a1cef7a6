import type { VNode } from "preact";
import { useContext, useMemo } from "preact/hooks";
import { contrastRecords } from "../../history/contrasts.ts";
import { minimalPairs } from "../../practice/minimal-pairs.ts";
import { ActionsContext } from "../state/actions.ts";
import { CourseContext } from "../state/use-course.ts";
import { useHistory } from "../state/use-history.ts";

/** Brings back the weakest contrast that has not been drilled lately. */
export function Reminder(): VNode | null {
  const { drill } = useContext(ActionsContext);
  const course = useContext(CourseContext);
  const { history } = useHistory();
  const due = useMemo(() => {
    const records = history ? contrastRecords(history.attempts, history.drills, new Date()) : [];
    return records.find((record) => record.due && minimalPairs(course, record).length > 0);
  }, [history, course]);
  if (!due) return null;
  const { expected, heard } = due;
  return (
    <button type="button" class="link" onClick={() => drill({ expected, heard })}>
      Time to go over /{expected}/ and /{heard}/
    </button>
  );
}
