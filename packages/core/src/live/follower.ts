import type { AcousticStreams, StreamState } from "../acoustic/acoustic-model.ts";
import { checkLayout, undecodable } from "../audio/limits.ts";
import { type Backend, withScope } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import { resolveMethods } from "../gop/methods.ts";
import { isSpeakerMethod } from "../gop/speaker-norm.ts";
import { nextTurn } from "../jobs/pacing.ts";
import { round } from "../math/numeric.ts";
import { columnOf, RowWindow } from "../math/row-window.ts";
import { LoadedModel } from "../model/loaded-model.ts";
import type { Model } from "../model/model.ts";
import { Judge, type JudgeOptions } from "../pipeline/judge.ts";
import type { ScoreOptions } from "../pipeline/options.ts";
import type { LiveStep } from "../result/live.ts";
import { wordResults } from "../result/words.ts";
import type { Pronouncer } from "../text/prompt.ts";
import { rehearingStreams, uploadScores } from "./score-streams.ts";
import { Session, STEP_SECONDS, type Trial } from "./session.ts";

export interface LiveSetup {
  text: string;
  sampleRate: number;
  options: ScoreOptions;
}

/** A session's next samples. The first brings its setup, and one with no samples closes it. Plain data. */
export interface LivePiece {
  session: number;
  setup?: LiveSetup;
  samples?: Float32Array;
}

interface Reader {
  session: Session;
  options: JudgeOptions & { features: boolean };
  prompt?: string[];
  /** Samples in a step. Steps keep to a grid, so that the words do not depend on how the audio was cut. */
  step: number;
  waiting: RowWindow;
  /** Each waits for the samples before `end`. */
  pushes: { end: number; resolve(step: LiveStep): void; reject(error: unknown): void }[];
}

/** Follows many readers with one model. The steps that are due together go through the kernels together. */
export class Follower {
  private readonly loaded: LoadedModel;
  private readonly judge: Judge;
  private readonly streams: AcousticStreams;
  private readonly readers = new Map<number, Reader>();
  /** A session's pieces all wait for its accent to load, and so keep their order. */
  private readonly openings = new Map<number, Promise<void>>();
  private running?: Promise<void>;

  /** Takes over `backend`. Steps are small and read often, which suits the CPU. */
  constructor(
    model: Model,
    backend: Backend,
    private readonly pronouncer: Pronouncer,
  ) {
    this.loaded = new LoadedModel(model, backend);
    this.judge = new Judge(this.loaded);
    this.streams = this.loaded.acoustic.streams ?? rehearingStreams(this.loaded);
  }

  /** Resolves when the piece has been heard, to within a step. */
  async push({ session, setup, samples }: LivePiece): Promise<LiveStep | undefined> {
    if (setup) this.openings.set(session, this.open(session, setup));
    await this.openings.get(session)?.catch((error: unknown) => {
      this.openings.delete(session);
      if (samples) throw error;
    });
    if (!samples) return void this.close(session, new WebgopError("usage", "The live session is closed."));
    const reader = this.readers.get(session);
    if (!reader) throw new WebgopError("worker-failed", "The live session was lost. finish() still scores its audio.");
    if (!(Math.abs(this.loaded.backend.signal.sum(samples)) < 1e15)) {
      throw undecodable("The recording", "holds samples that are not finite numbers from -1 to 1");
    }
    reader.waiting.append(columnOf(samples));
    return new Promise((resolve, reject) => {
      reader.pushes.push({ end: reader.waiting.end, resolve, reject });
      this.running ??= this.run();
    });
  }

  async dispose(): Promise<void> {
    for (const session of this.openings.keys()) await this.push({ session });
    await this.running;
    this.loaded.dispose();
    await this.loaded.backend.dispose();
  }

  private async open(session: number, { text, sampleRate, options }: LiveSetup): Promise<void> {
    checkLayout(sampleRate, 1, "The recording");
    const { strictness, features = false } = options;
    // Those need the whole recording.
    const methods = resolveMethods(options.methods, this.loaded.model).filter((name) => !isSpeakerMethod(name));
    const pronouncer = await this.pronouncer.inAccent(options.accent);
    const { words } = pronouncer.pronounce(text);
    this.readers.set(session, {
      session: new Session(this.loaded, this.streams, words, sampleRate, {
        phones: this.loaded.model.phones,
        phonology: pronouncer.phonology,
      }),
      options: { methods, strictness, features },
      prompt: words.map((word) => word.text),
      step: Math.floor(STEP_SECONDS * sampleRate),
      waiting: new RowWindow(),
      pushes: [],
    });
  }

  private close(session: number, reason: unknown): void {
    for (const { reject } of this.readers.get(session)?.pushes.splice(0) ?? []) reject(reason);
    this.readers.delete(session);
    this.openings.delete(session);
  }

  private async run(): Promise<void> {
    do {
      // Pieces that have already arrived join this step.
      await nextTurn();
      const due = [...this.readers].filter(([, { waiting, step }]) => waiting.end - waiting.start >= step);
      await this.step(due.map(([, reader]) => reader)).catch((error: unknown) => {
        for (const [session] of due) this.close(session, error);
      });
      for (const reader of this.readers.values()) answer(reader);
    } while ([...this.readers.values()].some(({ pushes }) => pushes.length > 0));
    this.running = undefined;
  }

  private async step(readers: Reader[]): Promise<void> {
    const heard = readers.flatMap((reader) => {
      const { session, waiting, step } = reader;
      const features = session.take(waiting.rows(waiting.start, waiting.start + step).data);
      waiting.dropBefore(waiting.start + step);
      return features ? [{ reader, features, stream: session.hearing.stream as StreamState }] : [];
    });
    if (heard.length === 0) return;
    const [streams, features] = [heard.map((one) => one.stream), heard.map((one) => one.features)];
    const scores = await withScope(this.loaded.backend, (scope) => this.streams.advance(scope, streams, features));

    const batches = new Map<string, { options: Reader["options"]; trials: Trial[] }>();
    for (const [i, { reader }] of heard.entries()) {
      const trial = reader.session.follow(scores[i]);
      if (!trial) continue;
      const key = JSON.stringify(reader.options);
      const batch = batches.get(key) ?? { options: reader.options, trials: [] };
      batches.set(key, batch);
      batch.trials.push(trial);
    }
    for (const { options, trials } of batches.values()) await this.rate(trials, options);
  }

  private async rate(trials: Trial[], options: Reader["options"]): Promise<void> {
    const { loaded } = this;
    const { firstSpeechPhone, frameSeconds, backend } = loaded;
    const windows = trials.map(({ scores }) => scores);
    const judged = await withScope(backend, (scope) =>
      this.judge.pieces(scope, uploadScores(scope, loaded, windows), trials, {
        ...options,
        widen: (observation, i) => trials[i].widen(observation),
      }),
    );
    for (const [i, { observation, ratings }] of judged.entries()) {
      const seconds = (frame: number): number => round((trials[i].start + frame) * frameSeconds, 3);
      trials[i].settle(
        wordResults(observation, ratings, { ...options, ...trials[i].sounds, firstSpeechPhone, seconds }),
      );
    }
  }
}

function answer(reader: Reader): void {
  const { pushes, waiting, step, session } = reader;
  while (pushes.length > 0 && pushes[0].end < waiting.start + step) {
    pushes.shift()?.resolve({ ...session.report(), ...(reader.prompt && { prompt: reader.prompt }) });
    reader.prompt = undefined;
  }
}
