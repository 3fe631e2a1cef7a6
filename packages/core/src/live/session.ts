import type { AcousticStreams } from "../acoustic/acoustic-model.ts";
import type { Observation, Piece } from "../gop/observe.ts";
import type { Matrix } from "../math/matrix.ts";
import { clamp, round, sum } from "../math/numeric.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import type { LiveStep } from "../result/live.ts";
import type { WordResult } from "../result/result.ts";
import { omittedWord } from "../result/words.ts";
import type { PromptWord, Sounds } from "../text/prompt.ts";
import { Hearing } from "./hearing.ts";
import { Recollection } from "./recollection.ts";
import { costsOf, type Stretch, Tracker } from "./tracker.ts";

export const STEP_SECONDS = 0.1;

/** All in seconds. */
const TIMES = {
  /** From a word's end to its verdict, with the model's look-ahead and before the wait for a step's end. */
  delay: 0.52,
  /** A word that fits badly, or was reached by a jump, waits this long for the next to bear it out. */
  doubt: 1.2,
  /** A word is rated among the words just before it, as it will be among its sentence. */
  context: 5,
  /** Around a word that has no neighbour. */
  margin: 0.24,
  /** With no word for this long, the frames are let go; and at the latest after `longest`. */
  open: 2.5,
  longest: 6,
  /** So much speech that does not fit, and the reader is looked for elsewhere. */
  lost: 1,
  /** After the last word. */
  end: 0.5,
  /** After whatever passed for a repeat of earlier words then, as a breath may. */
  afterRepeat: 1,
  /** After a try at the last word that was not made out. */
  afterTry: 2,
};

/** In words around the reader: what the tracker holds, and what is searched when the reader is lost. */
const NEAR = { back: 8, ahead: 20, least: 10 };
const FAR = { back: 60, ahead: 300 };
/** A far jump costs this many skips. */
const FAR_COST = 2.5;
/** The longest skip that is left for the judge to confirm. */
const JUDGED_SKIP = 3;
/** A word fits when its frames lose less than this share of what other speech would. */
const FIT = 0.75;

/** A jump counts once so many phones have fitted in its new place. */
const JUMP_PHONES = 6;

/** Frames to observe, and the words heard in them. */
export interface Trial extends Piece {
  scores: Matrix;
  sounds: Sounds;
  /** Sets their observation among the words before them, to be rated. That begins at frame `start`. */
  widen(observation: Observation): Observation;
  start: number;
  /** Takes the results of the widened observation. */
  settle(results: WordResult[]): void;
}

const isWord = ({ kind }: Stretch): boolean => kind === "phone";

/** One reader: where they are in the text, and which words have settled. It holds a few seconds, however long they read. */
export class Session {
  readonly hearing: Hearing;
  private readonly frames: typeof TIMES;
  private readonly recollection = new Recollection();
  private tracker: Tracker;
  /** The path is fixed before `anchor`, where it stood before word `next`. Words before `settled` have their results. */
  private anchor = 0;
  private next = 0;
  private settled = 0;
  /** The latest words of the fixed path, if they were read in order. */
  private behind: Stretch[] = [];
  private searched = 0;
  private position = 0;
  private lastSound = 0;
  private lastWord = 0;
  private steps = 0;
  private ended = false;
  private results: WordResult[] = [];

  constructor(
    private readonly loaded: LoadedModel,
    streams: AcousticStreams,
    private readonly words: PromptWord[],
    sampleRate: number,
    private readonly sounds: Sounds,
  ) {
    const { frameSeconds, context, stride } = loaded;
    const entries = Object.entries(TIMES).map(([name, seconds]) => [name, Math.round(seconds / frameSeconds)]);
    this.frames = Object.fromEntries(entries);
    this.frames.delay = Math.max(this.frames.delay - Math.ceil(context.right / stride), this.frames.margin >> 1);
    this.hearing = new Hearing(loaded, streams, sampleRate);
    this.tracker = this.trackerAt(0);
    this.tracker.restart(0, 0);
  }

  /** Takes one step's samples, and gives the features that they call for. */
  take(samples: Float32Array): Matrix | undefined {
    const { hearing } = this;
    this.steps++;
    const features = hearing.take(samples, this.anchor);
    if (!hearing.stream) {
      this.anchor = Math.max(0, Math.floor(hearing.frontEnd.end / this.loaded.stride) - 2 * this.frames.margin);
      hearing.dropBefore(this.anchor);
    }
    return features;
  }

