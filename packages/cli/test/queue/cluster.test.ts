// The built commands, with a real model and a real Redis.
import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { loadModel, saveModel } from "../../src/models/store.ts";
import { daemon, until } from "../daemon.ts";
import { CLIP_TEXT, jsonLines, preload, SAMPLE, scratchFolder, webgop, writeCorpus, writeManifest } from "../webgop.ts";
import { freePort, noRedis, startRedis } from "./redis-server.ts";

const folder = scratchFolder();
const MODEL = ["--model", "gmm"];
const COUNT = 120;
const linesOf = (path) => (existsSync(path) ? readFileSync(path, "utf8").split("\n").length - 1 : 0);

function launch(args, options) {
  const process = daemon(args, options);
  onTestFinished(() => process.stop("SIGKILL"));
  return process;
}
const startWorker = (url, args = [], options = {}) =>
  launch(["worker", "--queue", url, ...MODEL, "--backend", "wasm", "--threads", "1", "--lease", "4", ...args], options);
const startBatch = (input, url, out, ...args) =>
  launch(["batch", input, "--queue", url, ...MODEL, "--out", out, ...args]);
const locally = async (input, ...args) =>
  (await webgop(["batch", input, ...MODEL, "--backend", "wasm", ...args])).stdout;

describe.skipIf(noRedis)("with redis-server", () => {
  let rows;
  let manifest;
  let expected;
  beforeAll(async () => {
    ({ rows } = writeCorpus(folder, COUNT - 2));
    writeFileSync(join(folder, "junk.wav"), "not audio");
    rows.splice(50, 0, ...["junk", "missing"].map((id) => ({ id, audio: `${id}.wav`, text: CLIP_TEXT })));
    manifest = writeManifest(join(folder, "corpus.jsonl"), rows);
    expected = await locally(manifest, "--threads", "1");
    expect(jsonLines(expected).map(({ id }) => id)).toEqual(rows.map(({ id }) => id));
    expect(jsonLines(expected).filter(({ error }) => error)).toHaveLength(2);
  });

  test("three workers, one killed in mid-job and Redis restarted, give exactly the local run's output", async () => {
    const redis = await startRedis(folder, { settings: ["--appendonly", "yes"] });
    const out = join(folder, "survived.jsonl");
    const batch = startBatch(manifest, redis.url, out);
    // Its scoring thread stops for good in mid-corpus, so it dies holding jobs that the batch cannot finish without.
    const stuck = preload(
      join(folder, "stuck.cjs"),
      `const { parentPort } = require("node:worker_threads");
      const post = parentPort?.postMessage.bind(parentPort);
      if (parentPort) parentPort.postMessage = (reply) => {
        if (reply.value?.some(({ id }) => id === "u40")) console.error("Stuck.");
        else post(reply);
      };`,
    );
    const victim = startWorker(redis.url, [], stuck);
    await victim.said(/Stuck/);
    await until(async () => {
      expect(linesOf(out)).toBeGreaterThan(0);
      expect((await redis.client.keys("webgop:*:lock")).length).toBeGreaterThan(1);
    });
    // The batch waits too, so that it cannot finish before Redis dies, however long the others take to start.
    batch.child.kill("SIGSTOP");
    const survivors = [startWorker(redis.url), startWorker(redis.url)];
    await Promise.all(survivors.map((worker) => worker.said(/Taking jobs/)));
    await victim.stop("SIGKILL");
    await redis.kill();
    batch.child.kill("SIGCONT");
    expect(linesOf(out)).toBeLessThan(COUNT);
    await batch.said(/connection .* is lost/);
    await redis.start();

    const { status, stderr } = await batch.done;
    expect(readFileSync(out, "utf8")).toBe(expected);
    expect([status, stderr]).toEqual([
      1,
      expect.stringContaining(`${COUNT} utterances: ${COUNT - 2} scored, 2 failed`),
    ]);
    expect(await redis.client.keys("webgop:audio:*")).toEqual([]);
    for (const worker of survivors) expect((await worker.stop()).status).toBe(0);
  });

  test("a killed batch resumes, while its old jobs are still in the queue", async () => {
    const { url } = await startRedis(folder);
    // Nothing is written to this pipe, so the first run cannot finish.
    const stuck = join(folder, "stuck.wav");
    execFileSync("mkfifo", [stuck]);
    copyFileSync(join(folder, rows[30].audio), join(folder, "copy.wav"));
    const part = writeManifest(join(folder, "part.jsonl"), rows.slice(0, 40).with(30, { ...rows[30], audio: stuck }));
    const out = join(folder, "resumed.jsonl");
    const first = startBatch(part, url, out);
    const leaving = startWorker(url);
    await until(() => expect(linesOf(out)).toBeGreaterThan(0));
    expect((await Promise.all([first.stop("SIGKILL"), leaving.stop()]))[1].status).toBe(0);
    expect(linesOf(out)).toBeLessThan(40);
    renameSync(join(folder, "copy.wav"), stuck);
    startWorker(url);
    expect((await startBatch(part, url, out, "--resume").done).status).toBe(0);
    expect(jsonLines(readFileSync(out, "utf8"))).toEqual(jsonLines(expected).slice(0, 40));
  });

  test("segments, commands and options reach a worker that is given no path", async () => {
    const { url } = await startRedis(folder);
    const data = join(folder, "kaldi");
    mkdirSync(data);
    const files = {
      "wav.scp": `file ${SAMPLE}\npiped cat "${SAMPLE}" |\n`,
      segments: "a file 0 1.5\nb piped 0 1.6\nc file 90 91\n",
      text: ["a", "b", "c"].map((id) => `${id} ${CLIP_TEXT}\n`).join(""),
      utt2spk: "a s\nb s\nc s\n",
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(data, name), text);
    const options = ["--allow-commands", "--methods", "all", "--strictness", "strict", "--format", "csv"];
    const local = await locally(data, ...options);
    expect(local).toMatch(/^a,s,.*^c,.*bad-manifest.*^b,s,/ms);
    const out = join(folder, "segments.csv");
    const batch = startBatch(data, url, out, ...options);
    startWorker(url);
    await batch.done;
    expect(readFileSync(out, "utf8")).toBe(local);
  });

  test("a worker with another model or lexicon is refused, and scores nothing", async () => {
    const { url } = await startRedis(folder);
    const other = join(folder, "other");
    await saveModel({ ...(await loadModel("gmm")), name: "other" }, other);
    writeFileSync(join(folder, "lexicon.txt"), "nice N IY S\n");
    const early = startWorker(url, ["--model", other]);
    await early.said(/Taking jobs/);
    const out = join(folder, "matched.jsonl");
    const batch = startBatch(writeManifest(join(folder, "few.jsonl"), rows.slice(0, 3)), url, out);
    await batch.said(/Refused 1 worker with model other .* Waiting for a worker/);
    await early.said(/This worker is refused/);
    const late = await startWorker(url, ["--lexicon", join(folder, "lexicon.txt")]).done;
    expect(late).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/unsupported-model: .* refused.*--lexicon/),
    });
    expect(linesOf(out)).toBe(0);
    startWorker(url);
    expect((await batch.done).status).toBe(0);
    expect(jsonLines(readFileSync(out, "utf8"))).toEqual(jsonLines(expected).slice(0, 3));
  });

  test("a password works from the URL or the environment, and is never printed", async () => {
    const { url } = await startRedis(folder, { password: "hunter/2" });
    const withPassword = (password) => url.replace("//", `//:${password}@`);
    const worker = startWorker(`${url}/3`, [], { env: { WEBGOP_REDIS_PASSWORD: "hunter/2" } });
    const one = writeManifest(join(folder, "one.jsonl"), rows.slice(0, 1));
    const runs = [
      await startBatch(one, `${withPassword("hunter%2F2")}/3`, "-").done,
      await worker.stop(),
      await startBatch(one, withPassword("hunter3"), "-").done,
      await startBatch(one, withPassword("hunter/2"), "-").done,
    ];
    expect(runs.map(({ status }) => status)).toEqual([0, 0, 1, 2]);
    expect(runs[2].stderr).toMatch(/queue-unavailable: .*WRONGPASS/);
    expect(JSON.stringify(runs)).not.toContain("hunter");
  });
});

test("a Redis that is not there is a named error, and leaves no output", async () => {
  const url = `redis://127.0.0.1:${await freePort()}`;
  const out = join(folder, "never.jsonl");
  const input = writeManifest(join(folder, "sample.jsonl"), [{ audio: SAMPLE, text: CLIP_TEXT }]);
  for (const { done } of [startBatch(input, url, out), startWorker(url)]) {
    expect(await done).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^webgop: queue-unavailable: .*ECONNREFUSED.*\n$/),
    });
  }
  expect(existsSync(out)).toBe(false);
});
