import type { VNode } from "preact";
import { useContext } from "preact/hooks";
import type { ContrastRecord } from "../../history/contrasts.ts";
import { minimalPairs } from "../../practice/minimal-pairs.ts";
import { ActionsContext } from "../state/actions.ts";
import { CourseContext } from "../state/use-course.ts";

const TRIES_SHOWN = 20;

const percent = (share: number): string => `${Math.round(100 * share)}%`;

export function Contrasts({ records }: { records: ContrastRecord[] }): VNode {
  const course = useContext(CourseContext);
  const { drill } = useContext(ActionsContext);
  return (
    <section class="card" aria-labelledby="contrasts-title">
      <div class="card-head">
        <h2 id="contrasts-title">Sounds to keep apart</h2>
      </div>
      <ul class="sounds contrasts">
        {records.map(({ expected, heard, shares, lately }) => {
          const trend = shares.slice(-TRIES_SHOWN);
          const verb = minimalPairs(course, { expected, heard }).length > 0 ? "Drill" : "Compare";
          return (
            <li key={`${expected} ${heard}`}>
              <div>
                <strong>
                  /{expected}/, not /{heard}/
                </strong>
                <small>{percent(lately)} lately</small>
              </div>
              <div class="trend" role="img" aria-label={`Oldest first: ${trend.map(percent).join(", ")}`}>
                {trend.map((share, i) => (
                  <span key={i} class="attempt" style={{ height: percent(Math.max(0.08, share)) }} />
                ))}
              </div>
              <button
                type="button"
                class="button small"
                aria-label={`${verb} ${expected} and ${heard}`}
                onClick={() => drill({ expected, heard })}
              >
                {verb}
              </button>
            </li>
          );
        })}
      </ul>
    </section>
  );
}
