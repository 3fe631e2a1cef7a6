import { createHash } from "node:crypto";
import { downloadPayload, HUB, hubUrl } from "@webgop/core/hub/download";
import { RemoteFile } from "@webgop/core/hub/remote-file";
import { expect, onTestFinished, test, vi } from "vitest";
import { toyEncoder } from "../../../core/test/encoder/toy-encoder.ts";
import { withConnection } from "../../src/hub/network.ts";
import { hubVariables, mockHub } from "./mock-hub.ts";

// Sorted by name, layer 10 comes before layer 2, so the file is not read in order.
const { spec, file, payload } = toyEncoder({ width: 16, depth: 11 });
const headerEnd = 8 + file.readUInt32LE(0);
const MIDDLE = file.length - 100_000;

function storeOf(start = Buffer.alloc(0)) {
  const store = {
    kept: start,
    restore: async (bytes) => store.kept.copy(bytes),
    keep: async (bytes, length) => void Object.assign(store, { kept: Buffer.from(bytes.subarray(0, length)) }),
    discard: async () => void Object.assign(store, { kept: Buffer.alloc(0) }),
  };
  return store;
}

async function expectPayload(hub, host = {}, wanted = spec) {
  const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");
  const all = { fetch, sha256, store: storeOf(), retrySeconds: 0.001, ...host };
  const got = await downloadPayload(wanted, hubUrl(spec, `${hub.url}/`), all);
  expect([got.sha256, payload.equals(got.bytes)]).toEqual([spec.sha256, true]);
}

const refusal = (code, message) => ({ code, message: expect.stringMatching(message) });

test("fetches the header and the needed tensors, and not a byte more", async () => {
  const hub = await mockHub(file);
  const progress = [];
  await expectPayload(hub, { onProgress: (...now) => progress.push(now) });
  expect(hub.sent).toBe(headerEnd + payload.length);
  expect(hub.requests[0].url).toBe(`/toy/whisper/resolve/${spec.revision}/model.safetensors`);
  expect([progress[0], progress.at(-1)]).toEqual([0, payload.length].map((loaded) => [loaded, payload.length]));
});

test.each([{ ignoresRange: true }, { longest: 30_001 }, { longest: 30_001, hidesRange: true }])(
  "copes with a server of %j, with no retry",
  async (settings) => {
    const seen = new Set();
    const host = { onSkip: () => seen.add("skip"), onRetry: (cause) => seen.add(cause) };
    await expectPayload(await mockHub(file, settings), host);
    expect([...seen]).toEqual(settings.ignoresRange ? ["skip"] : []);
  },
);

test.each([{}, { ignoresRange: true }, { stalls: true }])("goes on after a break: %j", async (settings) => {
  const hub = await mockHub(file, { limit: MIDDLE, ...settings });
  const causes = [];
  const host = {
    // Only a stall that the server has really begun is waited out quickly.
    get stallSeconds() {
      return hub.stalls && hub.stalled && causes.length === 0 ? 0.05 : 60;
    },
    onRetry(cause) {
      causes.push(cause);
      hub.limit = Infinity;
    },
  };
  hub.onLimit = () => Object.assign(hub, { stalled: true });
  const store = storeOf();
  const sha256 = () => spec.sha256;
  const { bytes } = await downloadPayload(
    spec,
    hubUrl(spec, hub.url),
    Object.assign(host, { fetch, store, sha256, retrySeconds: 0.001 }),
  );
  expect(payload.equals(bytes)).toBe(true);
  expect(causes).toEqual([settings.stalls ? "nothing arrived for 0.05 s" : expect.any(String)]);
});

test("tries a busy server again, but not for ever, and keeps what arrived", async () => {
  const statuses = [429, 503, 408];
  const busy = await mockHub(file, { answer: (_, reply) => statuses.length && reply.writeHead(statuses.pop()).end() });
  await expectPayload(busy);

  const store = storeOf();
  const hub = await mockHub(file, { limit: MIDDLE });
  await expect(expectPayload(hub, { store })).rejects.toMatchObject(
    refusal("encoder-unavailable", /cannot be fetched/),
  );
  const had = store.kept.length;
  expect(had).toBeGreaterThan(0);
  Object.assign(hub, { limit: Infinity, sent: 0 });
  await expectPayload(hub, { store });
  expect(hub.sent).toBe(headerEnd + payload.length - had);
});

