import type { Practice, Sentence } from "@webgop/core/text/pack";

export function findSentence({ sentences }: Practice, text: string): Sentence | undefined {
  return sentences.find((sentence) => sentence.text === text.trim());
}

/** The one after `text`, or the first if that is the user's own. */
export function nextSentence({ sentences }: Practice, text: string): Sentence {
  return sentences[(sentences.findIndex((sentence) => sentence.text === text.trim()) + 1) % sentences.length];
}
