import { punctuate } from "@webgop/core/result/punctuation";
import { cautionsOf, isMismatch, summaryOf, wordsToPractise } from "@webgop/core/result/summary";
import type { VNode } from "preact";
import { useContext, useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { play, stopPlaying, withSurroundings } from "../../audio/player.ts";
import { promptFor, wordToOpen } from "../../practice/feedback.ts";
import { forLearner } from "../../practice/wording.ts";
import type { Analysis } from "../../scoring/analysis.ts";
import type { Session } from "../../scoring/session.ts";
import { Icon } from "../controls/icon.tsx";
import { Notice } from "../controls/notice.tsx";
import { ActionsContext } from "../state/actions.ts";
import type { Reading } from "../state/use-practice.ts";
import { Details } from "./details.tsx";
import { MarkedSentence } from "./marked-sentence.tsx";
import { DeliveryNotes } from "./melody.tsx";
import { Scores } from "./scores.tsx";
import type { Selection } from "./selection.ts";
import { Timeline } from "./timeline.tsx";
import { WordPanel } from "./word-panel.tsx";

interface Props {
  reading: Reading;
  session: Session;
  /** The text in the box is no longer the one that was read. */
  outdated?: boolean;
  /** Given for a class's recording. Its list then has the focus. */
  onOverrule?(word: number): void;
}

const OUTDATED = {
  title: "This result is out of date",
  detail: "It is for the earlier text. Record the new one, or press Score if it is the same reading.",
};

/** A result that is shown again, as after a cancelled recording, is not announced again. */
let announced: Reading["key"] | undefined;

export function ResultView({ reading, session, outdated, onOverrule }: Props): VNode {
  const { offerAccurate } = useContext(ActionsContext);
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
  const { title, detail } = outdated ? OUTDATED : summaryOf(result);

  useEffect(() => {
    if (analysis) return;
    session.analyse(audio).then(setAnalysis, () => setAnalysisFailed(true));
  }, [session, audio]);
  useEffect(() => stopPlaying, []);

  // The focus takes a screen reader, and a phone's screen, to the result. Someone who is typing keeps it.
  useLayoutEffect(() => {
    const element = heading.current;
    const again = announced === reading.key;
    announced = reading.key;
    if (!element || again || onOverrule || document.activeElement?.matches("textarea")) return;
    element.focus({ preventScroll: true });
    if (element.getBoundingClientRect().top > 0.6 * innerHeight) element.closest("section")?.scrollIntoView();
  }, []);

  function select(chosen: Selection): void {
    setSelection(chosen);
    const word = words[chosen.word];
    play(analysis, chosen.phone === undefined ? word : withSurroundings(word.phones[chosen.phone]));
  }

  return (
    <>
      <section
        class={`card result${mismatch ? " mismatch" : ""}${outdated ? " outdated" : ""}`}
        aria-labelledby="result-title"
      >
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
          {cautionsOf(result)
            .map(forLearner)
            .map((message) => (
              <Notice key={message} kind="caution">
                {message}
              </Notice>
            ))}
          <MarkedSentence words={words} surroundings={surroundings} selected={selection?.word} onSelect={select} />
          <DeliveryNotes result={result} />
          {selection && (
            <WordPanel
              key={selection.word}
              word={words[selection.word]}
              phone={selection.phone}
              onSelect={(phone) => select({ word: selection.word, phone })}
              prompt={promptFor(words[selection.word], surroundings[selection.word])}
              score={(recording, text) => session.score(recording, text, { strictness })}
              onOverrule={onOverrule && (() => onOverrule(selection.word))}
            />
          )}
          {offerAccurate && !onOverrule && wordsToPractise(result).length > 0 && (
            <p class="hint">
              Not sure about a mark? A larger model tells close sounds apart better.{" "}
              <button type="button" class="link" onClick={offerAccurate}>
                Try the accurate model
              </button>
            </p>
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
