import { gpuIsFaster, LEAST_GPU_WORK, type Speeds } from "../compute/speeds.ts";
import { messageOf } from "../errors.ts";
import type { Answer, Question, Watch } from "./job.ts";

/** Jobs on one backend. */
export interface Station<Job> {
  ask(job: Job, watch?: Watch): Promise<Answer>;
  close(): Promise<void>;
}

export interface GpuOffer<Job> {
  /** Undefined without a sound hardware GPU. Called at most once, as `open` is. */
  speeds(): Promise<Speeds | undefined>;
  open(): Promise<Station<Job>>;
  warn(message: string): void;
}

/** Of a brisk reader. */
const CHARACTERS_PER_SECOND = 16;

/** The least time that a text takes to read: a floor for audio whose length is not known yet. */
export function readingSeconds(text: string): number {
  return text.length / CHARACTERS_PER_SECOND;
}

/**
 * `auto` for a scorer that cannot know its work ahead. It starts on the CPU, and opens the GPU once the work so far would
 * have repaid its start. From then on, a job goes to the one that is faster for the work at hand.
 */
export class Router<Job extends Question> implements Station<Job> {
  private total = 0;
  private unfinished = 0;
  private speeds?: Speeds;
  private gpu?: Station<Job>;
  private looking?: Promise<void>;
  private settled = false;

  /** `workOf` gives a job's multiply-adds. */
  constructor(
    private readonly cpu: Station<Job>,
    private readonly offer: GpuOffer<Job>,
    private readonly workOf: (job: Job) => number,
  ) {}

  async ask(job: Job, watch: Watch = {}): Promise<Answer> {
    const work = this.workOf(job);
    this.total += work;
    this.unfinished += work;
    try {
      if (!this.settled && this.total >= LEAST_GPU_WORK) {
        this.looking ??= this.look().finally(() => {
          this.looking = undefined;
        });
        // Less would be done before the GPU has started.
        if (work >= LEAST_GPU_WORK) await unlessAborted(this.looking, watch.signal);
      }
      const { gpu, speeds } = this;
      return await (gpu && speeds && gpuIsFaster(speeds, this.unfinished, "running") ? gpu : this.cpu).ask(job, watch);
    } finally {
      this.unfinished -= work;
    }
  }

  async close(): Promise<void> {
    this.settled = true;
    await Promise.all([this.cpu.close(), Promise.resolve(this.looking).then(() => this.gpu?.close())]);
  }

  private async look(): Promise<void> {
    try {
      this.speeds ??= await this.offer.speeds();
      if (this.speeds && !this.settled) {
        if (!gpuIsFaster(this.speeds, this.total, "stopped")) return;
        this.gpu = await this.offer.open();
      }
    } catch (error) {
      this.offer.warn(`Scoring runs on the CPU. ${messageOf(error)}`);
    }
    this.settled = true;
  }
}

function unlessAborted(wait: Promise<void>, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const abort = (): void => reject(signal?.reason);
    signal?.addEventListener("abort", abort);
    void wait.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}
