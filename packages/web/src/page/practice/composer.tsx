import type { Samples } from "@webgop/core/api/scorer";
import { counted } from "@webgop/core/text/counted";
import type { VNode } from "preact";
import { useContext, useLayoutEffect, useRef, useState } from "preact/hooks";
import { findSentence, nextSentence } from "../../practice/sentences.ts";
import { explain } from "../../practice/wording.ts";
import { Icon } from "../controls/icon.tsx";
import { ListenButton } from "../controls/listen-button.tsx";
import { Notice } from "../controls/notice.tsx";
import { LevelMeter } from "../recording/level-meter.tsx";
import { LiveText } from "../recording/live-text.tsx";
import { useRecorder } from "../recording/use-recorder.ts";
import { CourseContext } from "../state/use-course.ts";
import type { Practice } from "../state/use-practice.ts";
import { focusOf, SentencePicker } from "./sentence-picker.tsx";

const ACCEPTED = "audio/*,.wav,.flac,.mp3,.ogg,.opus,.webm,.m4a,.mp4,.aac,.aif,.aiff,.caf,.mov,.txt,.lab,.docx,.rtf";
/** Past this many characters the text is set smaller. */
const LONG_TEXT = 160;

interface Props {
  practice: Practice;
  dropping: boolean;
  /** Told from the press of Record until the recording is scored or given up. */
  onRecording(active: boolean): void;
}

function labelOf({ take, uploads }: Practice): string | undefined {
  if (take || uploads.length <= 1) return take?.name ?? uploads[0]?.file.name;
  const paired = uploads.filter(({ transcript }) => transcript).length;
  return `${counted(uploads.length, "recording")}${paired > 0 ? `, ${counted(paired, "transcript")}` : ""}`;
}

function Prompt({ text, onInput }: { text: string; onInput(text: string): void }): VNode {
  const box = useRef<HTMLTextAreaElement>(null);
  useLayoutEffect(() => {
    const fit = (): void => {
      box.current?.style.setProperty("height", "auto");
      box.current?.style.setProperty("height", `${box.current.scrollHeight}px`);
    };
    fit();
    void document.fonts.ready.then(fit);
    addEventListener("resize", fit);
    return () => removeEventListener("resize", fit);
  }, [text]);
  return (
    <textarea
      id="prompt"
      ref={box}
      class={text.length > LONG_TEXT ? "long" : undefined}
      rows={1}
      // Some browsers send what is typed to a server to check it.
      spellcheck={false}
      placeholder="Type anything in English"
      value={text}
      onInput={(event) => onInput(event.currentTarget.value)}
    />
  );
}

export function Composer({ practice, dropping, onRecording }: Props): VNode {
  const { box, take, uploads, following } = practice;
  const { text, replaced } = box;
  const label = labelOf(practice);
  const recorder = useRecorder();
  const [cutShort, setCutShort] = useState<Samples>();
  const [picking, setPicking] = useState(false);
  const course = useContext(CourseContext);
  const sentence = findSentence(course, text);
  const recordButton = useRef<HTMLButtonElement>(null);
  // A dropped file, the sample or another sentence takes the place of a recording in progress.
  useLayoutEffect(recorder.cancel, [take, uploads]);

  async function recordReading(): Promise<void> {
    if (!text.trim()) return practice.setProblem("Type or pick a sentence first, then record yourself reading it.");
    practice.setProblem(undefined);
    onRecording(true);
    try {
      const { recorded, gaveUp } = await following.during(text, (follow) => recorder.start(text, follow));
      if (recorded) practice.scoreRecording(recorded);
      if (gaveUp) setCutShort(recorded);
    } catch (error) {
      practice.setProblem(explain(error));
    } finally {
      onRecording(false);
    }
  }

  function cancel(): void {
    recorder.cancel();
    recordButton.current?.focus();
  }

  function choose(chosen: string): void {
    recorder.cancel();
    practice.chooseText(chosen);
    setPicking(false);
  }

  return (
    <section class={`card composer${dropping ? " dropping" : ""}${recorder.meter ? " recording" : ""}`}>
      <div class="composer-head">
        <label for="prompt">Text to read</label>
        {sentence && (
          <span class="tag">
            {sentence.level} · {focusOf(course, sentence)}
          </span>
        )}
        <div class="composer-tools">
          <ListenButton text={text} style="quiet small" />
          <button type="button" class="button quiet small" onClick={() => setPicking(true)}>
            <Icon name="list" />
            <span>Sentences</span>
          </button>
          <button type="button" class="button quiet small" onClick={() => choose(nextSentence(course, text).text)}>
            <span>Next</span>
            <Icon name="next" />
          </button>
        </div>
      </div>
      {following.update ? (
        <LiveText text={text} update={following.update} long={text.length > LONG_TEXT} />
      ) : (
        <Prompt text={text} onInput={box.type} />
      )}
      {cutShort && take?.audio === cutShort && !recorder.meter && (
        <Notice kind="caution">Listening stopped after a long silence, before the end of the text.</Notice>
      )}
      {replaced && replaced !== text && (
        <button type="button" class="link undo" onClick={() => choose(replaced)}>
          Bring back your text
        </button>
      )}
      <div class="composer-foot">
        <button
          type="button"
          ref={recordButton}
          class="button primary record"
          onClick={() => recorder.toggle(recordReading)}
        >
          <Icon name={recorder.meter ? "stop" : "microphone"} />
          {recorder.meter ? "Stop" : "Record"}
        </button>
        {recorder.meter ? (
          <>
            <LevelMeter meter={recorder.meter} />
            <button type="button" class="button quiet" onClick={cancel}>
              Cancel
            </button>
          </>
        ) : (
          <>
            <p class={label ? "take" : "take hint"}>{label ?? "It stops by itself when you finish."}</p>
            <label class="button file">
              <Icon name="upload" />
              Choose files
              <input
                type="file"
                multiple
                accept={ACCEPTED}
                onChange={({ currentTarget }) => {
                  void practice.chooseFiles([...(currentTarget.files ?? [])]);
                  // So that choosing the same file again counts as a change.
                  currentTarget.value = "";
                }}
              />
            </label>
            <button
              type="button"
              class={label && !practice.reading ? "button strong" : "button"}
              onClick={practice.score}
            >
              Score
            </button>
          </>
        )}
      </div>
      {dropping && <p class="drop-hint">Drop recordings here, with the text as a .txt file if you like</p>}
      {picking && <SentencePicker text={text} onPick={choose} onClose={() => setPicking(false)} />}
    </section>
  );
}
