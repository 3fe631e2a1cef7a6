import type { Samples } from "@webgop/core/api/scorer";
import { labelOf, pointsOf, shown, stressOf, tierOf, transcriptionOf } from "@webgop/core/result/display";
import type { Result, WordResult } from "@webgop/core/result/result";
import { isMismatch } from "@webgop/core/result/summary";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { play, withSurroundings } from "../../audio/player.ts";
import { explain } from "../../practice/wording.ts";
import { Icon, Mark } from "../controls/icon.tsx";
import { ListenButton } from "../controls/listen-button.tsx";
import { Notice } from "../controls/notice.tsx";
import { useReveal } from "../controls/use-reveal.ts";
import { LevelMeter } from "../recording/level-meter.tsx";
import { useRecorder } from "../recording/use-recorder.ts";
import { Phones } from "./phones.tsx";

interface Props {
  word: WordResult;
  phone?: number;
  /** With no phone, the whole word. */
  onSelect(phone?: number): void;
  /** The word as a text of its own. */
  prompt: string;
  score(recording: Samples, text: string): Promise<{ result: Result }>;
  /** Given to a teacher. */
  onOverrule?(): void;
}

interface Retry {
  word: WordResult;
  recording: Samples;
  phone?: number;
}

function Grade({ word }: { word: WordResult }): VNode {
  const [tier, points] = [tierOf(word), pointsOf(word)];
  return (
    <span class={`grade ${tier}`}>
      <Mark tier={tier} />
      {points !== undefined && `${points} · `}
      {labelOf(word)}
      {word.overruled && ", by your verdict"}
    </span>
  );
}

export function WordPanel({ word, phone, onSelect, prompt, score, onOverrule }: Props): VNode {
  const recorder = useRecorder();
  const [retry, setRetry] = useState<Retry>();
  const [problem, setProblem] = useState<string>();

  const answer = useReveal<HTMLDivElement>(retry?.recording);
  const stress = stressOf(word);

  async function tryAgain(): Promise<void> {
    setProblem(undefined);
    try {
      const recording = await recorder.start(prompt);
      if (!recording) return;
      const { result } = await score(recording, prompt);
      const again = result.words.find(({ verdict }) => verdict !== "inserted");
      if (again && !isMismatch(result)) setRetry({ word: again, recording });
      else setProblem(`That did not sound like “${word.text}”. Say just that word.`);
    } catch (error) {
      setProblem(explain(error));
    }
  }

  function playRetry(again: Retry, index?: number): void {
    setRetry({ ...again, phone: index });
    play(again.recording, index === undefined ? again.word : withSurroundings(again.word.phones[index]));
  }

  return (
    <section id="word-panel" class="word-panel" aria-labelledby="word-title">
      <div class="word-head">
        <h3 id="word-title">{word.text || "Extra speech"}</h3>
        <span class="transcription">
          {word.pinyin} /{transcriptionOf(word)}/
        </span>
        {stress !== undefined && <span class="hint">Stress {shown(stress)}</span>}
        <Grade word={word} />
      </div>
      <Phones word={word} selected={phone} onSelect={onSelect} />
      <div class="word-actions">
        {word.text && onOverrule && (
          <button type="button" class="button small" onClick={onOverrule}>
            {word.overruled ? "Undo your verdict" : word.verdict === "correct" ? "Mark as wrong" : "Mark as right"}
          </button>
        )}
        {word.text && !onOverrule && (
          <button type="button" class="button small" onClick={() => recorder.toggle(tryAgain)}>
            <Icon name={recorder.meter ? "stop" : "microphone"} />
            {recorder.meter ? "Stop" : "Try this word"}
          </button>
        )}
        {recorder.meter ? (
          <LevelMeter meter={recorder.meter} />
        ) : (
          <>
            {word.start !== null && (
              <button type="button" class="button small" onClick={() => onSelect()}>
                <Icon name="play" />
                Play yours
              </button>
            )}
            {word.text && <ListenButton text={word.text} style="small" />}
          </>
        )}
      </div>
      {problem && <Notice kind="problem">{problem}</Notice>}
      <div aria-live="polite">
        {retry && (
          <div class="retry" ref={answer}>
            <div class="word-head">
              <h4>Your new try</h4>
              <Grade word={retry.word} />
              <button type="button" class="button quiet small" onClick={() => playRetry(retry)}>
                <Icon name="play" />
                Play it
              </button>
            </div>
            <Phones word={retry.word} selected={retry.phone} onSelect={(index) => playRetry(retry, index)} />
          </div>
        )}
      </div>
    </section>
  );
}
