import { messageOf, WebgopError } from "../errors.ts";
import type { Answer, Question, Watch } from "../jobs/job.ts";
import type { Choice } from "../result/choice.ts";
import { failure, isFailure, type Outcome, type Result } from "../result/result.ts";
import { idOf } from "./audio-input.ts";
import {
  checkChooseArguments,
  checkFinishOptions,
  checkItem,
  checkLiveArguments,
  checkManyArguments,
  checkScoreArguments,
} from "./checks.ts";
import { type LiveHost, openLiveSession } from "./live-session.ts";
import type {
  AudioInput,
  LiveOptions,
  LiveSession,
  ScoreCallOptions,
  ScoreItem,
  Scorer,
  ScorerOptions,
} from "./scorer.ts";

export interface Call extends Question {
  audio: AudioInput;
}

/** Where a scorer's work is done: in threads, in a worker, or here. */
export interface Workplace extends Pick<LiveHost, "follow"> {
  /** How many unfinished calls keep it busy. */
  capacity: number;
  ask(call: Call, watch: Watch): Promise<Answer>;
  close(): Promise<void>;
}

/** Callers are promised a WebgopError, even for a fault of ours. An abort keeps its signal's reason, as with `fetch`. */
export async function named<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof WebgopError || (signal?.aborted && error === signal.reason)) throw error;
    // A bundler may have given the caller a copy of the class.
    const { name, code } = Object(error) as Partial<WebgopError>;
    if (name === "WebgopError" && code) throw new WebgopError(code, messageOf(error));
    throw Object.assign(new WebgopError("internal", messageOf(error)), { cause: error });
  }
}

/** Rejects as soon as `signal` aborts, and then closes the workplace whenever it opens. */
export function unlessAborted(open: () => Promise<Workplace>, signal?: AbortSignal): Promise<Workplace> {
  signal?.throwIfAborted();
  const opening = open();
  return new Promise((resolve, reject) => {
    function abandon(): void {
      reject(signal?.reason);
      opening.then((workplace) => workplace.close()).catch(() => {});
    }
    signal?.addEventListener("abort", abandon);
    opening.finally(() => signal?.removeEventListener("abort", abandon)).then(resolve, reject);
  });
}

function unlessFailure<T extends Result | Choice>(answer: Answer): T {
  if (isFailure(answer)) throw new WebgopError(answer.error.code, answer.error.message);
  return answer as T;
}

/** Progress that only rises. A callback that throws ends its own call, and no other. */
function watching({ signal, onProgress }: Watch): Required<Watch> & { release(): void } {
  const own = new AbortController();
  const forward = (): void => own.abort(signal?.reason);
  if (signal?.aborted) forward();
  signal?.addEventListener("abort", forward);
  let told = -1;
  return {
    signal: own.signal,
    onProgress(share) {
      if (share <= told || own.signal.aborted) return;
      told = share;
      try {
        onProgress?.(share);
      } catch (error) {
        own.abort(error);
      }
    },
    release() {
      signal?.removeEventListener("abort", forward);
      own.abort();
    },
  };
}

/** A framework's reactive wrapper cannot be sent to a thread, and the caller may change the options meanwhile. */
const plain = <T>(value: T): T => JSON.parse(JSON.stringify(value));

/** The public face of a workplace. It checks arguments and keeps count, and does nothing that takes time. */
export function scorerOf(workplace: Workplace, defaults: Pick<ScorerOptions, "accent"> = {}): Scorer {
  const { accent } = defaults;
  const calls = new Set<Promise<unknown>>();
  let closing: Promise<void> | undefined;

  function callOf(audio: AudioInput, text: string, options: ScoreCallOptions): Call {
    const { id = idOf(audio), signal: _signal, onProgress: _onProgress, ...rest } = options;
    return { id, audio, text, options: plain({ ...rest, accent: rest.accent ?? accent }) };
  }

  function checkOpen(): void {
    if (closing) throw new WebgopError("usage", "This scorer is closed. Make another with createScorer.");
  }

  function track<T>(call: Promise<T>): Promise<T> {
    calls.add(call);
    return call.finally(() => calls.delete(call));
  }

  async function attend<T>(check: () => void, asked: Watch, work: (watch: Required<Watch>) => Promise<T>): Promise<T> {
    checkOpen();
    check();
    const watch = watching(asked);
    const call = named(async () => {
      watch.signal.throwIfAborted();
      const value = await work(watch);
      watch.onProgress(1);
      watch.signal.throwIfAborted();
      return value;
    }, watch.signal);
    return track(call).finally(watch.release);
  }

  async function scoreAll(items: ScoreItem[], options: ScoreCallOptions, watch: Required<Watch>): Promise<Outcome[]> {
    const outcomes = new Array<Outcome>(items.length);
    // A signal for each, since Node warns of a signal with many listeners.
    const running = new Set<AbortController>();
    watch.signal.addEventListener("abort", () => {
      for (const one of running) one.abort(watch.signal.reason);
    });
    let [next, done] = [0, 0];
    async function takeItems(): Promise<void> {
      const one = new AbortController();
      running.add(one);
      while (next < items.length) {
        const index = next++;
        const item = items[index];
        const fault = checkItem(item);
        outcomes[index] = fault
          ? failure(typeof item?.id === "string" ? item.id : "audio", fault)
          : ((await workplace.ask(callOf(item.audio, item.text, { ...options, id: item.id }), one)) as Outcome);
        if (++done < items.length) watch.onProgress(done / items.length);
      }
    }
    await Promise.all(Array.from({ length: Math.min(items.length, workplace.capacity) }, takeItems));
    return outcomes;
  }

  function live(text: string, options: LiveOptions): LiveSession {
    checkOpen();
    checkLiveArguments(text, options);
    const { sampleRate, signal, id, ...rest } = options;
    const setup = { text, sampleRate, options: plain({ ...rest, accent: rest.accent ?? accent }) };
    const host: LiveHost = {
      follow: (piece) =>
        track(
          named(() => {
            checkOpen();
            return workplace.follow(piece);
          }),
        ),
      score: (audio, asked) =>
        attend(
          () => checkFinishOptions(asked),
          asked,
          async (watch) =>
            unlessFailure<Result>(await workplace.ask(callOf(await audio, text, { id, ...setup.options }), watch)),
        ),
    };
    return openLiveSession(host, setup, signal);
  }

  return {
    live,
    score: (audio, text, options = {}) =>
      attend(
        () => checkScoreArguments(audio, text, options),
        options,
        async (watch) => unlessFailure<Result>(await workplace.ask(callOf(audio, text, options), watch)),
      ),
    scoreMany: (items, options = {}) =>
      attend(
        () => checkManyArguments(items, options),
        options,
        (watch) => scoreAll([...items], { ...options }, watch),
      ),
    choose: (audio, texts, options = {}) =>
      attend(
        () => checkChooseArguments(audio, texts, options),
        options,
        async (watch) =>
          unlessFailure<Choice>(await workplace.ask({ ...callOf(audio, "", options), texts: [...texts] }, watch)),
      ),
    close() {
      closing ??= Promise.allSettled([...calls]).then(() => workplace.close());
      return closing;
    },
  };
}
