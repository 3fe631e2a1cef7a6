import { clamp } from "@webgop/core/math/numeric";
import { TIER_LABELS, TIERS, type Tier, tierOf } from "@webgop/core/result/display";
import type { Surroundings } from "@webgop/core/result/punctuation";
import type { WordResult } from "@webgop/core/result/result";
import { Fragment, type VNode } from "preact";
import { describe } from "../../practice/feedback.ts";
import { Mark } from "../controls/icon.tsx";
import { Melody } from "./melody.tsx";
import { Ruby } from "./tones.tsx";

interface Props {
  words: WordResult[];
  surroundings: Surroundings[];
  selected?: number;
  onSelect(selection: { word: number }): void;
}

/** The others are told by a line under or through the word. */
const BADGED: Tier[] = ["close", "mispronounced", "inserted"];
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
  const tiers = words.map(tierOf);
  const melodic = words.some(({ syllables }) => syllables.some(({ pitch }) => pitch));
  const tonal = words.some(({ syllables }) => syllables.some(({ tone }) => tone));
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
            <span class="word-slot" data-break={word.breakBefore?.kind}>
              {surroundings[i].before}
              <Ruby word={word}>
                <button
                  type="button"
                  class={`word ${tiers[i]}`}
                  data-verdict={word.verdict}
                  data-tier={tiers[i]}
                  tabIndex={i === (selected ?? 0) ? 0 : -1}
                  aria-label={describe(word)}
                  aria-expanded={i === selected}
                  aria-controls={i === selected ? "word-panel" : undefined}
                  onClick={() => onSelect({ word: i })}
                >
                  {melodic && <Melody word={word} />}
                  {word.text}
                  {BADGED.includes(tiers[i]) && <Mark tier={tiers[i]} />}
                  {word.overruled && <span class="overruled" />}
                </button>
              </Ruby>
              {surroundings[i].after && <span class="after">{surroundings[i].after}</span>}
            </span>{" "}
          </Fragment>
        ))}
      </div>
      <ul class="legend" aria-hidden="true">
        {TIERS.filter((tier) => tiers.includes(tier)).map((tier) => (
          <li key={tier}>
            {BADGED.includes(tier) && <Mark tier={tier} />}
            <span class={`key-${tier}`}>{TIER_LABELS[tier]}</span>
          </li>
        ))}
        {words.some((word) => word.overruled) && <li>* your verdict</li>}
        {(melodic || tonal) && <li class="key-melody">pitch</li>}
        {tonal && <li class="key-expected">the tone’s shape</li>}
        {words.some(({ breakBefore }) => breakBefore?.kind === "unexpected") && <li>‖ a pause inside a phrase</li>}
        <li class="tip">Select a word to hear it</li>
      </ul>
    </>
  );
}
