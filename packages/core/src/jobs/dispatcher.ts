import { messageOf, WebgopError } from "../errors.ts";
import { failure } from "../result/result.ts";
import type { Answer, Question, Turns, Watch } from "./job.ts";
import { nextTurn } from "./pacing.ts";

/** Answers lists of jobs. */
export interface Lane<Job> {
  /** Rejects with "worker-failed" for a crash that it can recover from, and with anything else when it cannot go on. */
  run(jobs: Job[], turns: Turns): Promise<Answer[]>;
}

interface Ticket<Job> extends Watch {
  job: Job;
  crashes: number;
  resolve(answer: Answer): void;
  reject(error: unknown): void;
  /** Set while it runs: tells its run that it is not wanted any more. */
  withdraw?(): void;
}

/** The first crash may have been another job's doing, and the second bad luck. */
const MAX_CRASHES = 3;
/** Of a typical sentence. */
const FRAMES_PER_JOB = 400;

export function jobsPerBatch({ batchFrames }: { batchFrames: number }): number {
  return Math.ceil(batchFrames / FRAMES_PER_JOB);
}

/** Merges waiting jobs into lists for free lanes. The jobs of a crashed lane run again, each by itself. */
export class Dispatcher<Job extends Question> {
  private readonly waiting: Ticket<Job>[] = [];
  private readonly free: Lane<Job>[];
  private readonly laneCount: number;
  private scheduled = false;
  private stopped?: { reason: unknown };

  constructor(
    lanes: Lane<Job>[],
    private readonly jobsPerRun: number,
    private readonly slice?: number,
  ) {
    this.free = [...lanes];
    this.laneCount = lanes.length;
  }

  /** Enough that no lane waits while a caller who keeps order waits for the slowest. */
  get capacity(): number {
    return 4 * this.laneCount * this.jobsPerRun;
  }

  /** Rejects at once with the reason of an aborted signal. A run is stopped when none of its jobs is wanted. */
  ask(job: Job, { signal, onProgress }: Watch = {}): Promise<Answer> {
    if (this.stopped) return Promise.reject(this.stopped.reason);
    let takeBack = (): void => {};
    const answer = new Promise<Answer>((resolve, reject) => {
      signal?.throwIfAborted();
      const ticket: Ticket<Job> = { job, crashes: 0, resolve, reject, signal, onProgress };
      this.waiting.push(ticket);
      takeBack = () => {
        const place = this.waiting.indexOf(ticket);
        if (place >= 0) this.waiting.splice(place, 1);
        else ticket.withdraw?.();
        reject(signal?.reason);
      };
      signal?.addEventListener("abort", takeBack);
      if (this.scheduled) return;
      this.scheduled = true;
      // Jobs that come in the same turn of the event loop go together.
      void nextTurn().then(() => {
        this.scheduled = false;
        this.dispatch();
      });
    });
    return signal ? answer.finally(() => signal.removeEventListener("abort", takeBack)) : answer;
  }

  stop(reason: unknown = new WebgopError("worker-failed", "Scoring was stopped.")): void {
    this.stopped ??= { reason };
    this.dispatch();
  }

  private dispatch(): void {
    if (this.stopped) for (const ticket of this.waiting.splice(0)) ticket.reject(this.stopped.reason);
    // A short queue is shared evenly, so that all lanes finish together.
    const share = Math.min(this.jobsPerRun, Math.ceil(this.waiting.length / this.laneCount));
    while (this.waiting.length > 0) {
      const lane = this.free.shift();
      if (!lane) return;
      void this.run(lane, this.waiting.splice(0, this.waiting[0].crashes > 0 ? 1 : share));
    }
  }

  private async run(lane: Lane<Job>, tickets: Ticket<Job>[]): Promise<void> {
    const wanted = (): Ticket<Job>[] => tickets.filter(({ signal }) => !signal?.aborted);
    const run = new AbortController();
    for (const ticket of tickets) ticket.withdraw = () => wanted().length === 0 && run.abort();
    const onProgress = (share: number): void => {
      for (const ticket of wanted()) ticket.onProgress?.(share);
    };
    try {
      const jobs = tickets.map(({ job }) => job);
      const answers = await lane.run(jobs, { slice: this.slice, signal: run.signal, onProgress });
      for (const [index, ticket] of tickets.entries()) ticket.resolve(answers[index]);
    } catch (error) {
      if (this.stopped || !(error instanceof WebgopError && error.code === "worker-failed")) {
        this.stopped ??= { reason: error };
        this.waiting.push(...tickets);
      } else this.waiting.unshift(...wanted().filter((ticket) => mayRetry(ticket, error)));
    }
    // The lane that was used last is used first, so that one which was never needed never starts.
    this.free.unshift(lane);
    this.dispatch();
  }
}

function mayRetry(ticket: Ticket<Question>, crash: WebgopError): boolean {
  if (++ticket.crashes < MAX_CRASHES) return true;
  const message = `Scoring this utterance crashed a thread ${MAX_CRASHES} times: ${messageOf(crash)}`;
  ticket.resolve(failure(ticket.job.id, new WebgopError("worker-failed", message)));
  return false;
}
