import type { Backend, Scope, Tensor } from "@webgop/core/compute/backend";
import type { Model } from "@webgop/core/model/model";
import { Engine } from "@webgop/core/pipeline/engine";
import type { ScoreOptions, Utterance } from "@webgop/core/pipeline/options";
import { isFailure, type Result } from "@webgop/core/result/result";
import type { Pronouncer } from "@webgop/core/text/prompt";

export const WAITING = "waiting for the GPU";

/** An engine whose time is booked by stage, and whose reads are watched. Calls must not overlap. */
export class MeteredEngine {
  /** Milliseconds by stage, since `reset`. */
  readonly stages = new Map<string, number>();
  /** How many tensors were read that had as many rows as an aligned batch has frames. */
  frameReads = 0;
  private readonly engine: Engine;
  private lapStart = 0;
  private frames = -1;

  constructor(model: Model, backend: Backend, pronouncer: Pronouncer) {
    const watched = overriding(backend, { scope: () => this.watch(backend.scope(), backend.name === "webgpu") });
    this.engine = new Engine(model, watched, pronouncer, (stage) => this.lap(stage));
  }

  reset(): void {
    this.stages.clear();
    this.frameReads = 0;
  }

  /** From files to lines of JSON, as `batch` goes. An utterance that fails would flatter the time, so it throws. */
  async score(loaders: (() => Utterance | Promise<Utterance>)[], options?: ScoreOptions): Promise<Result[]> {
    this.lapStart = performance.now();
    const utterances: Utterance[] = [];
    for (const load of loaders) utterances.push(await load());
    this.lap("decode");
    const outcomes = await this.engine.score(utterances, options);
    for (const outcome of outcomes) JSON.stringify(outcome);
    this.lap("JSON");
    return outcomes.map((outcome) => {
      if (isFailure(outcome)) throw new Error(`${outcome.id} was not scored: ${outcome.error.message}`);
      return outcome;
    });
  }

  dispose(): void {
    this.engine.dispose();
  }

  private book(stage: string, ms: number): void {
    this.stages.set(stage, (this.stages.get(stage) ?? 0) + ms);
  }

  private lap(stage: string): void {
    const now = performance.now();
    this.book(stage, now - this.lapStart);
    this.lapStart = now;
  }

  private watch(scope: Scope, onGpu: boolean): Scope {
    return overriding(scope, {
      viterbi: (scores, graphs, jobs) => {
        this.frames = scores.rows;
        return scope.viterbi(scores, graphs, jobs);
      },
      read: async (...tensors: Tensor[]) => {
        this.frameReads += tensors.filter(({ rows }) => rows === this.frames).length;
        // Encoding and submitting happen before `read` returns, and stay in their stage.
        const values = scope.read(...tensors);
        if (!onGpu) return values;
        const start = performance.now();
        await values;
        const waited = performance.now() - start;
        this.book(WAITING, waited);
        this.lapStart += waited;
        return values;
      },
    });
  }
}

function overriding<T extends object>(target: T, overrides: Partial<T>): T {
  return new Proxy(target, {
    get(_, name) {
      const value = Object.hasOwn(overrides, name) ? overrides[name as keyof T] : target[name as keyof T];
      return typeof value === "function" ? value.bind(target) : value;
    },
  });
}
