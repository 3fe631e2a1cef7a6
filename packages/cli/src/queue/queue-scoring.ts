import { setTimeout as sleep } from "node:timers/promises";
import { WebgopError } from "@webgop/core/errors";
import { clamp, sum } from "@webgop/core/math/numeric";
import { failure, type Outcome } from "@webgop/core/result/result";
import type { Redis } from "ioredis";
import pLimit from "p-limit";
import { MEBIBYTE } from "../io/files.ts";
import { counted, formatDuration } from "../io/terminal.ts";
import type { EngineSetup, Job, Scoring } from "../scoring/scoring.ts";
import { ByteWindow } from "./byte-window.ts";
import { Collector } from "./collector.ts";
import { type EngineIdentity, identify, type Parcel, pack } from "./protocol.ts";
import { causeOf, connect, type RedisAddress } from "./redis.ts";
import { HEARTBEAT_MS, Roster } from "./roster.ts";

/** The longest string that Redis takes, unless it is configured otherwise. */
const MAX_JOB_BYTES = 512 * MEBIBYTE;
const MIN_JOBS = 128;
const MAX_JOBS = 16_384;
/** Jobs under way for each that a worker can take, so that workers stay busy while results wait for their turn. */
const JOBS_PER_PLACE = 4;
const READERS = 4;
/** A Redis that evicts keys could lose the same job for ever. */
const MAX_LOSSES = 10;
const CLOSE_MS = 2_000;

export interface QueueOptions {
  /** How much audio Redis may hold. */
  windowBytes: number;
  /** How long Redis may be silent before the batch gives up. */
  patienceSeconds: number;
  warn(message: string): void;
}

/** Scoring by whichever workers are on this Redis, now or later. */
export async function openQueue(address: RedisAddress, setup: EngineSetup, options: QueueOptions): Promise<Scoring> {
  const identity = identify(setup);
  return new QueueScoring(await connect(address, options.warn), address, identity, options);
}

class QueueScoring implements Scoring {
  capacity = MIN_JOBS;
  private readonly roster: Roster;
  private readonly collector: Collector;
  private readonly window: ByteWindow;
  private readonly reading = pLimit(READERS);
  private readonly alone = pLimit(1);
  private readonly unanswered = new Set<(error: unknown) => void>();
  private readonly watchdog: NodeJS.Timeout;
  private stopped?: WebgopError;
  private mostWorkers = 0;
  private lastNotice = "";

  constructor(
    private readonly redis: Redis,
    private readonly address: RedisAddress,
    private readonly identity: EngineIdentity,
    private readonly options: QueueOptions,
  ) {
    // It counts its own ticks, not the clock: a batch that was suspended must not blame Redis for the gap.
    let silentSeconds = 0;
    this.watchdog = setInterval(() => {
      if (++silentSeconds <= options.patienceSeconds) return;
      this.stop(`it has not answered for ${formatDuration(options.patienceSeconds)}`);
    }, 1000);
    this.roster = new Roster(redis, { role: "batch", ...identity });
    this.collector = new Collector(redis, identity.queue, this.roster.id, () => {
      silentSeconds = 0;
    });
    this.window = new ByteWindow(options.windowBytes);
    this.watch().catch((error: unknown) => this.stop(error));
  }

  get description(): string {
    return `${counted(Math.max(1, this.mostWorkers), "worker")} at ${this.address.label}`;
  }

  score(job: Job): Promise<Outcome> {
    if (this.stopped) return Promise.reject(this.stopped);
    return new Promise((resolve, reject) => {
      this.unanswered.add(reject);
      this.run(job).then(
        (outcome) => {
          this.unanswered.delete(reject);
          resolve(outcome);
        },
        (error: unknown) => this.stop(error),
      );
    });
  }

  async close(): Promise<void> {
    this.stop("the batch has ended");
    const tidied = Promise.allSettled([this.collector.close(), this.roster.leave()]);
    await Promise.race([tidied, sleep(CLOSE_MS, undefined, { ref: false })]);
    this.redis.disconnect();
  }

  private async run(job: Job): Promise<Outcome> {
    let parcel: Parcel;
    try {
      parcel = await this.reading(() => this.read(job));
    } catch (error) {
      return failure(job.id, error);
    }
    try {
      const first = await this.deliver(parcel, false);
      if ("outcome" in first) return first.outcome;
      // A job that kills its worker takes others with it. Tried one at a time, only the culprit fails again.
      const second = await this.alone(() => this.deliver(parcel, true));
      if ("outcome" in second) return second.outcome;
      const message = `Workers failed or died each time that they tried this utterance (${second.gaveUp}). See their logs.`;
      return failure(job.id, new WebgopError("worker-failed", message));
    } finally {
      this.window.leave(parcel.audio.length);
    }
  }

  /** Resolves once the window has room, so only READERS recordings are held beyond it. */
  private async read(job: Job): Promise<Parcel> {
    if (!("source" in job)) throw new Error("Only the items of a corpus can be queued.");
    const { options, ...item } = job;
    const parcel = await pack(item, options);
    if (parcel.audio.length > MAX_JOB_BYTES) {
      throw new WebgopError(
        "file-too-large",
        `The audio of ${job.id} is over Redis's limit of 512 MiB. Export it as FLAC.`,
      );
    }
    await this.window.enter(parcel.audio.length);
    return parcel;
  }

  private async deliver(parcel: Parcel, first: boolean): Promise<{ outcome: Outcome } | { gaveUp: string }> {
    for (let losses = 0; losses < MAX_LOSSES; losses++) {
      if (this.stopped) throw this.stopped;
      const ending = await this.collector.send(parcel, first || losses > 0);
      if (ending !== "lost") return ending;
    }
    throw new Error("it keeps losing jobs. Set its maxmemory-policy to noeviction");
  }

  private async watch(): Promise<void> {
    for (let due = 0; !this.stopped; await this.collector.collect()) {
      if (performance.now() < due) continue;
      await Promise.all([this.roster.announce(), this.collector.audit(), this.countWorkers()]);
      due = performance.now() + HEARTBEAT_MS;
    }
  }

  private async countWorkers(): Promise<void> {
    const { same, different } = await this.roster.list("worker");
    this.mostWorkers = Math.max(this.mostWorkers, same.length);
    this.capacity = clamp(JOBS_PER_PLACE * sum(same.map(({ concurrency = 0 }) => concurrency)), MIN_JOBS, MAX_JOBS);
    const notices: string[] = [];
    if (different.length > 0) {
      const theirs = `${counted(different.length, "worker")} with ${different[0].label}`;
      notices.push(`Refused ${theirs}: this batch has ${this.identity.label}.`);
    }
    if (same.length === 0) {
      notices.push(`Waiting for a worker. Run "webgop worker --queue ${this.address.label}" with the same model.`);
    }
    const notice = notices.join(" ");
    if (notice !== "" && notice !== this.lastNotice) this.options.warn(notice);
    this.lastNotice = notice;
  }

  private stop(error: unknown): void {
    clearInterval(this.watchdog);
    this.reading.clearQueue();
    const cause = causeOf(error, this.address);
    const reason = cause.startsWith("OOM")
      ? "it is out of memory. Raise its maxmemory, or lower --queue-window"
      : cause;
    this.stopped ??= new WebgopError("queue-unavailable", `${this.address.label} cannot be used: ${reason}.`);
    for (const reject of this.unanswered) reject(this.stopped);
    this.unanswered.clear();
  }
}
