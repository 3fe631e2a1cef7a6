import { PASS_MARK, shown } from "@webgop/core/result/display";
import type { Result, UtteranceScores } from "@webgop/core/result/result";
import { remarkOnPart, SCORE_LABELS } from "@webgop/core/result/summary";
import { counted } from "@webgop/core/text/counted";
import type { VNode } from "preact";

const ASPECTS: [keyof UtteranceScores, string][] = [
  ["accuracy", "How the sounds came out"],
  ["fluency", "Pace and pauses"],
  ["prosody", "Rhythm and melody"],
  ["completeness", "Share of the words heard"],
];

export function Scores({ result }: { result: Result }): VNode {
  const { scores, timing } = result;
  return (
    <div class="scores">
      <div class={scores.overall >= PASS_MARK ? "ring" : "ring low"}>
        <svg viewBox="0 0 120 120" aria-hidden="true">
          <circle cx="60" cy="60" r="53" />
          <circle cx="60" cy="60" r="53" pathLength={100} stroke-dasharray={`${scores.overall} 100`} />
        </svg>
        <p class="figure">
          <strong>{shown(scores.overall)}</strong> <span>overall</span>
        </p>
      </div>
      <dl class="aspects">
        {ASPECTS.map(([name, meaning]) => (
          <div key={name}>
            <dt>
              {SCORE_LABELS[name]} <small>{meaning}</small>
            </dt>
            <dd>
              {shown(scores[name])}
              <span class="bar">
                <span style={{ width: `${scores[name]}%` }} />
              </span>
            </dd>
          </div>
        ))}
      </dl>
      {result.partRead && <p class="hint pace">{remarkOnPart(result)}</p>}
      <p class="hint pace">
        {Math.round(timing.wordsPerMinute)} words a minute · {counted(timing.pauses.length, "pause")}
      </p>
    </div>
  );
}
