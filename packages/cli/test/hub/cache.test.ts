import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir, hostname } from "node:os";
import { dirname, join, resolve } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { toyEncoder } from "../../../core/test/encoder/toy-encoder.ts";
import { cachedFile, hubCache } from "../../src/hub/cache.ts";
import { removeCached, stateOf } from "../../src/hub/inventory.ts";
import { proxyFor } from "../../src/hub/network.ts";
import { obtainEncoder } from "../../src/hub/obtain.ts";
import { lockOf, withLock } from "../../src/io/lock.ts";
import { scratchFolder } from "../webgop.ts";
import { hubVariables, mockHub } from "./mock-hub.ts";

const { spec, file, payload } = toyEncoder();
const scratch = scratchFolder();
let hub;
let home;
let told;

beforeEach(async () => {
  hub = await mockHub(file);
  home = mkdtempSync(join(scratch, "home-"));
  told = [];
  for (const [name, value] of Object.entries(hubVariables(home, hub.url))) vi.stubEnv(name, value);
});
afterEach(() => vi.unstubAllEnvs());

const obtain = (access = {}, wanted = spec) =>
  obtainEncoder(wanted, access, (download) => download({ tell: (message) => told.push(message) }));

async function expectPayload(access, wanted) {
  const { bytes, sha256, path } = await obtain(access, wanted);
  expect([sha256, payload.equals(bytes)]).toEqual([spec.sha256, true]);
  return path;
}

function write(path, bytes) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, bytes);
  return path;
}

const flipped = (bytes, at) => Buffer.from(bytes).fill(bytes.at(at) ^ 1, bytes.length + at, bytes.length + at + 1);

test.each([
  [{}, join(homedir(), ".cache/huggingface/hub")],
  [{ XDG_CACHE_HOME: "/x", HF_HOME: "" }, "/x/huggingface/hub"],
  [{ XDG_CACHE_HOME: "/x", HF_HOME: "~/hf" }, join(homedir(), "hf/hub")],
  [{ HF_HOME: "/h", HUGGINGFACE_HUB_CACHE: "/old" }, "/old"],
  [{ HF_HOME: "/h", HUGGINGFACE_HUB_CACHE: "/old", HF_HUB_CACHE: "/c" }, "/c"],
])("the cache with %j", (variables, folder) => {
  expect(hubCache(variables)).toBe(resolve(folder));
});

test("downloads once, into a versioned safetensors file, and removing it leaves nothing", async () => {
  const path = await expectPayload({}, { ...spec, sha256: undefined });
  expect(readdirSync(dirname(path))).toEqual(["model.safetensors"]);
  expect(readdirSync(join(home, "hub/models--toy--whisper"))).toEqual(["blobs", "refs", "snapshots", "webgop"]);
  const bytes = readFileSync(path);
  const { repository, revision, sha256 } = spec;
  const header = JSON.parse(bytes.toString("utf8", 8, 8 + bytes.readUInt32LE(0)));
  expect(header.__metadata__).toEqual({ webgop: "1", repository, revision, sha256 });

  hub.requests.length = 0;
  await expectPayload();
  // Fewer layers are read from the same file.
  const shallow = { ...spec, layers: [1] };
  const { sha256: its } = await obtain({ encoderDir: path }, { ...shallow, sha256: undefined });
  expect((await obtain({}, { ...shallow, sha256: its })).path).toBe(path);
  expect(hub.requests).toEqual([]);

  expect(await removeCached(path, () => {})).toBe(bytes.length);
  expect(readdirSync(join(home, "hub"))).toEqual([]);
});

test.each([
  ["a changed bit", (bytes) => flipped(bytes, -5), /checksum differs/],
  ["a cut", (bytes) => bytes.subarray(0, -1), /cut short/],
  ["zeros", (bytes) => Buffer.alloc(bytes.length), /damaged header/],
])("%s in the cache is noticed, and mended if the network may be used", async (_, damage, fault) => {
  const path = await expectPayload();
  const good = readFileSync(path);
  for (const wanted of [spec, { ...spec, sha256: undefined }]) {
    writeFileSync(path, damage(good));
    expect(await stateOf(spec, {})).toMatchObject({ state: "damaged", fault: expect.stringMatching(fault) });
    await expect(obtain({ offline: true }, wanted)).rejects.toThrow(fault);
    await expectPayload({}, wanted);
    expect(readFileSync(path).equals(good)).toBe(true);
  }
  expect(told.join()).toMatch(fault);
});

test("a later release's file is refused, not replaced", async () => {
  const path = await expectPayload();
  writeFileSync(path, readFileSync(path, "latin1").replace('"webgop":"1"', '"webgop":"2"'), "latin1");
  await expect(obtain()).rejects.toMatchObject({ code: "unsupported-model" });
});

