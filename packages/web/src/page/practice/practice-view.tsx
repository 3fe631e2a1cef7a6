import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Session, Status } from "../../scoring/session.ts";
import { ClassView } from "../class/class-view.tsx";
import { Icon, type IconName } from "../controls/icon.tsx";
import { Notice } from "../controls/notice.tsx";
import { ModelFailure, ModelProgress } from "../engine/engine-status.tsx";
import { ResultView } from "../result/result-view.tsx";
import type { ClassList } from "../state/use-class.ts";
import type { Practice } from "../state/use-practice.ts";
import { Composer } from "./composer.tsx";
import { Reminder } from "./reminder.tsx";

interface Props {
  practice: Practice;
  list: ClassList;
  session: Session;
  status: Status;
  onUseDefault?(): void;
}

const PROMISES: [IconName, string, string][] = [
  ["logo", "Sound by sound", "Each word opens into its sounds, with what came through and how to shape it."],
  ["play", "Hear it, then try again", "Play back any word or sound, and practise a hard word by itself."],
  ["lock", "Private, even offline", "Your voice is scored on this device. There is no account and no upload."],
];

/** Takes files dropped anywhere on the page, and says whether some are being held over it. */
function useDrop(onFiles: (files: File[]) => void): boolean {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    function follow(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      if (event.type === "dragenter") setDepth((count) => count + 1);
      if (event.type === "dragleave") setDepth((count) => Math.max(0, count - 1));
      if (event.type !== "drop") return;
      setDepth(0);
      onFiles([...event.dataTransfer.files]);
    }
    const listening = new AbortController();
    for (const type of ["dragenter", "dragover", "dragleave", "drop"] as const) {
      document.addEventListener(type, follow, { signal: listening.signal });
    }
    return () => listening.abort();
  }, [onFiles]);
  return depth > 0;
}

export function PracticeView({ practice, list, session, status, onUseDefault }: Props): VNode {
  const { busy, problem, notice } = practice;
  const dropping = useDrop(practice.chooseFiles);
  const [recording, setRecording] = useState(false);
  const reading = recording || list.opened ? undefined : practice.reading;
  const outdated = reading && reading.result.text.trim() !== practice.box.text.trim();
  // A chapter's result is too large to render again at each keystroke.
  const result = useMemo(
    () => reading && <ResultView key={reading.key} reading={reading} session={session} outdated={outdated} />,
    [reading, session, outdated],
  );
  const repeatsStatus = status.state === "failed" && status.message === problem;
  return (
    <>
      <div class={practice.started ? "unseen" : "intro"}>
        <h1>
          Read a sentence. <span>See how you said it.</span>
        </h1>
        <p>English pronunciation feedback on every sound, right in your browser.</p>
      </div>
      <Composer practice={practice} dropping={dropping} onRecording={setRecording} />
      {(status.state === "loading" || (!reading && !list.opened)) && (
        <div class="under-composer">
          {status.state === "loading" && <ModelProgress share={status.share} />}
          <Reminder />
          <p>
            Just looking?{" "}
            <button type="button" class="link" onClick={practice.scoreSample}>
              Try the sample
            </button>
          </p>
        </div>
      )}
      {status.state === "failed" && (
        <ModelFailure message={status.message} onRetry={() => session.start()} onUseDefault={onUseDefault} />
      )}
      {problem && !repeatsStatus && <Notice kind="problem">{problem}</Notice>}
      <div role="status" class={notice && reading ? undefined : "unseen"}>
        {notice && reading && <Notice kind="caution">{notice}</Notice>}
      </div>
      {result}
      <div role="status" class={busy ? "card working" : "unseen"}>
        {busy && (status.state === "loading" ? "Waiting for the speech model…" : "Listening closely…")}
        {!busy && reading && "The result is ready."}
      </div>
      {list.rows.length > 0 && <ClassView list={list} session={session} />}
      {!practice.started && (
        <ul class="promises">
          {PROMISES.map(([icon, title, text]) => (
            <li key={title}>
              <Icon name={icon} />
              <h2>{title}</h2>
              <p>{text}</p>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