  /** Takes the scores of those features, and gives what there is to judge. */
  follow(fresh: Matrix): Trial | undefined {
    const { scores, replaced } = this.hearing;
    scores.append(fresh);
    if (replaced) this.tracker.restart(this.anchor, this.next);
    if (scores.end <= this.tracker.frame) return undefined;
    this.tracker.hear(scores.rows(this.tracker.frame));
    let path = this.tracker.path();
    if (this.isLost(path)) path = this.search() ?? path;

    const spoken = path.filter(isWord);
    const last = path[path.length - 1];
    this.position = last.word;
    this.lastSound = Math.max(this.lastSound, ...path.map(({ sounded }) => sounded));
    const due = this.dueWords(spoken);
    const trial = due.some(({ word }) => word >= this.settled) ? this.trialOf(spoken, due) : undefined;
    if (due.length > 0) this.fix(due);
    else this.letGo(path);
    this.ended ||= this.isOver(spoken);
    return trial;
  }

  /** What has happened since the last report. */
  report(): LiveStep {
    const { scores } = this.hearing;
    const heard = this.hearing.stream ? scores.end * this.loaded.frameSeconds : this.steps * STEP_SECONDS;
    const quiet = round(Math.max(0, heard - this.lastSound * this.loaded.frameSeconds), 2);
    return { words: this.results.splice(0), position: this.position, quiet, ended: this.ended };
  }

  private isOver(spoken: Stretch[]): boolean {
    const { frames, words, lastWord, lastSound } = this;
    const now = this.hearing.scores.end;
    if (this.settled === words.length) {
      const isAtEnd = this.next === words.length && spoken.length === 0;
      return now - Math.max(lastWord, spoken.at(-1)?.end ?? 0) >= (isAtEnd ? frames.end : frames.afterRepeat);
    }
    const hasTried = lastWord > 0 && this.next === words.length - 1 && lastSound - lastWord >= frames.margin;
    return hasTried && now - lastSound >= frames.afterTry;
  }

  private trackerAt(word: number, { back, ahead }: typeof FAR = NEAR): Tracker {
    const { words } = this;
    return new Tracker(this.loaded.model, words, Math.max(0, word - back), Math.min(words.length, word + ahead));
  }

  private fits(stretch: Stretch): boolean {
    return (
      isWord(stretch) && stretch.misfit < FIT * costsOf(this.loaded.model).insertFrame * (stretch.end - stretch.start)
    );
  }

  private isLost(path: Stretch[]): boolean {
    const { tracker, frames } = this;
    if (tracker.frame - this.searched < frames.lost || this.words.length <= NEAR.least) return false;
    let astray = 0;
    for (const stretch of [...this.behind, ...path].reverse()) {
      if (this.fits(stretch) && stretch.phones > 2) break;
      if (stretch.kind !== "silence") astray += stretch.end - stretch.start;
    }
    return astray >= frames.lost;
  }

  /** Looks for the open frames all over the text. If they are elsewhere, the reader is moved there. */
  private search(): Stretch[] | undefined {
    const { scores } = this.hearing;
    this.searched = scores.end;
    const wide = this.trackerAt(this.next, FAR);
    wide.restart(this.anchor, this.next, FAR_COST * costsOf(this.loaded.model).skip);
    wide.hear(scores.rows(this.anchor));
    const found = wide.path().filter(isWord);
    const fitting = found.filter((stretch) => this.fits(stretch));
    if (fitting.length < Math.max(3, 0.6 * found.length) || found[0].word === this.next) return undefined;
    this.behind = [];
    this.moveTo(found[0].start, found[0].word);
    return this.tracker.path();
  }

  /** The first words of the path that will not change any more, as far as they run in order. */
  private dueWords(spoken: Stretch[]): Stretch[] {
    const { frames, tracker, words } = this;
    let run = inOrder(spoken);
    // A badly said word can look like a skip to another, so a jump waits for proof.
    const unproved = run.findIndex(({ word }, i) => {
      const jump = word - (run[i - 1]?.word ?? this.next - 1) - 1;
      const proof = sum(run.slice(i).map((stretch) => (this.fits(stretch) ? stretch.phones : 0)));
      return jump !== 0 && proof < (Math.abs(jump) === 1 ? 2 : JUMP_PHONES);
    });
    if (unproved >= 0) run = run.slice(0, unproved);
    const count = run.findLastIndex((stretch, i) => {
      const age = tracker.frame - stretch.end;
      const after = run[i + 1];
      const isWhole = stretch.phones === words[stretch.word].pronunciations[stretch.pronunciation].phones.length;
      if (!isWhole || age < frames.delay) return false;
      // Before the first word nobody knows how loud speech is, and a noise may pass for a short word.
      const mayBeNoise = this.lastWord === 0 && i === 0 && words.length > 1;
      if (this.fits(stretch) && !(mayBeNoise && stretch.phones <= 2)) return true;
      if (after && after.phones > 1 && this.fits(after)) return true;
      return age >= frames.doubt && (after !== undefined || !mayBeNoise);
    });
    return run.slice(0, count + 1);
  }

