import { punctuate } from "@webgop/core/result/punctuation";
import { cautionsOf, isMismatch, summaryOf } from "@webgop/core/result/summary";
import type { VNode } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { play, stopPlaying } from "../../audio/player.ts";
import { wordToOpen } from "../../practice/feedback.ts";
import type { Analysis } from "../../scoring/analysis.ts";
import type { Session } from "../../scoring/session.ts";
import { Icon } from "../controls/icon.tsx";
import { Notice } from "../controls/notice.tsx";
import type { Reading } from "../state/use-practice.ts";
import { Details } from "./details.tsx";
import { MarkedSentence } from "./marked-sentence.tsx";
import { Scores } from "./scores.tsx";
import type { Selection } from "./selection.ts";
import { Timeline } from "./timeline.tsx";
import { WordPanel } from "./word-panel.tsx";

export function ResultView({ reading, session }: { reading: Reading; session: Session }): VNode {
  const { result, audio, strictness } = reading;
  const { words } = result;
  const mismatch = isMismatch(result);
  // Advice on a text that was not read would mislead, so none is offered unasked.
  const [selection, setSelection] = useState<Selection | undefined>(() =>
    mismatch ? undefined : { word: wordToOpen(words) },
  );
  const [analysis, setAnalysis] = useState<Analysis>();
  const [analysisFailed, setAnalysisFailed] = useState(false);
  const surroundings = useMemo(() => punctuate(result.text, words), [result]);
  const heading = useRef<HTMLHeadingElement>(null);
  const { title, detail } = summaryOf(result);

  useEffect(() => {
    if (analysis) return;
    session.analyse(audio).then(setAnalysis, () => setAnalysisFailed(true));
  }, [session, audio]);
  useEffect(() => stopPlaying, []);

  // The focus takes a screen reader, and a phone's screen, to the result. Someone who is typing keeps it.
  useLayoutEffect(() => {
    const element = heading.current;
    if (!element || document.activeElement?.matches("textarea")) return;
    element.focus({ preventScroll: true });
    if (element.getBoundingClientRect().top > 0.6 * innerHeight) element.closest("section")?.scrollIntoView();
  }, []);

  function select(chosen: Selection): void {
    setSelection(chosen);
    const word = words[chosen.word];
    play(analysis, chosen.phone === undefined ? word : word.phones[chosen.phone]);
  }

  return (
    <>
      <section class={`card result${mismatch ? " mismatch" : ""}`} aria-labelledby="result-title">
        <div class="summary">
          {mismatch && <Icon name="alert" />}
          <div>
            <h2 id="result-title" ref={heading} tabIndex={-1} aria-describedby="result-detail">
              {title}
            </h2>
            <p id="result-detail">{detail}</p>
          </div>
        </div>
        <div class="reading">
          {cautionsOf(result).map(({ message }) => (
            <Notice key={message} kind="caution">
              {message}
            </Notice>
          ))}
          <MarkedSentence words={words} surroundings={surroundings} selected={selection?.word} onSelect={select} />
          {selection && (
            <WordPanel
              key={selection.word}
              word={words[selection.word]}
              phone={selection.phone}
              onSelect={(phone) => select({ word: selection.word, phone })}
              prompt={surroundings[selection.word].alone}
              score={(recording, text) => session.score(recording, text, { strictness })}
            />
          )}
        </div>
        {!mismatch && <Scores result={result} />}
      </section>
      {analysisFailed && !analysis ? (
        <Notice kind="caution">The recording could not be read again, so it cannot be drawn or played.</Notice>
      ) : (
        <Timeline result={result} analysis={analysis} selection={selection} onSelect={select} />
      )}
      <Details reading={reading} session={session} />
    </>
  );
}
