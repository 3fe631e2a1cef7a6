import { withScope } from "../backend.ts";
import type { LoadedModel } from "../loaded-model.ts";
import { type Matrix, sliceRows } from "../matrix.ts";
import type { PromptWord } from "../text/prompt.ts";
import { align, type Segment } from "./align.ts";

/** Feature frames `start .. end - 1`, and the words that go with them. */
export interface Cut {
  start: number;
  end: number;
  words: PromptWord[];
}

/** Longer speech is cut, so that frames × states stays bounded and time grows linearly. */
const WINDOW_SECONDS = 30;
/** The window's end is unsure of its words, so the cut is made well before it. */
const CUT_FROM = 0.4;
const CUT_UNTIL = 0.85;
/** No reader keeps up more. It bounds the words that a window can hold. */
const PHONES_PER_SECOND = 25;

export function fewestPhones({ pronunciations }: PromptWord): number {
  return Math.min(...pronunciations.map(({ phones }) => phones.length));
}

function wordsInReach(words: PromptWord[], from: number): PromptWord[] {
  let end = from;
  for (let phones = 0; end < words.length && phones < PHONES_PER_SECOND * WINDOW_SECONDS; end++) {
    phones += fewestPhones(words[end]);
  }
  return words.slice(from, end);
}

/** The middle of the longest pause in the range, else a word's start, else anywhere in speech that is not the prompt's. */
function chooseAnchor(segments: Segment[], from: number, until: number): { frame: number; word: number } {
  let best = { frame: until, word: 0, quality: -Infinity };
  for (const { node, start, end } of segments) {
    const [low, high] = [Math.max(start, from), Math.min(end, until)];
    if (low > high) continue;
    let candidate = { frame: high, word: node.word, quality: -2 };
    if (node.kind === "silence") candidate = { ...candidate, frame: (low + high) >> 1, quality: high - low };
    else if (node.kind === "filler") candidate.quality = -1;
    else if (node.index === 0 && start >= from) candidate = { ...candidate, frame: start, quality: 0 };
    if (candidate.quality >= best.quality) best = candidate;
  }
  return best;
}

/**
 * Cuts long speech at pauses. Each window is aligned with the next words and may end anywhere among them. The last cut
 * holds no more words than it could have room for, and the rest are returned as unread.
 */
export async function cutAtAnchors(
  loaded: LoadedModel,
  features: Matrix,
  words: PromptWord[],
): Promise<{ cuts: Cut[]; unread: PromptWord[] }> {
  const { stride, frameSeconds, backend, model } = loaded;
  const window = Math.round(WINDOW_SECONDS / frameSeconds);
  const cuts: Cut[] = [];
  let [start, word] = [0, 0];
  while (features.rows - start > window * stride) {
    const ahead = sliceRows(features, start, start + window * stride);
    const prompts = [wordsInReach(words, word)];
    const { segments } = await withScope(backend, (scope) =>
      align(scope, loaded, loaded.stateScores(scope, [ahead]), prompts, { miscues: model.miscues, openEnded: true }),
    );
    const anchor = chooseAnchor(segments[0], Math.round(CUT_FROM * window), Math.round(CUT_UNTIL * window));
    cuts.push({ start, end: start + anchor.frame * stride, words: words.slice(word, word + anchor.word) });
    start += anchor.frame * stride;
    word += anchor.word;
  }
  const last = wordsInReach(words, word);
  cuts.push({ start, end: features.rows, words: last });
  return { cuts, unread: words.slice(word + last.length) };
}
