import type { StateScores } from "../acoustic/acoustic-model.ts";
import { AcousticPass } from "../acoustic/pass.ts";
import { type Scope, withScope } from "../compute/backend.ts";
import { align, type Segment } from "../hmm/align.ts";
import { type Matrix, sliceRows } from "../math/matrix.ts";
import { sum } from "../math/numeric.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import type { WordResult } from "../result/result.ts";
import type { PromptWord } from "../text/prompt.ts";
import { hearPhones, type Landmark, LandmarkFinder } from "./landmarks.ts";
import type { Pace } from "./options.ts";

/** Frames `start .. end - 1`, and the words that go with them. */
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
/** A shorter text is found by chance in any long talk, and a window holds it whole anyway. */
const LANDMARK_PHONES = 100;
/** Landmarks are surer the further they hear ahead: as far as this many state scores, some ten minutes of `compact`'s. */
const SCORES_AHEAD = 2 ** 22;

export function fewestPhones({ pronunciations }: PromptWord): number {
  return Math.min(...pronunciations.map(({ phones }) => phones.length));
}

function windowOf({ frameSeconds }: LoadedModel): number {
  return Math.round(WINDOW_SECONDS / frameSeconds);
}

export function needsCutting(loaded: LoadedModel, { rows }: Matrix): boolean {
  return rows > windowOf(loaded) * loaded.stride;
}

/** The words from `from` on, less the skipped ones, that a window could have room for. */
function wordsInReach(words: PromptWord[], from: number, skipped: Set<number>): number[] {
  const reach: number[] = [];
  for (let w = from, phones = 0; w < words.length && phones < PHONES_PER_SECOND * WINDOW_SECONDS; w++) {
    if (skipped.has(w)) continue;
    reach.push(w);
    phones += fewestPhones(words[w]);
  }
  return reach;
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
 * cut holds no more words than it could have room for. `take` gets the cuts in batches, with state scores that are
 * freed afterwards. The words in no cut are returned as unread.
 */
export async function cutAtAnchors(
  loaded: LoadedModel,
  features: Matrix,
  words: PromptWord[],
  take: (scope: Scope, cuts: Cut[], scores: StateScores) => Promise<void>,
  pace?: Pace,
  miscues = loaded.model.miscues,
): Promise<Unread[]> {
  const { stride, backend, model } = loaded;
  const window = windowOf(loaded);
  const frames = Math.ceil(features.rows / stride);
  const mayStray = miscues && frames > window && !words.some(({ fixed }) => fixed);
  const finder = mayStray && sum(words.map(fewestPhones)) >= LANDMARK_PHONES ? new LandmarkFinder(words) : undefined;
  const ahead = finder ? Math.max(window, SCORES_AHEAD / model.logPriors.length) : 0;
  const pass = new AcousticPass(loaded);
  let [arrived, judged] = [0, 0];
  const giveWay = (): Promise<void> | undefined => pace?.((pass.frames + judged) / (2 * frames));
  const { batchFrames } = loaded.acoustic;
  /** Runs `work` on the stretches between these frames, as one batch. */
  const between = <T>(edges: number[], work: (scope: Scope, scores: StateScores) => Promise<T>): Promise<T> =>
    withScope(backend, (scope) => {
      const offsets = Int32Array.from(edges, (edge) => edge - edges[0]);
      return work(scope, { ...pass.scores(scope, edges[0], edges[edges.length - 1]), offsets });
    });
  /** Hears in batches, since each read from a GPU is a wait. */
  const hearUntil = async (frame: number): Promise<void> => {
    while (pass.frames < Math.min(frame, frames)) {
      const edges = [pass.frames];
      do {
        await giveWay();
        const end = Math.min(features.rows, arrived + window * stride);
        pass.push(sliceRows(features, arrived, end), end === features.rows);
        arrived = end;
        AcousticPass.advance([pass]);
        edges.push(pass.frames);
      } while (finder && pass.frames < Math.min(frame, frames) && pass.frames + window - edges[0] <= batchFrames);
      loaded.lap("acoustic");
      finder?.push(await between(edges, (scope, scores) => hearPhones(scope, loaded, scores, edges[0])));
    }
  };
  const waiting: Cut[] = [];
  const takeWaiting = async (): Promise<void> => {
    const cuts = waiting.splice(0);
    await between([cuts[0].start, ...cuts.map(({ end }) => end)], (scope, scores) => take(scope, cuts, scores));
    judged = cuts[cuts.length - 1].end;
    pass.discard(judged);
  };

  const read = new Set<number>();
  try {
    for (let [start, word] = [0, 0]; start < frames; ) {
      await hearUntil(start + window + ahead);
      await giveWay();
      const landmarks = finder?.landmarks() ?? [];
      let reach = wordsInReach(words, word, skippedWords(landmarks, words));
      let end = frames;
      if (frames - start > window) {
        const limit = (landmarks.find(({ frame }) => frame >= start + window)?.word ?? words.length) + SPARE_WORDS;
        const prompts = [reach.filter((w) => w < limit).map((w) => words[w])];
        const { segments } = await between([start, start + window], (scope, scores) =>
          align(scope, loaded, scores, prompts, { miscues, openEnded: true }),
        );
        const anchor = chooseAnchor(segments[0], Math.round(CUT_FROM * window), Math.round(CUT_UNTIL * window));
        end = start + anchor.frame;
        reach = reach.slice(0, anchor.word);
      }
      waiting.push({ start, end, words: reach.map((w) => words[w]) });
      if (end === frames || end + window - waiting[0].start > batchFrames) await takeWaiting();
      for (const w of reach) read.add(w);
      word = (reach.at(-1) ?? word - 1) + 1;
      start = end;
    }
  } finally {
    pass.discard();
  }
  return words.flatMap((word, index) => (read.has(index) ? [] : [{ index, word }]));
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
