// A batch's side of the queue, against workers that the test controls.

import { writeFileSync } from "node:fs";
import { createConnection, createServer } from "node:net";
import { join } from "node:path";
import { pipeline } from "node:stream";
import { Worker } from "bullmq";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { ByteWindow } from "../../src/queue/byte-window.ts";
import { identify, PREFIX, unpack } from "../../src/queue/protocol.ts";
import { openQueue } from "../../src/queue/queue-scoring.ts";
import { causeOf, connect, parseAddress } from "../../src/queue/redis.ts";
import { startWorker } from "../../src/queue/worker.ts";
import { readSetup } from "../../src/scoring/setup.ts";
import { until } from "../daemon.ts";
import { listen } from "../hub/mock-hub.ts";
import { scratchFolder } from "../webgop.ts";
import { noRedis, startRedis } from "./redis-server.ts";

const folder = scratchFolder();
const setup = await readSetup({ model: "gmm" });
const identity = identify(setup);
const BYTES = 100_000;
const path = join(folder, "audio.wav");
writeFileSync(path, Buffer.alloc(BYTES, 7));
const ids = (count) => Array.from({ length: count }, (_, index) => `u${index}`);
const echo = (id) => ({ id, words: [], bytes: BYTES });

async function submit(url, count, options) {
  const scoring = await openQueue(parseAddress(url), setup, {
    windowBytes: 1e9,
    patienceSeconds: 300,
    warn() {},
    ...options,
  });
  onTestFinished(() => scoring.close());
  const outcomes = Promise.all(
    ids(count).map((id) => scoring.score({ id, text: "hi", source: { path }, options: {} })),
  );
  outcomes.catch(() => {});
  return { scoring, outcomes };
}

/** Our worker, around a scorer that only calls `seen`. */
async function work(url, seen = () => {}) {
  const address = parseAddress(url);
  const redis = await connect(address, () => {});
  const score = async (job) => {
    await seen(job);
    return { ...echo(job.id), bytes: job.bytes.length };
  };
  const worker = await startWorker({
    redis,
    address,
    identity,
    scoring: { capacity: 16, score },
    leaseSeconds: 15,
    warn() {},
  });
  onTestFinished(() => worker.drain().finally(() => redis.disconnect()));
  return worker;
}

