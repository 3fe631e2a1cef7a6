import { isFailure } from "@webgop/core/result/result";
import type { VNode } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import type { Session, Status } from "../../scoring/session.ts";
import { Icon, type IconName } from "../controls/icon.tsx";
import { Notice } from "../controls/notice.tsx";
import { ModelFailure, ModelProgress } from "../engine/engine-status.tsx";
import { ResultView } from "../result/result-view.tsx";
import type { Practice, Reading } from "../state/use-practice.ts";
import { Batch } from "./batch.tsx";
import { Composer } from "./composer.tsx";

interface Props {
  practice: Practice;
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

export function PracticeView({ practice, session, status, onUseDefault }: Props): VNode {
  const { rows, takes, busy, problem } = practice;
  const dropping = useDrop(practice.chooseFiles);
  const [opened, setOpened] = useState<Reading>();
  const many = takes.length > 1 && (busy || rows.length > 0);
  const outcome = many ? rows.find((row) => row.outcome === opened)?.outcome : rows[0]?.outcome;
  const reading = outcome && !isFailure(outcome) ? outcome : undefined;
  // A chapter's result is too large to render again at each keystroke.
  const result = useMemo(
    () => reading && <ResultView key={reading.key} reading={reading} session={session} />,
    [reading, session],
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
      <Composer practice={practice} dropping={dropping} />
      {(status.state === "loading" || (!reading && !many)) && (
        <div class="under-composer">
          {status.state === "loading" && <ModelProgress share={status.share} />}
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
      {many && <Batch practice={practice} opened={reading} onOpen={setOpened} />}
      {result}
      <div role="status" class={busy && !many ? "card working" : "unseen"}>
        {busy && (status.state === "loading" ? "Waiting for the speech model…" : "Listening closely…")}
        {!busy && reading && "The result is ready."}
      </div>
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
