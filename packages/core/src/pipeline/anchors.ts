import { withScope } from "../compute/backend.ts";
import { type Features, sliceFeatures } from "../features/extract.ts";
import { align, type Segment } from "../hmm/align.ts";
import { sum } from "../math/numeric.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import type { WordResult } from "../result/result.ts";
import type { PromptWord } from "../text/prompt.ts";
import { findLandmarks, hearPhones, type Landmark } from "./landmarks.ts";

/** Feature frames `start .. end - 1`, and the words that go with them. */
export interface Cut {
  start: number;
  end: number;
  words: PromptWord[];
}

/** A word that is in no cut, and its place in the prompt. */
export interface Unread {
  index: number;
  word: PromptWord;
}

/** Longer speech is cut, so that frames × states stays bounded and time grows linearly. */
const WINDOW_SECONDS = 30;
/** The window's end is unsure of its words, so the cut is made well before it. */
const CUT_FROM = 0.4;
const CUT_UNTIL = 0.85;
/** No reader keeps up more. It bounds the words that a window can hold. */
const PHONES_PER_SECOND = 25;
/** Landmarks are rough, so the alignment gets this many words more on each side. Twice this must fit in one skip. */
const SPARE_WORDS = 4;

export function fewestPhones({ pronunciations }: PromptWord): number {
  return Math.min(...pronunciations.map(({ phones }) => phones.length));
}

function windowOf({ frameSeconds }: LoadedModel): number {
  return Math.round(WINDOW_SECONDS / frameSeconds);
}

export function needsCutting(loaded: LoadedModel, { rows }: Features): boolean {
  return rows > windowOf(loaded) * loaded.stride;
}

function wordsInReach(words: PromptWord[], from: number): PromptWord[] {
  let end = from;
  for (let phones = 0; end < words.length && phones < PHONES_PER_SECOND * WINDOW_SECONDS; end++) {
    phones += fewestPhones(words[end]);
  }
  return words.slice(from, end);
}

/** The words between landmarks for which too few phones were heard, less those at each end that may have been read. */
function skippedWords(landmarks: Landmark[], words: PromptWord[]): Set<number> {
  const skipped = new Set<number>();
  let before = { heard: 0, word: 0 };
  for (const after of landmarks) {
    const between = words.slice(before.word, after.word);
    const read = (between.length * (after.heard - before.heard)) / Math.max(1, sum(between.map(fewestPhones)));
    const kept = Math.ceil(read / 2) + SPARE_WORDS;
    for (let index = before.word + kept; index < after.word - kept; index++) skipped.add(index);
    before = after;
  }
  return skipped;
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
 * Cuts long speech at pauses. Each window is aligned with the next words and may end anywhere among them. Landmarks keep
 * it in its place: long skips are taken out of the text, and no window gets words that are heard well after it. The last
 * cut holds no more words than it could have room for. The words in no cut are returned as unread.
 */
export async function cutAtAnchors(
  loaded: LoadedModel,
  features: Features,
  words: PromptWord[],
): Promise<{ cuts: Cut[]; unread: Unread[] }> {
  const { stride, backend, model } = loaded;
  const window = windowOf(loaded);
  const span = window * stride;
  const mayStray = needsCutting(loaded, features) && model.miscues && !words.some(({ fixed }) => fixed);
  const landmarks = mayStray ? findLandmarks(await hearPhones(loaded, features, span), words) : [];
  const skipped = skippedWords(landmarks, words);
  const all = words.map((word, index) => ({ index, word }));
  const kept = all.filter(({ index }) => !skipped.has(index));
  const text = kept.map(({ word }) => word);

  const cuts: Cut[] = [];
  let [start, word] = [0, 0];
  while (features.rows - start > span) {
    const ahead = sliceFeatures(features, start, start + span);
    const limit = (landmarks.find(({ frame }) => frame >= start + span)?.word ?? words.length) + SPARE_WORDS;
    const prompts = [wordsInReach(text, word).filter((_, i) => kept[word + i].index < limit)];
    const { segments } = await withScope(backend, (scope) =>
      align(scope, loaded, loaded.stateScores(scope, [ahead]), prompts, { miscues: model.miscues, openEnded: true }),
    );
    const anchor = chooseAnchor(segments[0], Math.round(CUT_FROM * window), Math.round(CUT_UNTIL * window));
    cuts.push({ start, end: start + anchor.frame * stride, words: text.slice(word, word + anchor.word) });
    start += anchor.frame * stride;
    word += anchor.word;
  }
  const last = wordsInReach(text, word);
  cuts.push({ start, end: features.rows, words: last });
  const beyond = kept[word + last.length]?.index ?? words.length;
  return { cuts, unread: all.filter(({ index }) => index >= beyond || skipped.has(index)) };
}

/** Puts the unread words back in their places among the results of the cuts. */
export function withUnread(read: WordResult[], unread: Unread[], omit: (word: PromptWord) => WordResult): WordResult[] {
  const words: WordResult[] = [];
  let [index, next] = [0, 0];
  for (const result of read) {
    if (result.verdict !== "inserted") {
      for (; unread[next]?.index === index; index++) words.push(omit(unread[next++].word));
      index++;
    }
    words.push(result);
  }
  return words.concat(unread.slice(next).map(({ word }) => omit(word)));
}