describe.skipIf(noRedis)("with redis-server", () => {
  const audioKeys = (client) => client.keys(`${PREFIX}:audio:*`);
  const holds = (client, count) =>
    until(async () => expect(await client.llen(`${PREFIX}:${identity.queue}:wait`)).toBe(count));

  test("a batch and its worker outlive a failover that leaves the old primary connected", async () => {
    const old = await startRedis(folder, { settings: ["--repl-diskless-sync-delay", "0"] });
    const next = await startRedis(folder, {
      settings: ["--replicaof", "127.0.0.1", old.port, "--repl-diskless-sync-delay", "0"],
    });
    await until(async () => expect(await next.client.info("replication")).toContain("master_link_status:up"));
    // This stands for a DNS name: open connections stay where they are when it changes.
    let primary = old;
    const name = createServer((client) =>
      pipeline(client, createConnection(primary.port, "127.0.0.1"), client, () => {}),
    );
    const url = `redis://127.0.0.1:${await listen(name)}`;
    const warnings = [];
    const { outcomes } = await submit(url, 20, { windowBytes: 2.5 * BYTES, warn: (text) => warnings.push(text) });
    let failover;
    await work(url, ({ id }) => {
      if (id === "u5") failover ??= old.client.call("failover");
      return failover;
    });
    await until(() => expect(warnings.join()).toContain("read-only replica"));
    primary = next;
    expect(await outcomes).toEqual(ids(20).map(echo));
    expect([(await old.client.role())[0], (await next.client.role())[0]]).toEqual(["slave", "master"]);
  });

  test("Redis holds no more audio than the window, all of it expiring, and none at the end", async () => {
    const { url, client } = await startRedis(folder);
    const { outcomes } = await submit(url, 30, { windowBytes: 3.5 * BYTES });
    await holds(client, 3);
    for (const key of await audioKeys(client)) expect(await client.pttl(key)).toBeGreaterThan(0);
    const held = [];
    await work(url, async () => held.push((await audioKeys(client)).length));
    expect(await outcomes).toEqual(ids(30).map(echo));
    expect([held.length, Math.max(...held)]).toEqual([30, 3]);
    expect((await client.keys("*")).filter((key) => /-\d+$/.test(key) && !key.includes(":member:"))).toEqual([]);
  });

  test("jobs are sent again to a Redis that comes back empty, and so is audio that has gone", async () => {
    const { url, client, kill, start } = await startRedis(folder);
    const { outcomes } = await submit(url, 10);
    await holds(client, 10);
    await kill();
    await start();
    await holds(client, 10);
    await client.del((await audioKeys(client)).slice(0, 4));
    await work(url);
    expect(await outcomes).toEqual(ids(10).map(echo));
  });

  test("two batches share workers, and each gets its own results", async () => {
    const { url } = await startRedis(folder);
    let calls = 0;
    const batches = [await submit(url, 7), await submit(url, 9)];
    await work(url, () => calls++);
    expect(await Promise.all(batches.map(({ outcomes }) => outcomes))).toEqual([ids(7).map(echo), ids(9).map(echo)]);
    expect(calls).toBe(16);
  });

  test("a job that keeps failing or killing workers becomes an error line, and one that was only unlucky does not", async () => {
    const { url, client } = await startRedis(folder);
    const { outcomes } = await submit(url, 4);
    const tries = { u0: 0, u1: 0, u2: 0, u3: 0 };
    const options = { connection: client, prefix: PREFIX, stalledInterval: 50, drainDelay: 0.1 };
    const worker = new Worker(identity.queue, null, options).on("error", () => {});
    await worker.startStalledCheckTimer();
    let running = true;
    onTestFinished(() => worker.close(true));
    const loop = (async () => {
      while (running) {
        const job = await worker.getNextJob("token");
        if (!job) continue;
        const { id } = job.data;
        if (job.deferredFailure) {
          job.opts.attempts = 0;
          await job.moveToFailed(new Error(job.deferredFailure), "token");
        } else if ((++tries[id] <= 2 && id === "u1") || id === "u2") await client.del(`${worker.toKey(job.id)}:lock`);
        else if (id === "u3") await job.moveToFailed(new Error("no good"), "token");
        else await job.moveToCompleted(echo(id), "token", false);
      }
    })();
    const failed = (cause) => ({ error: { code: "worker-failed", message: expect.stringContaining(cause) } });
    expect(await outcomes).toMatchObject([echo("u0"), echo("u1"), failed("stalled"), failed("no good")]);
    expect(tries).toEqual({ u0: 1, u1: 3, u2: 4, u3: 4 });
    running = false;
    await loop;
  });

  test("a worker whose scorer is dead says so", async () => {
    const { url } = await startRedis(folder);
    await submit(url, 1);
    const { broken } = await work(url, () => Promise.reject(new Error("no thread")));
    await expect(broken).rejects.toThrow("no thread");
  });

  test("a Redis that stays away, or is full, stops the batch by name", async () => {
    const gone = await startRedis(folder);
    const { outcomes } = await submit(gone.url, 2, { patienceSeconds: 1 });
    await gone.kill();
    await expect(outcomes).rejects.toMatchObject({
      code: "queue-unavailable",
      message: expect.stringContaining("not answered"),
    });
    const full = await startRedis(folder, { settings: ["--maxmemory", "3mb"] });
    await expect((await submit(full.url, 60)).outcomes).rejects.toThrow(/out of memory.*--queue-window/);
    await expect(connect(parseAddress(`${full.url}/99`), () => {})).rejects.toThrow(/DB index is out of range/);
  });
});

test("a job cannot name a file or a command on the worker", () => {
  const task = {
    id: "u",
    text: "hi",
    options: {},
    audio: { name: "a.wav", source: { path } },
    source: { command: "true" },
  };
  expect(unpack(task, Buffer.from([1]))).toEqual({
    id: "u",
    text: "hi",
    options: {},
    name: "a.wav",
    bytes: Uint8Array.of(1),
  });
  expect(() => unpack({ ...task, text: 1 }, Buffer.alloc(0))).toThrow();
});

test("a URL is read without its password reaching any message", () => {
  const address = parseAddress("rediss://me:p%40ss@queue.example/2", {});
  expect(address).toEqual({
    label: "rediss://queue.example:6379/2",
    options: {
      host: "queue.example",
      port: 6379,
      db: 2,
      username: "me",
      password: "p@ss",
      tls: { servername: "queue.example" },
    },
  });
  expect(causeOf(new Error("ERR p@ss is wrong"), address)).toBe("ERR *** is wrong");
  for (const url of [
    "",
    "host:6379",
    "http://:p@ss@host",
    "redis://:p%ss@host",
    "redis://host/p@ss",
    "redis://host?password=p@ss",
  ]) {
    expect(() => parseAddress(url, {})).toThrow(/^--queue must be (?!.*p.ss@)/);
  }
});

test("a window never overflows, and lets everyone in, in turn", async () => {
  const property = fc.asyncProperty(
    fc.array(fc.integer({ min: 1, max: 15 })),
    fc.scheduler(),
    async (sizes, scheduler) => {
      const window = new ByteWindow(10);
      const order = [];
      let held = 0;
      const all = sizes.map(async (size, index) => {
        await window.enter(size);
        held += size;
        expect(held).toBeLessThanOrEqual(Math.max(10, size));
        await scheduler.schedule(Promise.resolve(order.push(index)));
        held -= size;
        window.leave(size);
      });
      await scheduler.waitFor(Promise.all(all));
      expect(order).toEqual([...sizes.keys()]);
    },
  );
  await fc.assert(property, { seed: 9, numRuns: 50 });
});
