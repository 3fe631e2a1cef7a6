import { setTimeout as sleep } from "node:timers/promises";
import { WebgopError } from "@webgop/core/errors";
import type { Outcome } from "@webgop/core/result/result";
import { Worker } from "bullmq";
import type { Redis } from "ioredis";
import type { Scoring } from "../scoring/scoring.ts";
import { breaker, type Daemon } from "../scoring/shutdown.ts";
import { audioKey, type EngineIdentity, PREFIX, unpack } from "./protocol.ts";
import { causeOf, type RedisAddress } from "./redis.ts";
import { HEARTBEAT_MS, Roster } from "./roster.ts";

/** A pool's capacity allows for results that wait their turn. A worker's do not, and it must not hoard jobs. */
const SHARE_OF_CAPACITY = 1 / 4;

export interface WorkerSetup {
  redis: Redis;
  address: RedisAddress;
  identity: EngineIdentity;
  scoring: Scoring;
  /** How long a worker may be silent before its jobs go to another. */
  leaseSeconds: number;
  warn(message: string): void;
}

/** Throws "unsupported-model" if batches are running and none has this engine. */
export async function startWorker(setup: WorkerSetup): Promise<Daemon> {
  const { redis, address, identity, scoring, leaseSeconds, warn } = setup;
  const concurrency = Math.ceil(scoring.capacity * SHARE_OF_CAPACITY);
  const roster = new Roster(redis, { role: "worker", concurrency, ...identity });

  async function mismatch(): Promise<string | undefined> {
    const { same, different } = await roster.list("batch");
    if (same.length > 0 || different.length === 0) return undefined;
    return (
      `This worker is refused: it has ${identity.label}, and the batch on ${address.label} has ${different[0].label}. ` +
      "Give both the same --model and --lexicon."
    );
  }
  const refusal = await mismatch();
  if (refusal) throw new WebgopError("unsupported-model", refusal);

  const { broken, trip } = breaker();
  const worker = new Worker<unknown, Outcome | null>(
    identity.queue,
    async ({ id = "", data }) => {
      const audio = await redis.getBuffer(audioKey(id));
      // Its batch has gone, or will send it again.
      if (!audio) return null;
      return scoring.score(unpack(data, audio)).catch((error: unknown) => {
        trip(error);
        throw error;
      });
    },
    {
      connection: redis,
      prefix: PREFIX,
      concurrency,
      lockDuration: leaseSeconds * 1000,
      stalledInterval: leaseSeconds * 500,
      maxStalledCount: 1,
      runRetryDelay: 1000,
    },
  );

  let lastWarning: string | undefined;
  function warnOnce(message: string | undefined): void {
    if (message !== undefined && message !== lastWarning) warn(message);
    lastWarning = message ?? lastWarning;
  }
  // An outage is reported by the connection, once.
  const onError = (error: unknown): void => {
    if (redis.status === "ready" && !("syscall" in Object(error))) warnOnce(causeOf(error, address));
  };
  worker.on("error", onError).on("failed", (_, error) => onError(error));

  let draining = false;
  // A worker that is already running stays, so that one batch with the wrong --model cannot stop a whole fleet.
  async function keepAnnouncing(): Promise<void> {
    while (!draining) {
      await roster.announce().then(mismatch).then(warnOnce, onError);
      await sleep(HEARTBEAT_MS, undefined, { ref: false });
    }
  }
  void keepAnnouncing();

  return {
    broken,
    async drain() {
      draining = true;
      // Without Redis no result can be handed in, and its jobs will go to another worker.
      if (redis.status !== "ready") return worker.close(true);
      await Promise.all([roster.leave().catch(onError), worker.close()]);
    },
  };
}
