import type { Segment } from "../../hmm/align.ts";
import type { PromptWord, TonalSyllable } from "../../text/prompt.ts";

/** Where a syllable was said, in frames of the contour. Its tone lies on the rhyme. */
export interface ToneSpan {
  word: number;
  /** Among the word's syllables. */
  syllable: number;
  start: number;
  rhyme: number;
  end: number;
  /** The tones that are right here, the usual first. None where it is not judged. */
  tones: number[];
}

/** The syllable that holds a phone of a pronunciation, and the phone's place in it. */
function locate(syllables: TonalSyllable[], phone: number): { syllable: number; place: number } {
  let [syllable, place] = [0, phone];
  while (place >= syllables[syllable].length) place -= syllables[syllable++].length;
  return { syllable, place };
}

/** Of the phones that were aligned, in order. `stride` is the contour's frames in one of theirs. */
export function toneSpans(segments: readonly Segment[], words: readonly PromptWord[], stride: number): ToneSpan[] {
  const spans: ToneSpan[] = [];
  for (const { node, start, end } of segments) {
    const syllables = node.kind === "phone" && words[node.word].pronunciations[node.pronunciation]?.syllables;
    if (!syllables) continue;
    const { syllable, place } = locate(syllables, node.index);
    const { tones, suffix } = syllables[syllable];
    const last = spans.at(-1);
    const [from, to] = [start * stride, end * stride];
    if (last && place === 1) last.rhyme = from;
    if (last && (place > 0 || (suffix && last.end === from))) last.end = to;
    else
      spans.push({
        word: node.word,
        syllable,
        start: from,
        rhyme: from,
        end: to,
        tones: tones.map(({ tone }) => tone),
      });
  }
  return spans;
}
