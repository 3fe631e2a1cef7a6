import { messageOf, WebgopError } from "@webgop/core/errors";
import { failure, type Outcome } from "@webgop/core/result/result";
import type { Job } from "./scoring.ts";

/** Scores one list of jobs at a time. */
export interface Lane {
  /** Rejects with "worker-failed" for a crash that it can recover from, and with anything else when it cannot go on. */
  run(jobs: Job[]): Promise<Outcome[]>;
}

interface Ticket {
  job: Job;
  crashes: number;
  resolve(outcome: Outcome): void;
  reject(error: unknown): void;
}

/** The first crash may have been another job's doing, and the second bad luck. */
const MAX_CRASHES = 3;
/** Of a typical sentence. */
const FRAMES_PER_JOB = 400;

export function jobsPerBatch({ batchFrames }: { batchFrames: number }): number {
  return Math.ceil(batchFrames / FRAMES_PER_JOB);
}

/** Merges waiting jobs into lists for free lanes. The jobs of a crashed lane run again, each by itself. */
export class Dispatcher {
  private readonly waiting: Ticket[] = [];
  private readonly free: Lane[];
  private readonly laneCount: number;
  private scheduled = false;
  private stopped?: { reason: unknown };

  constructor(
    lanes: Lane[],
    private readonly jobsPerRun: number,
  ) {
    this.free = [...lanes];
    this.laneCount = lanes.length;
  }

  /** Enough that no lane waits while a caller who keeps order waits for the slowest. */
  get capacity(): number {
    return 4 * this.laneCount * this.jobsPerRun;
  }

  score(job: Job, unwanted?: AbortSignal): Promise<Outcome> {
    if (this.stopped) return Promise.reject(this.stopped.reason);
    return new Promise((resolve, reject) => {
      unwanted?.throwIfAborted();
      const ticket = { job, crashes: 0, resolve, reject };
      this.waiting.push(ticket);
      unwanted?.addEventListener("abort", () => {
        const place = this.waiting.indexOf(ticket);
        if (place >= 0) this.waiting.splice(place, 1)[0].reject(unwanted.reason);
      });
      if (this.scheduled) return;
      this.scheduled = true;
      // Jobs that come in the same turn of the event loop go together.
      setImmediate(() => {
        this.scheduled = false;
        this.dispatch();
      });
    });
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

  private async run(lane: Lane, tickets: Ticket[]): Promise<void> {
    try {
      const outcomes = await lane.run(tickets.map(({ job }) => job));
      for (const [index, ticket] of tickets.entries()) ticket.resolve(outcomes[index]);
    } catch (error) {
      if (this.stopped || !(error instanceof WebgopError && error.code === "worker-failed")) {
        this.stopped ??= { reason: error };
        this.waiting.push(...tickets);
      } else this.waiting.unshift(...tickets.filter((ticket) => mayRetry(ticket, error)));
    }
    this.free.push(lane);
    this.dispatch();
  }
}

function mayRetry(ticket: Ticket, crash: WebgopError): boolean {
  if (++ticket.crashes < MAX_CRASHES) return true;
  const message = `Scoring this utterance crashed a thread ${MAX_CRASHES} times: ${messageOf(crash)}`;
  ticket.resolve(failure(ticket.job.id, new WebgopError("worker-failed", message)));
  return false;
}
