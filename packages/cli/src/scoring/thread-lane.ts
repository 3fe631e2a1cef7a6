import { messageOf, WebgopError } from "@webgop/core/errors";
import type { Lane } from "@webgop/core/jobs/dispatcher";
import type { Answer, Turns, Watch } from "@webgop/core/jobs/job";
import { type Errand, type Reply, STARTED } from "./messages.ts";
import type { Runner, Spawn } from "./runner.ts";
import type { EngineSetup, Job } from "./scoring.ts";

const MAX_FAILED_STARTS = 3;

interface Pending extends Watch {
  resolve(value: unknown): void;
  reject(error: unknown): void;
}

/** A thread or process that starts when first needed, and is replaced when it dies. Idle, it lets the process exit. */
export class ThreadLane implements Lane<Job> {
  private worker?: Runner;
  private starting?: Promise<Runner>;
  private readonly pending = new Map<number, Pending>();
  private serial = STARTED;
  private closed = false;

  constructor(
    private readonly spawn: Spawn,
    private readonly setup: EngineSetup,
    private readonly warn: (message: string) => void,
  ) {}

  start(): Promise<Runner> {
    this.starting ??= this.launch().catch((error: unknown) => {
      this.starting = undefined;
      throw error;
    });
    return this.starting;
  }

  run(jobs: Job[], { slice, ...watch }: Turns): Promise<Answer[]> {
    // The jobs' bytes are copied, not transferred: after a crash they are needed again.
    return this.request({ kind: "jobs", jobs, slice }, watch);
  }

  async request<T>(errand: Errand, { signal, onProgress }: Watch = {}): Promise<T> {
    const worker = await this.start();
    if (worker !== this.worker) throw new WebgopError("worker-failed", "The scoring thread has stopped.");
    const serial = ++this.serial;
    worker.send({ serial, ...errand });
    const cancel = (): void => worker.send({ serial, kind: "cancel" });
    if (signal?.aborted) cancel();
    signal?.addEventListener("abort", cancel);
    return this.replyTo(serial, onProgress).finally(() => signal?.removeEventListener("abort", cancel)) as Promise<T>;
  }

  async close(): Promise<void> {
    this.closed = true;
    this.worker?.hold(true);
    await this.worker?.terminate();
  }

  private async launch(): Promise<Runner> {
    for (let attempt = 1; ; attempt++) {
      if (this.closed) throw new WebgopError("backend-unavailable", "Scoring was stopped.");
      try {
        const worker = this.spawn(this.setup, {
          onReply: (reply) => this.receive(reply),
          onExit: (cause) => {
            if (worker === this.worker) this.lose(cause);
          },
        });
        this.worker = worker;
        await this.replyTo(STARTED);
        return worker;
      } catch (error) {
        if (error instanceof WebgopError && error.code !== "worker-failed") throw error;
        if (attempt < MAX_FAILED_STARTS) continue;
        const cause = messageOf(error);
        throw new WebgopError(
          "backend-unavailable",
          `A scoring thread will not start (${cause}). Try fewer --threads.`,
        );
      }
    }
  }

  private replyTo(serial: number, onProgress?: Watch["onProgress"]): Promise<unknown> {
    this.worker?.hold(true);
    return new Promise((resolve, reject) => this.pending.set(serial, { resolve, reject, onProgress }));
  }

  private receive(reply: Reply): void {
    const pending = this.pending.get(reply.serial);
    if ("share" in reply) {
      pending?.onProgress?.(reply.share);
      return;
    }
    this.pending.delete(reply.serial);
    if (this.pending.size === 0 && !this.closed) this.worker?.hold(false);
    if ("error" in reply) pending?.reject(new WebgopError(reply.error.code, reply.error.message));
    else pending?.resolve(reply.value);
  }

  private lose(cause: string): void {
    this.worker = undefined;
    // One that dies as it starts is tried again by `launch`.
    if (!this.pending.has(STARTED)) this.starting = undefined;
    if (!this.closed) this.warn(`A scoring thread crashed (${cause}). Its work is tried again.`);
    for (const { reject } of this.pending.values()) reject(new WebgopError("worker-failed", cause));
    this.pending.clear();
  }
}
