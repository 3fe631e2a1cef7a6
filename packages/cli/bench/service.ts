// Scores the same recordings with `batch`, through `serve` and, on request, through a Redis queue. All on loopback.
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { Agent, request } from "node:http";
import { type AddressInfo, createServer } from "node:net";
import { availableParallelism, cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "@webgop/core/errors";
import { average, maximum, quantile } from "@webgop/core/math/numeric";
import { Command } from "commander";
import { readCorpus } from "../src/corpus/read.ts";
import { addExamples, integer, modelOption, threadsOption } from "../src/options/common.ts";
import { type Child, cpuMs, launch, residentMiB, SteadyCost, stop, waitToSay, webgop } from "./processes.ts";

const BOUNDARY = "webgop-benchmark-5c1d0e7b9a";
const REQUEST_TIMEOUT_MS = 120_000;
const HEALTH_EVERY_MS = 250;
const PER_SECOND_OF_A_MILLION_A_DAY = 1e6 / 86_400;

interface Flags {
  model: string;
  threads?: number;
  requests: number;
  clients: number;
  queue?: boolean;
}

interface Row {
  id: string;
  audio: string;
  text: string;
}

const show = (name: string, value: string): void => console.log(`  ${name.padEnd(34)}${value}`);
const ms = (value: number): string => `${value.toFixed(value < 10 ? 2 : 1)} ms`;
const percentile = (values: number[], rank: number): number => quantile(Float64Array.from(values).sort(), rank / 100);
const rate = (each: number): string => `${(1000 / each).toFixed(1)} a second`;

/** Follows a batch's output, a line an utterance, to its end. Gives the bytes. */
async function follow(batch: Child, count: number, advance: (done: number) => void): Promise<number> {
  const errors = batch.stderr.toArray();
  let [done, bytes] = [0, 0];
  for await (const chunk of batch.stdout) {
    bytes += chunk.length;
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) done++;
    advance(done);
  }
  if (done !== count) throw new Error(`batch gave ${done} of ${count} lines: ${(await errors).join("")}`);
  return bytes;
}

async function measureBatch(manifest: string, count: number, engine: string[]): Promise<number> {
  const batch = webgop("batch", manifest, ...engine);
  const cost = new SteadyCost(count, () => ({ cpu: cpuMs(batch) }));
  const bytes = await follow(batch, count, (done) => cost.advance(done));
  console.log("batch");
  show("throughput", rate(cost.of("ms")));
  show("CPU a recording", ms(cost.of("cpu")));
  show("result", `${(bytes / count / 1000).toFixed(1)} kB`);
  return cost.of("ms");
}

function formOf({ audio, text }: Row): Buffer {
  const part = (name: string): string => `--${BOUNDARY}\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n`;
  const head = Buffer.from(`${part("text")}${text}\r\n${part("audio")}`);
  return Buffer.concat([head, readFileSync(audio), Buffer.from(`\r\n--${BOUNDARY}--\r\n`)]);
}

