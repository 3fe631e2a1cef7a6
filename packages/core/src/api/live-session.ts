import { checkDuration } from "../audio/limits.ts";
import { WebgopError } from "../errors.ts";
import { nextTurn } from "../jobs/pacing.ts";
import type { LivePiece, LiveSetup } from "../live/follower.ts";
import type { LiveStep } from "../result/live.ts";
import type { Result, WordResult } from "../result/result.ts";
import { checkSamples } from "./checks.ts";
import type { CallOptions, LiveSession, Samples } from "./scorer.ts";

/** The two services that a session stands on. */
export interface LiveHost {
  follow(piece: LivePiece): Promise<LiveStep | undefined>;
  /** Called before `finish` first waits, so that a scorer which is closed next still answers. */
  score(audio: Promise<Samples>, options: CallOptions): Promise<Result>;
}

/** Samples that are copied between looks at the event loop. */
const COPY_SAMPLES = 2 ** 21;

let sessions = 0;

async function join(pieces: Float32Array[], length: number): Promise<Float32Array> {
  const samples = new Float32Array(length);
  let [at, paused] = [0, 0];
  for (const piece of pieces.splice(0)) {
    samples.set(piece, at);
    at += piece.length;
    if (at - paused < COPY_SAMPLES) continue;
    paused = at;
    await nextTurn();
  }
  return samples;
}

/** The caller's side of a session. It keeps the audio, so `finish` is a plain `score`, whatever became of the follower. */
export function openLiveSession(host: LiveHost, setup: LiveSetup, signal?: AbortSignal): LiveSession {
  const session = sessions++;
  const { sampleRate } = setup;
  const kept: Float32Array[] = [];
  const words: WordResult[] = [];
  let prompt: string[] = [];
  let length = 0;
  let latest: Promise<unknown> | undefined;
  let fault: { reason: unknown } | undefined;
  let over: { reason: unknown } | undefined;

  function end(reason: unknown): void {
    if (over) return;
    over = { reason };
    signal?.removeEventListener("abort", abort);
    // The pushes already made are answered first.
    latest?.then(() => host.follow({ session })).catch(() => {});
  }
  function cancel(reason: unknown): void {
    if (!over) kept.length = 0;
    end(reason);
  }
  const abort = (): void => cancel(signal?.reason);
  if (signal?.aborted) over = { reason: signal.reason };
  else signal?.addEventListener("abort", abort);

  return {
    async push(given) {
      if (over) throw over.reason;
      checkSamples(given);
      checkDuration((length + given.length) / sampleRate, "The live recording");
      // Callers reuse their buffers.
      const samples = given.slice();
      kept.push(samples);
      length += samples.length;
      if (fault) throw fault.reason;
      const step = host.follow({ session, samples, ...(latest ? {} : { setup }) });
      latest = step.catch((reason: unknown) => {
        fault ??= { reason };
      });
      const update = (await step.catch((error: unknown) => Promise.reject(fault?.reason ?? error))) as LiveStep;
      prompt = update.prompt ?? prompt;
      words.push(...update.words);
      return { ...update, prompt, words: words.slice() };
    },
    async finish(options = {}) {
      if (over) throw over.reason;
      end(new WebgopError("usage", "This live session is finished. Start another with live()."));
      const audio = join(kept, length).then((samples) => ({ samples, sampleRate }));
      return host.score(audio, { signal, ...options });
    },
    cancel: () => cancel(new WebgopError("usage", "This live session was cancelled. Start another with live().")),
  };
}