test("a damaged start is fetched again, and so is any start when there is no checksum to show it", async () => {
  const hub = await mockHub(file);
  await expectPayload(hub, { store: storeOf(Buffer.alloc(999)) });
  await expectPayload(hub, { store: storeOf(Buffer.alloc(payload.length)) });
  await expectPayload(hub, { store: storeOf(Buffer.alloc(999)) }, { ...spec, sha256: undefined });
});

test("other weights are refused, and none of them is kept", async () => {
  const other = Buffer.from(file);
  other[MIDDLE] ^= 1;
  const store = storeOf();
  await expect(expectPayload(await mockHub(other), { store })).rejects.toMatchObject(
    refusal("damaged-model", /SHA-256/),
  );
  expect(store.kept).toHaveLength(0);
});

test.each([
  [404, {}, /answered 404/],
  [401, {}, /answered 401/],
  [200, { "content-type": "text/html" }, /a web page/],
  [206, { "content-range": "bytes 50-57/100" }, /another part/],
])("an answer of %i %j is final", async (status, headers, message) => {
  const hub = await mockHub(file, { answer: (_, response) => response.writeHead(status, headers).end("12345678") });
  await expect(expectPayload(hub)).rejects.toMatchObject(refusal("encoder-unavailable", message));
  expect(hub.requests).toHaveLength(1);
});

test.each([{}, { ignoresRange: true }])("a mirror's file that is cut short is named so: %j", async (settings) => {
  const hub = await mockHub(file.subarray(0, MIDDLE), settings);
  await expect(expectPayload(hub)).rejects.toMatchObject(refusal("damaged-model", /cut short/));
});

test("a cancel ends a stalled read, and a store's failure is not retried", async () => {
  const control = new AbortController();
  const hub = await mockHub(file, { limit: MIDDLE, stalls: true, onLimit: () => control.abort("cancelled") });
  await expect(expectPayload(hub, { signal: control.signal, stallSeconds: 1000 })).rejects.toBe("cancelled");

  let tries = 0;
  const store = { ...storeOf(), keep: () => Promise.reject(new Error(`full ${++tries}`)) };
  await expect(expectPayload(await mockHub(file), { store })).rejects.toThrow("full 1");
});

test.each([
  [{ ratelimit: '"resolvers";r=0;t=241' }, 241],
  [{ ratelimit: '"api";r=5;t=290, "resolvers";r=0;t=17', "retry-after": "3" }, 17],
  [{ "retry-after": "86400" }, 310],
  [{}, 65],
])("a limit with %j is waited out for %i s, and said", async (headers, seconds) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const answers = [new Response("", { status: 429, headers }), new Response(Uint8Array.of(7), { status: 206 })];
  const connection = { fetch: vi.fn(async () => answers.shift()), onLimit: vi.fn() };
  const byte = new Uint8Array(1);
  const reading = new RemoteFile("file", connection).fill(byte, 0);
  await vi.advanceTimersByTimeAsync(1000 * seconds - 1);
  expect([connection.fetch.mock.calls.length, connection.onLimit.mock.calls]).toEqual([1, [[seconds]]]);
  await vi.advanceTimersByTimeAsync(1);
  await reading;
  expect(byte[0]).toBe(7);
});

test("HF_TOKEN goes to the Hub alone, and is dropped once refused", async () => {
  for (const [name, value] of Object.entries({ ...hubVariables("", undefined), HF_TOKEN: "hf_x" }))
    vi.stubEnv(name, value);
  const sent = [];
  vi.stubGlobal("fetch", async (url, { headers }) => {
    sent.push(headers.authorization);
    return new Response("", { status: url.endsWith("expired") && headers.authorization ? 401 : 200 });
  });
  onTestFinished(() => vi.unstubAllEnvs().unstubAllGlobals());
  await withConnection(async (connection) => {
    for (const url of ["https://mirror.test/a", `${HUB}.test/a`, `${HUB}/a`, `${HUB}/expired`, `${HUB}/a`]) {
      expect((await connection.fetch(url, { headers: {} })).status).toBe(200);
    }
  });
  expect(sent).toEqual([undefined, undefined, "Bearer hf_x", "Bearer hf_x", undefined, undefined]);
});
