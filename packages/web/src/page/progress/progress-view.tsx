import { messageOf } from "@webgop/core/errors";
import { average } from "@webgop/core/math/numeric";
import { shown } from "@webgop/core/result/display";
import { counted } from "@webgop/core/text/counted";
import type { VNode } from "preact";
import { useContext, useState } from "preact/hooks";
import { type Attempt, type WeakSound, weakestSounds } from "../../history/attempt.ts";
import { contrastRecords } from "../../history/contrasts.ts";
import { clearHistory, exportHistory, loadHistory } from "../../history/store.ts";
import { ConfirmDeletion } from "../controls/confirm.tsx";
import { Icon } from "../controls/icon.tsx";
import { Notice } from "../controls/notice.tsx";
import { saveFile } from "../controls/save-file.ts";
import { CourseContext } from "../state/use-course.ts";
import { useHistory } from "../state/use-history.ts";
import { Contrasts } from "./contrasts.tsx";

interface Props {
  onPractise(text: string): void;
}

const PAGE_ROWS = 15;
const SOUNDS_SHOWN = 6;
const TREND_ATTEMPTS = 40;
const WHEN = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });

function Overview({ attempts }: { attempts: Attempt[] }): VNode {
  const overall = attempts.map(({ scores }) => scores.overall);
  const figures = {
    Attempts: attempts.length,
    "Recent average": shown(average(overall.slice(-10))),
    Best: shown(overall.reduce((a, b) => Math.max(a, b))),
  };
  const trend = overall.slice(-TREND_ATTEMPTS).map(shown);
  return (
    <div class="card overview">
      <dl>
        {Object.entries(figures).map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>
      <div class="trend" role="img" aria-label={`The latest results, oldest first: ${trend.join(", ")}`}>
        {trend.map((score, i) => (
          <span key={i} class="attempt" style={{ height: `${Math.max(4, score)}%` }} />
        ))}
      </div>
    </div>
  );
}

function Sound({ sound, attempts, onPractise }: Props & { sound: WeakSound; attempts: Attempt[] }): VNode {
  const course = useContext(CourseContext);
  const { phone, ipa } = sound;
  function practise(): void {
    const lastRead = (text: string): number => attempts.findLastIndex((attempt) => attempt.text === text);
    // Sentences drill a phone's stressed form, so a weak one such as ə is practised in the reader's own words.
    const drills = course.sentences
      .filter(({ focus }) => focus.includes(phone) && course.ipa.get(phone) === ipa)
      .map(({ text }) => text);
    onPractise(drills.sort((a, b) => lastRead(a) - lastRead(b))[0] ?? sound.words[0]);
  }
  return (
    <li>
      <span class="ipa">{ipa}</span>
      <div>
        <strong>
          Clear {sound.tries - sound.flagged} of {counted(sound.tries, "time")}
        </strong>
        <small>
          In {sound.words.map((word) => `“${word}”`).join(", ")}
          {sound.heard && `. Often closer to /${sound.heard}/`}
        </small>
      </div>
      <button type="button" class="button small" aria-label={`Practise ${ipa}`} onClick={practise}>
        Practise
      </button>
    </li>
  );
}

interface HistoryProps extends Props {
  attempts: Attempt[];
  onExport(): void;
  onClear(): void;
}

function History({ attempts, onPractise, onExport, onClear }: HistoryProps): VNode {
  const [limit, setLimit] = useState(PAGE_ROWS);
  return (
    <section class="card" aria-labelledby="attempts-title">
      <div class="card-head">
        <h2 id="attempts-title">Past attempts</h2>
        <div class="downloads">
          <button type="button" class="button small" onClick={onExport}>
            <Icon name="download" />
            Export
          </button>
          <button type="button" class="button small" onClick={onClear}>
            Clear
          </button>
        </div>
      </div>
      <ul class="rows">
        {attempts
          .slice(-limit)
          .reverse()
          .map(({ time, text, scores, words }) => {
            const hard = words
              .filter(({ verdict, phones }) => verdict === "mispronounced" || phones.some(({ heard }) => heard))
              .map((word) => word.text);
            return (
              <li key={time}>
                <button type="button" class="row" onClick={() => onPractise(text)}>
                  <span class="points">{shown(scores.overall)}</span>{" "}
                  <span>
                    <strong>{text.slice(0, 200)}</strong>{" "}
                    <small>
                      {WHEN.format(new Date(time))}
                      {hard.length > 0 && ` · To practise: ${hard.slice(0, 5).join(", ")}`}
                    </small>
                  </span>
                  <span class="unseen">. Read it again</span>
                  <Icon name="next" />
                </button>
              </li>
            );
          })}
      </ul>
      {attempts.length > limit && (
        <button type="button" class="button small more" onClick={() => setLimit(limit + 3 * PAGE_ROWS)}>
          Show older attempts
        </button>
      )}
    </section>
  );
}

export function ProgressView({ onPractise }: Props): VNode {
  const { history, problem: unreadable } = useHistory();
  const [failed, setFailed] = useState<string>();
  const [confirming, setConfirming] = useState(false);
  const report = (error: unknown): void => setFailed(messageOf(error));
  const { attempts = [], drills = [] } = history ?? {};
  const problem = failed ?? unreadable;
  const sounds = weakestSounds(attempts).slice(0, SOUNDS_SHOWN);
  const contrasts = contrastRecords(attempts, drills, new Date());

  function save(): void {
    loadHistory().then((latest) => saveFile("webgop-history.json", "application/json", exportHistory(latest)), report);
  }

  return (
    <>
      <div class="intro">
        <h1>Your progress</h1>
        <p>
          Kept only on this device, without audio. A browser may clear it, as Safari does after a week unused, so use
          Export to keep a copy.
        </p>
      </div>
      {problem && <Notice kind="problem">{problem}</Notice>}
      {history && attempts.length + drills.length === 0 && (
        <div class="card empty">
          <h2>No attempts yet</h2>
          <p>Read a few sentences, and the sounds that are worth practising will show here.</p>
          <a class="button primary" href="#practice">
            Start practising
          </a>
        </div>
      )}
      {attempts.length + drills.length > 0 && (
        <>
          {attempts.length > 0 && <Overview attempts={attempts} />}
          {contrasts.length > 0 && <Contrasts records={contrasts} />}
          <section class="card" aria-labelledby="sounds-title">
            <div class="card-head">
              <h2 id="sounds-title">Sounds to work on</h2>
            </div>
            {sounds.length === 0 && <p class="hint">No sound has given you trouble more than once lately.</p>}
            <ul class="sounds">
              {sounds.map((sound) => (
                <Sound key={sound.ipa} sound={sound} attempts={attempts} onPractise={onPractise} />
              ))}
            </ul>
          </section>
          <History attempts={attempts} onPractise={onPractise} onExport={save} onClear={() => setConfirming(true)} />
        </>
      )}
      {confirming && (
        <ConfirmDeletion
          title="Clear your history?"
          onDelete={() => clearHistory({ attempts, drills }).catch(report)}
          onClose={() => setConfirming(false)}
        >
          This deletes {counted(attempts.length, "attempt")}
          {drills.length > 0 && ` and ${counted(drills.length, "drilled word")}`} from this device, and cannot be
          undone.
        </ConfirmDeletion>
      )}
    </>
  );
}
