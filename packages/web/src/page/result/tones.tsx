import { clamp } from "@webgop/core/math/numeric";
import { remarkOnTone, shown, type TonedSyllable, tonesOf } from "@webgop/core/result/display";
import type { WordResult } from "@webgop/core/result/result";
import type { VNode } from "preact";
import { Mark } from "../controls/icon.tsx";

/** The semitones drawn above and below the voice's register. */
const REACH = 8;

/** A stroke that breaks where there was no pitch. */
function pathOf(pitch: (number | null)[]): string {
  const point = (semitones: number, i: number): string =>
    `${(i + 0.5) / pitch.length} ${-clamp(semitones, -REACH, REACH)}`;
  return pitch
    .map((semitones, i) => {
      if (semitones === null) return "";
      return typeof pitch[i - 1] === "number" ? `L${point(semitones, i)}` : `M${point(semitones, i)}h0`;
    })
    .join("");
}

function Contour({ tone }: TonedSyllable): VNode {
  return (
    <svg class="contour" viewBox={`0 ${-REACH} 1 ${2 * REACH}`} preserveAspectRatio="none" aria-hidden="true">
      <path class="expected" d={pathOf(tone.expectedPitch)} />
      <path d={pathOf(tone.pitch)} />
    </svg>
  );
}

/** Sets over a character its pitch against the tone's shape, and its pinyin. */
export function Ruby({ word, children }: { word: WordResult; children: VNode }): VNode {
  if (!word.pinyin) return children;
  return (
    <span class="ruby">
      <span class="contours">
        {tonesOf(word).map((syllable, i) => (
          <Contour key={i} {...syllable} />
        ))}
      </span>
      <span class="pinyin" aria-hidden="true">
        {word.pinyin}
      </span>
      {children}
    </span>
  );
}

/** Each of a word's tones, drawn large, with its score and any advice. */
export function Tones({ word }: { word: WordResult }): VNode | null {
  const syllables = tonesOf(word);
  if (syllables.length === 0) return null;
  return (
    <ul class="tones" aria-label="Tones">
      {syllables.map((syllable, i) => {
        const { verdict, score, advice } = syllable.tone;
        return (
          <li key={i}>
            <Contour {...syllable} />
            <p>
              <span class={`grade ${verdict}`}>
                <Mark tier={verdict} />
                {shown(score)}
              </span>{" "}
              <strong>{remarkOnTone(syllable)}.</strong> {advice}
            </p>
          </li>
        );
      })}
    </ul>
  );
}