  /** The due words among their neighbours. A word that is still being said is cut to the phones heard so far. */
  private trialOf(spoken: Stretch[], due: Stretch[]): Trial {
    const { frames, hearing, loaded, recollection, anchor, next } = this;
    const ahead = inOrder(spoken);
    const [head, tail] = [ahead[0], ahead[ahead.length - 1]];
    const goesOn = head.word >= next && head.word <= next + JUDGED_SKIP;
    const behind = goesOn ? this.behind.map(({ start, word }) => ({ frame: start, word })) : [];
    // Words that seem skipped may only have been said badly, so the judge gets them too, and the frames before.
    const alone =
      goesOn && head.word > next
        ? { frame: anchor, word: next }
        : { frame: Math.max(anchor, head.start - frames.margin), word: head.word };
    const [origin, own] = [behind[0] ?? alone, behind.at(-1) ?? alone];
    const end = Math.min(spoken[ahead.length]?.start ?? hearing.scores.end, tail.end + frames.margin);
    const words = this.words.slice(origin.word, tail.word + 1);
    if (tail.end === hearing.scores.end) {
      const { phones, stress } = words[words.length - 1].pronunciations[tail.pronunciation];
      const pronunciations = [{ phones: phones.slice(0, tail.phones), stress: stress.slice(0, tail.phones) }];
      words[words.length - 1] = { text: "…", pronunciations };
    }
    const { scorer, tones } = loaded.model;
    const heard = [origin.frame * loaded.stride, end * loaded.stride] as const;
    const contour = tones ? hearing.frontEnd.closeContour(...heard) : scorer && hearing.frontEnd.contour(...heard);
    const [from, until] = [this.settled, due[due.length - 1].word + 1];
    return {
      words: words.slice(own.word - origin.word),
      scores: hearing.scores.rows(own.frame, end),
      start: origin.frame,
      sounds: this.sounds,
      widen(observation) {
        const wide = recollection.widen(observation, own, { words, contour }, origin);
        recollection.keep(observation, own, from, until);
        return wide;
      },
      settle: (results) => {
        const prompted = results.filter(({ verdict }) => verdict !== "inserted");
        for (let w = from; w < until; w++) {
          this.results.push(prompted[w - origin.word] ?? omittedWord(this.words[w], this.sounds));
        }
      },
    };
  }

  /** Fixes the path up to the end of these words. */
  private fix(due: Stretch[]): void {
    const { stride } = this.loaded;
    const last = due[due.length - 1];
    for (const { start, end } of due) this.hearing.frontEnd.remember(start * stride, end * stride);
    const joined = [...this.behind, ...due];
    const run = inOrder(joined).length === joined.length ? joined : due;
    this.behind = run.filter(({ start }) => start >= last.end - this.frames.context);
    this.settled = Math.max(this.settled, last.word + 1);
    this.lastWord = last.end;
    this.moveTo(last.end, last.word + 1);
  }

  /** Bounds what a pause, or talk of something else, leaves open. */
  private letGo(path: Stretch[]): void {
    const { frames, tracker } = this;
    if (tracker.frame - this.anchor <= frames.open) return;
    const kept = Math.min(path.find(isWord)?.start ?? Infinity, tracker.frame - frames.open / 2) - frames.margin;
    const anchor = clamp(Math.floor(kept), tracker.frame - frames.longest, tracker.frame);
    if (anchor < this.anchor + frames.margin) return;
    this.behind = [];
    this.moveTo(anchor, this.next);
  }

  private moveTo(frame: number, word: number): void {
    const { hearing } = this;
    const { first, end } = this.tracker;
    if (word < first || end < Math.min(this.words.length, word + NEAR.least)) this.tracker = this.trackerAt(word);
    [this.anchor, this.next] = [frame, word];
    this.tracker.restart(frame, word);
    this.tracker.hear(hearing.scores.rows(frame));
    hearing.dropBefore(this.behind[0]?.start ?? frame);
  }
}

/** The first of these words, as far as they go forward by no more than a short skip. */
function inOrder(spoken: Stretch[]): Stretch[] {
  const broken = spoken.findIndex(
    ({ word }, i) => i > 0 && (word <= spoken[i - 1].word || word > spoken[i - 1].word + 1 + JUDGED_SKIP),
  );
  return broken < 0 ? spoken : spoken.slice(0, broken);
}