async function measureService(rows: Row[], clients: number, engine: string[], batchMs: number): Promise<boolean> {
  const server = webgop("serve", "--port", "0", ...engine);
  const port = Number((await waitToSay(server, /127\.0\.0\.1:(\d+)\//))[1]);
  const agent = new Agent({ keepAlive: true });
  /** The status, which is 0 for a connection that failed, and the milliseconds taken. */
  function call(path: string, body?: Buffer): Promise<[number, number]> {
    const started = performance.now();
    const headers = body ? { "content-type": `multipart/form-data; boundary=${BOUNDARY}` } : {};
    const method = body ? "POST" : "GET";
    return new Promise((resolve) => {
      const end = (status = 0): void => resolve([status, performance.now() - started]);
      const outgoing = request({ host: "127.0.0.1", port, path, method, headers, agent, timeout: REQUEST_TIMEOUT_MS });
      outgoing.on("response", (answer) =>
        answer.resume().on("close", () => end(answer.complete ? answer.statusCode : 0)),
      );
      outgoing.on("timeout", () => outgoing.destroy()).on("error", () => end());
      outgoing.end(body);
    });
  }

  const cost = new SteadyCost(rows.length, () => ({
    all: cpuMs(server),
    loop: cpuMs(server, "main"),
    clients: cpuMs(process),
  }));
  const statuses: Record<number, number> = {};
  const [latencies, health]: number[][] = [[], []];
  const memory = Array.from({ length: 10 }, (): number[] => []);
  const waiting = rows.values();
  async function client(): Promise<void> {
    for (const row of waiting) {
      const [status, taken] = await call("/v1/score", formOf(row));
      statuses[status] = (statuses[status] ?? 0) + 1;
      if (latencies.length % 5 === 0)
        memory[Math.floor((10 * latencies.length) / rows.length)].push(residentMiB(server));
      cost.advance(latencies.push(taken));
    }
  }
  async function probe(): Promise<void> {
    for (; latencies.length < rows.length; await sleep(HEALTH_EVERY_MS)) health.push((await call("/healthz"))[1]);
  }
  await Promise.all([probe(), ...Array.from({ length: clients }, client)]);
  const alone: number[] = [];
  for (const row of rows.slice(0, 50)) alone.push((await call("/v1/score", formOf(row)))[1]);
  const audio = Number(
    /^webgop_audio_seconds_total (.*)/m.exec(await (await fetch(`http://127.0.0.1:${port}/metrics`)).text())?.[1],
  );
  agent.destroy();
  await stop(server);

  const share = batchMs / cost.of("ms");
  const faults = Object.entries(statuses).filter(([status]) => status === "0" || Number(status) >= 500);
  const tenths = memory.map((samples) => percentile(samples, 50));
  const spread = (values: number[]): string =>
    `median ${ms(percentile(values, 50))}, 99th percentile ${ms(percentile(values, 99))}`;
  console.log(`serve, ${clients} clients`);
  show("throughput", `${rate(cost.of("ms"))}, ${(100 * share).toFixed(0)}% of batch's (wanted: 70%)`);
  show("statuses (0: no answer)", JSON.stringify(statuses));
  show("5xx or no answer", String(faults.reduce((total, [, count]) => total + count, 0)));
  show("CPU a request", `${ms(cost.of("all"))}, of which ${ms(cost.of("loop"))} on the event loop`);
  show("CPU a request, in the clients", ms(cost.of("clients")));
  show("latency", spread(latencies));
  show("latency of one client alone", spread(alone));
  show("latency of /healthz meanwhile", spread(health));
  show("memory by tenth of the run, MiB", tenths.map(Math.round).join(" "));
  show(
    "growth after the third tenth",
    `${(100 * (tenths[9] / tenths[2] - 1)).toFixed(1)}%, peak ${Math.round(maximum(memory.flat()))} MiB`,
  );
  show("audio a request", `${(audio / (rows.length + alone.length)).toFixed(2)} s`);
  show("a million a day keeps busy", `${((cost.of("all") / 1000) * PER_SECOND_OF_A_MILLION_A_DAY).toFixed(2)} cores`);
  show("the event loop is full at", rate(cost.of("loop")));
  return share >= 0.7 && faults.length === 0;
}

async function measureQueue(
  manifest: string,
  count: number,
  engine: string[],
  model: string,
  folder: string,
): Promise<void> {
  const listener = createServer().listen(0, "127.0.0.1");
  await once(listener, "listening");
  const port = String((listener.address() as AddressInfo).port);
  await once(listener.close(), "close");
  const redis = launch("redis-server", [
    "--bind",
    "127.0.0.1",
    "--port",
    port,
    "--dir",
    folder,
    "--save",
    "",
    "--appendonly",
    "yes",
  ]);
  await waitToSay(redis, /Ready to accept/);
  const queue = ["--queue", `redis://127.0.0.1:${port}`];
  const worker = webgop("worker", ...queue, ...engine);
  await waitToSay(worker, /Taking jobs/);
  const batch = webgop("batch", manifest, "--model", model, ...queue);
  const cost = new SteadyCost(count, () => ({
    worker: cpuMs(worker),
    batch: cpuMs(batch, "main"),
    redis: cpuMs(redis, "main"),
  }));
  let memory = 0;
  await follow(batch, count, (done) => {
    cost.advance(done);
    memory = Math.max(memory, residentMiB(redis));
  });
  await stop(worker);
  await stop(redis);
  console.log("batch --queue, one worker, append-only file on");
  show("throughput", rate(cost.of("ms")));
  show("CPU a recording, worker", ms(cost.of("worker")));
  show("CPU a recording, batch's loop", `${ms(cost.of("batch"))}: full at ${rate(cost.of("batch"))}`);
  show("CPU a recording, Redis's loop", `${ms(cost.of("redis"))}: full at ${rate(cost.of("redis"))}`);
  show("Redis's peak memory", `${Math.round(memory)} MiB`);
}

async function run(
  corpus: string,
  { model, threads = availableParallelism(), requests, clients, queue }: Flags,
): Promise<void> {
  const files = (await readCorpus(corpus, {})).flatMap((item) =>
    "source" in item && "path" in item.source && item.start === undefined
      ? [{ audio: item.source.path, text: item.text }]
      : [],
  );
  if (files.length === 0) throw new Error(`${corpus} has no utterance that is a whole file.`);
  // A short run takes its files from all over the corpus.
  const step = Math.max(1, files.length / requests);
  const rows = Array.from(
    { length: requests },
    (_, i): Row => ({ id: `u${i}`, ...files[Math.floor(i * step) % files.length] }),
  );
  const folder = mkdtempSync(join(tmpdir(), "webgop-bench-"));
  try {
    const manifest = join(folder, "corpus.jsonl");
    writeFileSync(manifest, rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
    const bytes = average(rows.map(({ audio }) => statSync(audio).size));
    console.log(
      `${cpus()[0].model}, ${availableParallelism()} cores, load ${loadavg()[0].toFixed(1)}, Node ${process.version}`,
    );
    console.log(
      `${requests} recordings of ${(bytes / 1000).toFixed(0)} kB, model ${model}, WebAssembly, ${threads} threads`,
    );
    const engine = ["--model", model, "--backend", "wasm", "--threads", String(threads)];
    const batchMs = await measureBatch(manifest, requests, engine);
    if (!(await measureService(rows, clients, engine, batchMs))) process.exitCode = 1;
    if (queue) await measureQueue(manifest, requests, engine, model, folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const command = new Command("npx tsx packages/cli/bench/service.ts")
  .description("Compares the service with batch, on Linux. Exits with 1 below 70% of its throughput, or on a 5xx.")
  .argument("<corpus>", "any input of batch; it is repeated to make up the count")
  .addOption(modelOption())
  .addOption(threadsOption())
  .option("--requests <n>", "recordings to score each way", integer(400), 10_000)
  .option("--clients <n>", "concurrent clients", integer(1, 256), 32)
  .option("--queue", "measure a Redis queue too; needs redis-server")
  .showHelpAfterError()
  .action(run);
await addExamples(command, `${command.name()} speechocean762/train --queue`)
  .parseAsync()
  .catch((error: unknown) => {
    console.error(messageOf(error));
    process.exit(1);
  });
