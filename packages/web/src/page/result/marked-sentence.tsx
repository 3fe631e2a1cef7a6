import { clamp } from "@webgop/core/math/numeric";
import type { Verdict, WordResult } from "@webgop/core/result/result";
import { Fragment, type VNode } from "preact";
import { describe, VERDICT_LABELS } from "../../practice/feedback.ts";
import type { Surroundings } from "../../practice/punctuation.ts";
import { Mark } from "../controls/icon.tsx";

interface Props {
  words: WordResult[];
  surroundings: Surroundings[];
  selected?: number;
  onSelect(selection: { word: number }): void;
}

/** The others are told by a line under or through the word. */
const BADGED: Verdict[] = ["mispronounced", "inserted"];
const STEPS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1, Home: -Infinity, End: Infinity };
/** Past this many words the text is set smaller, and scrolls. */
const LONG_TEXT = 40;

/** One tab stop, however long the text: the arrow keys move among the words. */
function moveFocus(event: KeyboardEvent): void {
  if (!(event.key in STEPS) || event.altKey || event.metaKey) return;
  event.preventDefault();
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll("button")];
  const from = buttons.indexOf(event.target as HTMLButtonElement);
  buttons[clamp(from + STEPS[event.key], 0, buttons.length - 1)].focus();
}

export function MarkedSentence({ words, surroundings, selected, onSelect }: Props): VNode {
  const seen = (Object.keys(VERDICT_LABELS) as Verdict[]).filter((kind) =>
    words.some(({ verdict }) => verdict === kind),
  );
  return (
    <>
      <div
        class={words.length > LONG_TEXT ? "words long" : "words"}
        role="toolbar"
        aria-label="Words. Move with the arrow keys"
        onKeyDown={moveFocus}
      >
        {words.map((word, i) => (
          <Fragment key={i}>
            <span class="word-slot">
              {surroundings[i].before}
              <button
                type="button"
                class={`word ${word.verdict}`}
                data-verdict={word.verdict}
                tabIndex={i === (selected ?? 0) ? 0 : -1}
                aria-label={describe(word.text || "Speech", word)}
                aria-expanded={i === selected}
                aria-controls={i === selected ? "word-panel" : undefined}
                onClick={() => onSelect({ word: i })}
              >
                {word.text}
                {BADGED.includes(word.verdict) && <Mark verdict={word.verdict} />}
              </button>
              {surroundings[i].after && <span class="after">{surroundings[i].after}</span>}
            </span>{" "}
          </Fragment>
        ))}
      </div>
      <ul class="legend" aria-hidden="true">
        {seen.map((verdict) => (
          <li key={verdict}>
            {BADGED.includes(verdict) && <Mark verdict={verdict} />}
            <span class={`key-${verdict}`}>{VERDICT_LABELS[verdict]}</span>
          </li>
        ))}
        <li class="tip">Select a word to hear it</li>
      </ul>
    </>
  );
}
