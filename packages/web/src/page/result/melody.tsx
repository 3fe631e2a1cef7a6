import { clamp } from "@webgop/core/math/numeric";
import { deliveryNotes } from "@webgop/core/result/delivery-notes";
import type { Result, WordResult } from "@webgop/core/result/result";
import type { VNode } from "preact";

/** The semitones drawn above and below the median. One scale for all readings, so that a monotone looks flat. */
const REACH = 8;

/** The pitch over a word: a stroke through its syllables, each given an equal share of the width. */
export function Melody({ word: { syllables } }: { word: WordResult }): VNode {
  const points = syllables.flatMap(({ pitch }, i) =>
    pitch ? [pitch.from, pitch.to].map((step, half) => `${i + 0.2 + 0.6 * half},${-clamp(step, -REACH, REACH)}`) : [],
  );
  const box = `0 ${-REACH} ${Math.max(1, syllables.length)} ${2 * REACH}`;
  return (
    <svg class="melody" viewBox={box} preserveAspectRatio="none" aria-hidden="true">
      <polyline points={points.join(" ")} />
    </svg>
  );
}

export function DeliveryNotes({ result }: { result: Result }): VNode | null {
  const notes = deliveryNotes(result);
  if (notes.length === 0) return null;
  return (
    <ul class="delivery hint" aria-label="Pauses and pitch">
      {notes.map((note, i) => (
        <li key={i}>{note}</li>
      ))}
    </ul>
  );
}
