import { existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { toyEncoder } from "../../../core/test/encoder/toy-encoder.ts";
import { cachedFile } from "../../src/hub/cache.ts";
import { partLength } from "../../src/hub/part-file.ts";
import { createScorer } from "../../src/library.ts";
import { daemon, until } from "../daemon.ts";
import { BIN, CLIP_TEXT, jsonLines, scratchFolder, start, webgop, writeCorpus } from "../webgop.ts";
import { certificateFor, hubVariables, mockHub, mockProxy } from "./mock-hub.ts";
import { saveToyModel } from "./toy-model.ts";

const { spec, file, payload } = toyEncoder();
const ONCE = 8 + file.readUInt32LE(0) + payload.length;
const scratch = scratchFolder();
const model = join(scratch, "toy");
const { manifest } = writeCorpus(scratch, 24);
const audio = join(scratch, "u0.wav");
const score = (flags = [], env = {}) =>
  webgop(["score", audio, CLIP_TEXT, "--model", model, "--json", ...flags], { env });
const listed = async () => JSON.parse((await webgop(["models", "--json", model])).stdout).models[0];
let hub;
let home;

beforeAll(() => saveToyModel(spec, model));
beforeEach(async () => {
  hub = await mockHub(file);
  home = mkdtempSync(join(scratch, "home-"));
  for (const [name, value] of Object.entries(hubVariables(home, hub.url))) vi.stubEnv(name, value);
});
afterEach(() => vi.unstubAllEnvs());

test("batch downloads once for its threads, and score and the library then agree with it offline", async () => {
  const batch = ["batch", manifest, "--model", model, "--threads", "2", "--backend", "wasm"];
  const { status, stdout, stderr } = await webgop(batch);
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/^Downloading the encoder of toy\/whisper \(0\.9 MB\) from 127\.0\.0\.1:\d+\.$/m);
  expect(stderr).toMatch(/2 threads/);
  const [{ words }] = jsonLines(stdout);

  const alone = await score(["--offline"]);
  expect([alone.stderr, JSON.parse(alone.stdout).words]).toEqual(["", words]);
  const scorer = await createScorer({ model, backend: "wasm", threads: 1, offline: true });
  expect((await scorer.score(audio, CLIP_TEXT)).words).toEqual(words);
  await scorer.close();
  expect(hub.sent).toBe(ONCE);
});

test("the library tells its caller of a download, or refuses to make one", async () => {
  await expect(createScorer({ model, offline: true })).rejects.toMatchObject({ code: "encoder-unavailable" });
  await expect(createScorer({ model, encoderDir: home })).rejects.toThrow(/There is no/);
  const onDownload = vi.fn();
  await (await createScorer({ model, backend: "wasm", threads: 1, onDownload })).close();
  expect(onDownload).toHaveBeenLastCalledWith({ loaded: payload.length, total: payload.length });
});

test("a killed download is taken over by the process that waited, which goes on where it stopped", async () => {
  Object.assign(hub, { limit: file.length - 300_000, stalls: true });
  const first = daemon(["models", "download", model], { env: { HF_HUB_DOWNLOAD_TIMEOUT: "1000" } });
  await until(() => expect(partLength(cachedFile(spec), spec)).toBeGreaterThan(0));
  const second = daemon(["models", "download", model]);
  await second.said(/Another process is downloading/);
  expect(await listed()).toMatchObject({ state: "partial", encoder: { bytes: payload.length } });
  Object.assign(hub, { limit: Infinity, sent: 0 });
  await first.stop("SIGKILL");
  expect(await second.done).toMatchObject({ status: 0, stderr: expect.stringMatching(/going on from 0\.\d MB/) });
  expect(hub.sent).toBeLessThan(ONCE - 250_000);
});

test.runIf(process.platform === "linux")("a disk that fills up is named, and no half file is placed", async () => {
  const limited = ["-c", 'ulimit -f 600; exec "$@"', "sh", process.execPath, BIN, "models", "download", model];
  const { status, stderr } = await start("bash", limited).done;
  expect(status).toBe(1);
  expect(stderr).toMatch(/unwritable-file: .*model\.safetensors cannot be written.*HF_HOME moves the cache/);
  expect(existsSync(cachedFile(spec))).toBe(false);
  expect((await webgop(["models", "download", model])).stderr).toMatch(/going on from 0\.6 MB[\s\S]*is ready/);
});

test("models copies an encoder for a machine with no network, replaces no other file, and removes", async () => {
  const to = join(home, "copy");
  expect(await webgop(["models", "download", model, "--to", to])).toMatchObject({ status: 0, stdout: "" });
  expect((await webgop(["models"])).stdout).toMatch(
    /^compact \(default\) +\d\.\d MB +none +ready$[\s\S]*^Also cached/m,
  );
  expect((await webgop(["models", "remove", "--all"])).stderr).toMatch(/^Removed 0\.9 MB/);
  expect(await listed()).toMatchObject({ state: "missing" });
  expect(await score(["--encoder-dir", to])).toMatchObject({ status: 0, stderr: "" });
  expect(hub.sent).toBe(ONCE);

  writeFileSync(join(to, "model.safetensors"), "someone's model");
  expect(await webgop(["models", "download", model, "--to", to])).toMatchObject({ status: 2 });
  expect(readFileSync(join(to, "model.safetensors"), "utf8")).toBe("someone's model");
});

test("with no network, the error says how to get the file", async () => {
  hub.answer = (request) => request.socket.destroy();
  const { status, stdout, stderr } = await score();
  expect([status, JSON.parse(stdout).error.code]).toEqual([1, "encoder-unavailable"]);
  expect(stderr).toContain(`\n  https://huggingface.co/toy/whisper/resolve/${spec.revision}/model.safetensors\n`);
  expect(stderr).toContain(`\n  ${cachedFile(spec)}\n`);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("HTTPS goes through a proxy with a password, and so does the redirect", async () => {
  const tls = await certificateFor("hub.test", "cdn.test");
  const secure = await mockHub(file, { tls, cdn: "https://cdn.test" });
  const proxy = await mockProxy(secure.port);
  const NODE_EXTRA_CA_CERTS = join(home, "certificate.pem");
  writeFileSync(NODE_EXTRA_CA_CERTS, tls.cert);
  const env = { HF_ENDPOINT: "https://hub.test", HTTPS_PROXY: `http://me:secret@${proxy.host}`, NODE_EXTRA_CA_CERTS };
  const { status, stderr } = await score([], env);
  expect(status, stderr).toBe(0);
  expect(stderr.split("\n")[0]).toContain(`from hub.test through the proxy ${proxy.host}.`);
  expect(new Set(proxy.tunnels.map(({ to }) => to))).toEqual(new Set(["hub.test:443", "cdn.test:443"]));
  expect(proxy.tunnels[0].authorization).toBe(`Basic ${btoa("me:secret")}`);
});

test("a mistake in the command is told before any download", async () => {
  const runs = await Promise.all([
    webgop(["score", "missing.wav", "Hello", "--model", model]),
    webgop(["batch", "missing.csv", "--model", model]),
  ]);
  expect(runs.map(({ stderr }) => stderr)).toEqual(Array(2).fill(expect.stringContaining("file-not-found")));
  expect(hub.requests).toEqual([]);
});
