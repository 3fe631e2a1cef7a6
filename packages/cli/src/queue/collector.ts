import { setTimeout as sleep } from "node:timers/promises";
import type { Outcome } from "@webgop/core/result/result";
import { type JobsOptions, Queue } from "bullmq";
import type { Redis } from "ioredis";
import { audioKey, type Parcel, PREFIX, type Task } from "./protocol.ts";

const POLL_MS = 50;
/** Audio outlives a batch that was killed by this long. */
const AUDIO_TTL_MS = 60_000;
/** For what a killed batch never collects. A batch that is alive but this late sends the job again. */
const UNCOLLECTED = { age: 600 };
const JOB_OPTIONS: JobsOptions = { attempts: 2, removeOnComplete: UNCOLLECTED, removeOnFail: UNCOLLECTED };
/** BullMQ's event stream keeps a copy of each result, and nothing here reads it. */
const EVENTS_KEPT = 10;

/** How a job ended: scored, given up on by BullMQ, or no longer in Redis. */
export type Ending = { outcome: Outcome } | { gaveUp: string } | "lost";

/**
 * Puts jobs in the queue and sees them end. It asks Redis for the state of things and listens for no events, so
 * nothing can be missed during an outage. Each job ends once: a second result for its id finds nobody waiting.
 */
export class Collector {
  private readonly queue: Queue<Task, Outcome | null>;
  private readonly pending = new Map<string, { stored: boolean; end(ending: Ending): void }>();
  private count = 0;

  constructor(
    private readonly redis: Redis,
    name: string,
    private readonly runId: string,
    /** Called whenever Redis answers. */
    private readonly heard: () => void,
  ) {
    this.queue = new Queue(name, { connection: redis, prefix: PREFIX, streams: { events: { maxLen: EVENTS_KEPT } } });
    // The connection reports outages, and a command that fails rejects.
    this.queue.on("error", () => {});
  }

  /** With `first`, the job goes to the front of the queue. */
  async send({ task, audio }: Parcel, first: boolean): Promise<Ending> {
    const jobId = `${this.runId}-${this.count++}`;
    const entry = { stored: false, end: (_: Ending): void => {} };
    const ending = new Promise<Ending>((resolve) => {
      entry.end = resolve;
    });
    this.pending.set(jobId, entry);
    await this.redis.set(audioKey(jobId), audio, "PX", AUDIO_TTL_MS);
    await this.queue.add("score", task, { ...JOB_OPTIONS, jobId, lifo: first });
    entry.stored = true;
    this.heard();
    return ending;
  }

  /** Ends the jobs that are finished, then waits a moment. */
  async collect(): Promise<void> {
    const finished = await this.queue.getRanges(["completed", "failed"], 0, -1);
    this.heard();
    const ours = finished.filter((jobId) => jobId.startsWith(this.runId));
    await Promise.all(
      ours.map(async (jobId) => {
        const job = await this.queue.getJob(jobId);
        if (job?.returnvalue) await this.end(jobId, { outcome: job.returnvalue });
        else await this.end(jobId, job && (await job.isFailed()) ? { gaveUp: job.failedReason } : "lost");
      }),
    );
    await sleep(POLL_MS);
  }

  /** Keeps the audio alive, and ends the jobs that Redis has forgotten, as it may when it restarts. */
  async audit(): Promise<void> {
    const stored = [...this.pending].filter(([, entry]) => entry.stored);
    await Promise.all(
      stored.map(async ([jobId]) => {
        const found = [this.redis.pexpire(audioKey(jobId), AUDIO_TTL_MS), this.redis.exists(this.queue.toKey(jobId))];
        if ((await Promise.all(found)).includes(0)) await this.end(jobId, "lost");
      }),
    );
  }

  /** Takes back what is unfinished. */
  async close(): Promise<void> {
    await Promise.all([...this.pending.keys()].map((jobId) => this.remove(jobId)));
    await this.queue.close();
  }

  private async end(jobId: string, ending: Ending): Promise<void> {
    const entry = this.pending.get(jobId);
    this.pending.delete(jobId);
    // First, so that the next job's audio never lies in Redis together with this one's.
    await this.remove(jobId);
    entry?.end(ending);
  }

  private async remove(jobId: string): Promise<void> {
    await Promise.all([this.redis.del(audioKey(jobId)), this.queue.remove(jobId)]);
  }
}
