import { articulationOf } from "@webgop/core/text/articulation";
import { startsWithVowel } from "@webgop/core/text/ipa";
import type { VNode } from "preact";
import { type MouthShape, mouthShape } from "./mouth-shape.ts";

/** Level at the tip and over the body, so that those are the tongue's highest points. */
function tongue({ tip: [tx, ty], body: [bx, by], jaw }: MouthShape): string {
  const front =
    ty > by ? `C${tx + 8} ${ty - 4} ${bx - 18} ${by} ${bx} ${by}` : `C${tx + 12} ${ty} ${bx - 20} ${by} ${bx} ${by}`;
  const back = `C${bx + 18} ${by} 127 ${(by + 118) / 2} 124 118L124 134H84`;
  return `M${tx} ${ty}${front}${back}Q56 ${108 + jaw} 56 ${88 + jaw}C56 ${ty + 16} ${tx - 8} ${ty + 10} ${tx} ${ty}Z`;
}

function upperJaw({ lips, nasal }: MouthShape): string {
  const lip =
    lips === "rounded"
      ? "Q8 52 10 60Q20 65 33 58"
      : lips === "closed"
        ? "Q15 56 19 66Q28 69 33 60"
        : "Q16 52 19 59Q27 62 33 56";
  // The soft palate drops to let air into the nose.
  const velum = nasal ? "Q122 44 126 64Q134 40 112 28" : "Q124 40 138 50Q138 30 112 28";
  return `M27 30L25 42${lip}L40 52Q50 51 56 44Q76 31 104 39${velum}Q70 20 27 30Z`;
}

function lowerJaw({ lips, jaw }: MouthShape): string {
  const [x, y] = { open: [20, 70 + jaw], rounded: [11, 68 + jaw / 2], closed: [19, 68], teeth: [29, 65] }[lips];
  return `M${x} ${y}Q${x + 7} ${y - 4} ${x + 12} ${y + 2}L36 ${82 + jaw}L56 ${88 + jaw}L90 134H56Q22 ${124 + jaw / 2} 27 ${92 + jaw}Q${x - 5} ${y + 10} ${x} ${y}Z`;
}

/** The mouth from the side, for a sound in IPA. A diphthong is drawn as it starts. */
export function Mouth({ ipa }: { ipa: string }): VNode | null {
  const articulation = articulationOf({ symbol: ipa, ipa, kind: startsWithVowel(ipa) ? "vowel" : "consonant" });
  if (!articulation) return null;
  const shape = mouthShape(articulation);
  const voice = articulation.kind === "consonant" && (shape.voiced ? "voice on" : "voice off");
  const notes = [shape.lips === "rounded" && "lips round", shape.nasal && "through the nose", voice].filter(Boolean);
  return (
    <>
      <svg
        class="mouth"
        viewBox="0 14 160 120"
        role="img"
        aria-label={`The tongue and lips for /${ipa}/, from the side`}
      >
        <path class="flesh" d="M139 14V134H152V14Z" />
        <path class="flesh" d={lowerJaw(shape)} />
        <path class="tongue" d={tongue(shape)} />
        <path class="flesh" d={upperJaw(shape)} />
        <path class="tooth" d={`M34 52h7l-4 12h-3ZM37 ${82 + shape.jaw}h7l-4-13h-3Z`} />
      </svg>
      <small>{notes.join(", ")}</small>
    </>
  );
}