test("reads a whole file that Hugging Face's tools cached, at any commit, and never removes it", async () => {
  const repository = join(home, "hub/models--toy--whisper");
  write(join(repository, "snapshots", spec.revision, "model.safetensors"), "half a download");
  const link = join(repository, "snapshots", "b".repeat(40), "model.safetensors");
  mkdirSync(dirname(link));
  symlinkSync(write(join(repository, "blobs/1234"), file), link);
  expect(await expectPayload()).toBe(link);
  expect(hub.requests).toEqual([]);
  await removeCached(write(cachedFile(spec), "ours"), () => {});
  expect(readdirSync(repository)).toEqual(["blobs", "snapshots"]);
  expect(await expectPayload()).toBe(link);
});

test("offline, the error's own instructions work", async () => {
  vi.stubEnv("HF_HUB_OFFLINE", "1");
  const { code, message } = await obtain().catch((error) => error);
  expect(code).toBe("encoder-unavailable");
  const [url, place] = message.match(/(?<=^ {2}).*/gm);
  expect(url).toBe(`https://huggingface.co/toy/whisper/resolve/${spec.revision}/model.safetensors`);
  write(place, file);
  await expectPayload();
  expect(hub.requests).toEqual([]);
});

test("a named folder is the only place tried", async () => {
  const encoderDir = join(home, "mine");
  await expect(obtain({ encoderDir })).rejects.toThrow(/There is no .*mine.model.safetensors.*\n {2}https:/);
  write(join(encoderDir, "model.safetensors"), flipped(file, -300_000));
  await expect(obtain({ encoderDir })).rejects.toMatchObject({ code: "damaged-model" });
  write(join(encoderDir, "model.safetensors"), file);
  vi.stubEnv("WEBGOP_ENCODER_DIR", encoderDir);
  await expectPayload();
  expect([hub.requests, existsSync(join(home, "hub"))]).toEqual([[], false]);
});

test("a mirror's password goes to the mirror alone, and into no message", async () => {
  const cdn = await mockHub(file.subarray(0, 99));
  hub.cdn = cdn.url;
  vi.stubEnv("HF_ENDPOINT", `${hub.url.replace("//", "//me:se%40cret@")}/under/`);
  const { message } = await obtain().catch((error) => error);
  expect(hub.requests[0]).toMatchObject({
    url: expect.stringMatching(/^\/under\/toy\/whisper/),
    headers: { authorization: `Basic ${btoa("me:se@cret")}` },
  });
  expect(cdn.requests[0].headers).not.toHaveProperty("authorization");
  expect(message).toMatch(/cut short/);
  expect(message + told).not.toContain("cret");
  vi.stubEnv("HF_ENDPOINT", "mirror");
  await expect(obtain()).rejects.toThrow(/HF_ENDPOINT is not an http/);
});

test("a proxy is chosen for each address", () => {
  vi.stubEnv("HTTPS_PROXY", "proxy.test:3128");
  vi.stubEnv("NO_PROXY", "near.test,.inside.test");
  const urls = ["https://far.test", "http://far.test", "https://near.test", "https://a.inside.test"];
  expect(urls.map((url) => proxyFor(url)?.href)).toEqual(["http://proxy.test:3128/", undefined, undefined, undefined]);
  vi.stubEnv("HTTPS_PROXY", "socks5://proxy.test");
  expect(() => proxyFor(urls[0])).toThrow(/not an http/);
});

test("an HTTP mirror is asked through the proxy with no tunnel", async () => {
  const proxy = await mockHub(file);
  vi.stubEnv("http_proxy", proxy.url);
  await expectPayload();
  expect(hub.requests).toEqual([]);
  expect(proxy.requests.at(-1).url).toBe(`${hub.url}/blob`);
});

test("several at once download it once", async () => {
  await Promise.all([1, 2, 3].map(() => expectPayload()));
  expect(hub.sent).toBe(8 + file.readUInt32LE(0) + payload.length);
});

test("a lock is taken from a dead process at once, and from another machine once it stands still", async () => {
  const path = join(home, "file");
  const onWait = vi.fn();
  writeFileSync(lockOf(path), `${hostname()}\n${spawnSync(process.execPath, ["--version"]).pid}\n`);
  await withLock(path, async () => expect(onWait).not.toHaveBeenCalled(), onWait);
  writeFileSync(lockOf(path), "another machine\n1\n");
  expect(await withLock(path, async () => readFileSync(lockOf(path), "utf8"), onWait, 1)).toContain(process.pid);
  expect(existsSync(lockOf(path))).toBe(false);
});
