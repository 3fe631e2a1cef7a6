// The HTTP layer, in front of a scorer that the test controls.
import { once } from "node:events";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { WebgopError } from "@webgop/core/errors";
import { failure } from "@webgop/core/result/result";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { schemaFaults } from "../../../../test/schema.ts";
import { sampleResult } from "../../../core/test/formats/sample-result.ts";
import { loadModel } from "../../src/models/store.ts";
import { checkHost, isLoopback, readToken } from "../../src/service/access.ts";
import { Service } from "../../src/service/server.ts";
import { readSite } from "../../src/service/site.ts";
import { until } from "../daemon.ts";
import { CLIP_TEXT, clip, scratchFolder } from "../webgop.ts";
import { begin, encode, form, get, metric, post, send, writeThenRead } from "./client.ts";

const MIB = 2 ** 20;
const model = await loadModel("gmm");
const valid = await encode(form());

/** With `hold`, each job waits for the test to call its `finish`. */
async function open({ limits, access, site = new Map(), hold = false, score } = {}) {
  const calls = [];
  const logged = [];
  const record = (job, signal) =>
    new Promise((resolve) => {
      const finish = () => resolve({ ...sampleResult(), id: job.id });
      calls.push({ job, signal, finish });
      if (!hold) finish();
    });
  const service = new Service({
    model,
    site,
    scoring: { ask: (job, { signal }) => (score ?? record)(job, signal) },
    defaults: { strictness: "normal", features: false },
    limits: { uploadBytes: MIB, uploadSeconds: 120, audioSeconds: 60, queueLength: 8, queueBytes: 4 * MIB, ...limits },
    access: { origins: [], hosts: [], ...access },
    log: (...entry) => logged.push(entry),
  });
  const port = await service.listen("127.0.0.1", 0);
  onTestFinished(() => {
    for (const { finish } of calls) finish();
    return service.drain();
  });
  const reaches = (name, value) => until(async () => expect(await metric(port, `webgop_queue_${name}`)).toBe(value));
  return { service, port, calls, logged, reaches };
}

function expectFailure(answer, status, code, message = /./) {
  expect({ status: answer.status, code: answer.json().error?.code }).toEqual({ status, code });
  expect(answer.json().error.message).toMatch(message);
  expect(schemaFaults(answer.json())).toEqual([]);
}

describe("a request's fields", () => {
  test("become a job that holds the upload and names no place", async () => {
    const { port, calls } = await open();
    const body = form({
      audio: undefined,
      methods: "witt, kaldi",
      features: "true",
      timeLimit: "60",
      speaker: "José",
      id: "",
      model: "gmm",
    });
    body.append("audio", new Blob([clip()]), "../../naïve take.wav");
    expect((await post(port, body, {}, "/v1/score?strictness=strict")).json().id).toBe("naïve take");
    expect(calls[0].job).toEqual({
      id: "naïve take",
      name: "naïve take.wav",
      speaker: "José",
      text: CLIP_TEXT,
      bytes: new Uint8Array(clip()),
      maxSeconds: 60,
      options: { methods: ["witt", "kaldi"], strictness: "strict", features: true, timeLimit: 60 },
    });
  });

  test("take the text as a file in any encoding", async () => {
    const { port, calls } = await open();
    const files = [
      Buffer.from("\ufeffcafé\r\n"),
      Buffer.from("\ufeffcafé\n", "utf16le"),
      Buffer.from("café", "latin1"),
    ];
    for (const text of files) await post(port, { text });
    expect(calls.map(({ job }) => job.text)).toEqual(["café", "café", "café"]);
  });

  test.each([
    [{ audio: undefined }, "", "bad-request", /"audio" is missing/],
    [{ text: undefined }, "", "bad-request", /"text" is missing/],
    [{ lexicon: "words.txt" }, "", "bad-request", /no field "lexicon"/],
    [{ source: '{"command":"true"}' }, "", "bad-request", /no field "source"/],
    [{}, "?out=results.json", "bad-request", /no field "out"/],
    [{ audio: undefined }, "?audio=take.wav", "bad-request", /Upload the recording itself/],
    [{}, "?text=again", "bad-request", /twice/],
    [{ id: "x".repeat(2000) }, "", "bad-request", /longer than/],
    [{ model: "./models/gmm" }, "", "unknown-model", /"gmm" only/],
    [{ methods: "magic" }, "", "usage", /no method "magic"/],
    [{ methods: "witt,," }, "", "usage", /empty name/],
    [{ strictness: "harsh" }, "", "usage", /lenient, normal, strict/],
    [{ features: "constructor" }, "", "usage", /true or false/],
    [{ timeLimit: "soon" }, "", "usage", /seconds from 1 to 1800/],
    [{ format: "xml" }, "", "usage", /no format "xml"/],
  ])("are checked before anything is scored: %#", async (fields, query, code, message) => {
    const { port, calls } = await open();
    expectFailure(await post(port, fields, {}, `/v1/score${query}`), 400, code, message);
    expect(calls).toEqual([]);
  });

  test("come in a form, by POST", async () => {
    const { port } = await open();
    for (const type of ["application/json", "audio/wav", "application/x-www-form-urlencoded", "nonsense"]) {
      expectFailure(await send(port, "{}", { "content-type": type }), 415, "bad-request");
    }
    expectFailure(await send(port, "", {}), 415, "bad-request");
    expectFailure(
      await send(port, valid.bytes, { "content-type": "multipart/form-data" }),
      400,
      "bad-request",
      /boundary/,
    );
    expectFailure(await get(port, "/v1/score"), 405, "bad-request");
    expectFailure(await get(port, "/%zz"), 400, "bad-request");
    expectFailure(await send(port, "x", {}, "/v2/score"), 404, "bad-request");
    expect(await writeThenRead(port, "not HTTP\r\n\r\n")).toMatch(/^HTTP\/1.1 400 .*"bad-request"/s);
  });

  test("a damaged form is always answered, and one cut short is never scored", async () => {
    const { port, calls, reaches } = await open();
    const { bytes, headers } = await encode(form({ audio: Buffer.from("RIFF and so on"), id: "u1" }));
    const type = { "content-type": headers["content-type"] };
    for (let length = 0; length < bytes.length - "--\r\n".length; length += 3) {
      expectFailure(await send(port, bytes.subarray(0, length), type), 400, "bad-request");
    }
    expect(calls).toEqual([]);
    const place = fc.nat(bytes.length);
    const filler = fc.constantFrom("", "\r\n", "--", '"', ";", "\0", "\r\n\r\n");
    const property = fc.asyncProperty(place, place, filler, async (from, to, text) => {
      const damaged = Buffer.concat([bytes.subarray(0, from), Buffer.from(text), bytes.subarray(to)]);
      expect([200, 400, 422]).toContain((await send(port, damaged, type)).status);
    });
    await fc.assert(property, { seed: 9, numRuns: 300 });
    await reaches("bytes", 0);
  });
});

describe("limits", () => {
  test("a body that is declared too large is refused before it is sent", async () => {
    const { port } = await open();
    const headers = { ...valid.headers, "content-length": MIB + 1, expect: "100-continue" };
    const { outgoing, answer } = begin(port, "/v1/score", headers);
    outgoing.on("continue", () => outgoing.destroy(new Error("The body was asked for.")));
    expectFailure(await answer, 413, "file-too-large", /1 MiB/);

    const wanted = begin(port, "/v1/score", { ...valid.headers, expect: "100-continue" });
    wanted.outgoing.on("continue", () => wanted.outgoing.end(valid.bytes));
    expect((await wanted.answer).status).toBe(200);
  });

  test("one of no declared length is refused as it passes the limit", async () => {
    const { port, reaches } = await open();
    const { outgoing, answer } = begin(port, "/v1/score", { "content-type": valid.headers["content-type"] });
    outgoing.write(Buffer.concat([valid.bytes.subarray(0, 1000), Buffer.alloc(MIB)]));
    expectFailure(await answer, 413, "file-too-large");
    await reaches("bytes", 0);
  });

  test("a client that reads only after writing all of a large body still gets its 413", async () => {
    const { port } = await open();
    const head = `POST /v1/score HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Length: ${32 * MIB}\r\n\r\n`;
    expect(await writeThenRead(port, head, Buffer.alloc(32 * MIB))).toMatch(/^HTTP\/1.1 413 .*file-too-large/s);
  });

  test("a full queue answers 429 before the body, stays healthy, and recovers", async () => {
    const { port, calls, reaches } = await open({ hold: true, limits: { queueLength: 2 } });
    const slow = begin(port, "/v1/score", { ...valid.headers, expect: "100-continue" });
    await once(slow.outgoing, "continue");
    const answers = [post(port), post(port)];
    await reaches("requests", 2);
    const refused = await begin(port, "/v1/score", valid.headers).answer;
    expectFailure(refused, 429, "busy");
    expect(refused.headers["retry-after"]).toBe("1");
    slow.outgoing.end(valid.bytes);
    expectFailure(await slow.answer, 429, "busy");
    expect((await get(port, "/healthz")).json()).toMatchObject({ status: "ok", model: "gmm" });
    for (const { finish } of calls) finish();
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([200, 200]);
    await reaches("requests", 0);
  });

  test("waiting bodies are bounded in bytes", async () => {
    const { port, reaches } = await open({ hold: true, limits: { queueBytes: 2 * MIB } });
    const large = await encode(form({ audio: Buffer.alloc(0.8 * MIB) }));
    for (let count = 0; count < 2; count++) void send(port, large.bytes, large.headers);
    await reaches("requests", 2);
    expectFailure(await begin(port, "/v1/score", large.headers).answer, 429, "busy", /room/);
    expectFailure(
      await send(port, large.bytes, { "content-type": large.headers["content-type"] }),
      429,
      "busy",
      /room/,
    );
  });

  test("uploads that stall take no place, and those that break off leave nothing", async () => {
    const { port, reaches, logged } = await open({ limits: { queueLength: 1 } });
    const stalled = Array.from({ length: 8 }, () =>
      begin(port, "/v1/score", { ...valid.headers, "content-length": MIB }),
    );
    for (const { outgoing } of stalled) outgoing.write(valid.bytes.subarray(0, 1000));
    await until(async () => expect(await metric(port, "webgop_queue_bytes")).toBeGreaterThan(8000));
    expect((await post(port)).status).toBe(200);
    for (const { outgoing } of stalled) outgoing.destroy();
    await reaches("bytes", 0);
    expect(logged.filter(([{ status }]) => status >= 500)).toEqual([]);
  });

  test("an upload that takes too long gets 408", async () => {
    const { port, reaches } = await open({ limits: { uploadSeconds: 1 } });
    const { outgoing, answer } = begin(port, "/v1/score", valid.headers);
    outgoing.write(valid.bytes.subarray(0, 1000));
    expectFailure(await answer, 408, "bad-request", /too slowly/);
    await reaches("bytes", 0);
  });

  test("the scorer is told when a client has gone", async () => {
    const { port, calls, reaches } = await open({ hold: true });
    const { outgoing } = begin(port, "/v1/score", valid.headers);
    outgoing.end(valid.bytes);
    await reaches("requests", 1);
    expect(calls[0].signal.aborted).toBe(false);
    outgoing.destroy();
    await until(() => expect(calls[0].signal.aborted).toBe(true));
  });
});

describe("access", () => {
  test("a token guards scoring and metrics, before the body is read", async () => {
    const { port } = await open({ access: { token: "s3cret" } });
    for (const authorization of ["", "Bearer", "Bearer s3cre", "Bearer s3crets", "Basic s3cret", "s3cret"]) {
      const answer = await begin(port, "/v1/score", { ...valid.headers, authorization }).answer;
      expectFailure(answer, 401, "unauthorized");
      expect(answer.headers["www-authenticate"]).toBe("Bearer");
    }
    expectFailure(await get(port, "/metrics"), 401, "unauthorized");
    expect((await post(port, {}, { authorization: "bearer s3cret" })).status).toBe(200);
    expect((await get(port, "/metrics", { authorization: "Bearer s3cret" })).status).toBe(200);
    expect((await get(port, "/healthz")).status).toBe(200);
    expect((await get(port, "/openapi.json")).json().paths["/v1/score"].post.security).toEqual([{ token: [] }]);
    expect([readToken({}), readToken({ WEBGOP_TOKEN: "abc\n" })]).toEqual([undefined, "abc"]);
    expect(() => readToken({ WEBGOP_TOKEN: "" })).toThrow(/not empty/);
  });

  test("another site's form is not scored", async () => {
    const { port, calls } = await open();
    const foreign = [
      { origin: "https://other.example" },
      { origin: "null" },
      { origin: `http://127.0.0.1:${port + 1}` },
      { "sec-fetch-site": "same-site" },
    ];
    for (const headers of foreign) expectFailure(await post(port, {}, headers), 403, "unauthorized", /--allow-origin/);
    const preflight = await get(
      port,
      "/v1/score",
      { ...foreign[0], "access-control-request-method": "POST" },
      "OPTIONS",
    );
    expect(preflight.headers).not.toHaveProperty("access-control-allow-origin");
    expect(calls).toEqual([]);
    const proxied = { origin: "https://speech.example", "sec-fetch-site": "same-origin" };
    for (const own of [{ origin: `http://127.0.0.1:${port}` }, proxied])
      expect((await post(port, {}, own)).status).toBe(200);
  });

  test("an allowed origin can read results and errors", async () => {
    const origin = "https://app.example";
    const { port } = await open({ access: { origins: [origin], token: "t" } });
    const asking = {
      origin,
      "access-control-request-method": "POST",
      "access-control-request-headers": "authorization",
    };
    const answers = [
      await get(port, "/v1/score", asking, "OPTIONS"),
      await post(port, {}, { origin, authorization: "Bearer t", "sec-fetch-site": "cross-site" }),
      await post(port, {}, { origin }),
      await post(port, {}, { origin: `${origin}.org`, authorization: "Bearer t" }),
    ];
    expect(answers.map(({ status, headers }) => [status, headers["access-control-allow-origin"]])).toEqual([
      [204, origin],
      [200, origin],
      [401, origin],
      [403, undefined],
    ]);
  });

  test("a name that was not allowed is refused, since it may have been rebound", async () => {
    const { port } = await open({ access: { hosts: ["speech.example"] } });
    for (const host of ["other.example", "localhost.other.example:80", "127.0.0.1.other.example", "notlocalhost"]) {
      expectFailure(await get(port, "/healthz", { host }), 403, "unauthorized", /--allow-host/);
      expectFailure(await post(port, {}, { host, origin: `http://${host}` }), 403, "unauthorized");
    }
    for (const host of [`localhost:${port}`, "app.localhost", `[::1]:${port}`, "Speech.Example.:443"]) {
      expect((await get(port, "/healthz", { host })).status).toBe(200);
    }
    expect(() => checkHost({ host: "other.example" }, { origins: [] })).not.toThrow();
    expect(["127.0.0.2", "::1", "0.0.0.0", "::"].map(isLoopback)).toEqual([true, true, false, false]);
  });
});

describe("operation", () => {
  test("no client's text reaches a metric, a header or the log", async () => {
    const { port, logged } = await open();
    const answers = [
      await post(port, { id: "private\r\nx-private: 1", text: "private" }, {}, "/v1/score?speaker=private"),
      await post(port, { private: "1" }),
      await get(port, "/private"),
      await get(port, "/private", {}, "DELETE"),
    ];
    const { text } = await get(port, "/metrics");
    expect(JSON.stringify([text, logged, answers.map(({ headers }) => headers)])).not.toContain("private");
    expect(text.match(/^webgop_(requests_total|audio|score_duration_seconds_count).*/gm)).toEqual([
      'webgop_requests_total{route="/v1/score",status="200",code=""} 1',
      'webgop_requests_total{route="/v1/score",status="400",code="bad-request"} 1',
      'webgop_requests_total{route="/*",status="404",code="bad-request"} 1',
      'webgop_requests_total{route="other",status="404",code="bad-request"} 1',
      "webgop_score_duration_seconds_count 1",
      `webgop_audio_seconds_total ${sampleResult().duration}`,
    ]);
  });

  test("a fault's cause goes to the log only, and a scorer that is dead ends the service", async () => {
    const outcomes = [failure("u", new Error("in /srv/app"))];
    const dead = new WebgopError("backend-unavailable", "No thread will start.");
    const { port, logged, service } = await open({ score: async () => outcomes.pop() ?? Promise.reject(dead) });
    expectFailure(await post(port), 500, "internal", /^[^/]*$/);
    expect(logged[0][1]).toBe("in /srv/app");
    expectFailure(await post(port), 503, "backend-unavailable");
    await expect(service.broken).rejects.toBe(dead);
  });

  test("draining finishes what has begun, and waits for no idle connection", async () => {
    const { port, calls, reaches, service } = await open({ hold: true });
    const idle = connect(port, "127.0.0.1");
    const waiting = post(port, {}, { connection: "keep-alive" });
    const uploading = begin(port, "/v1/score", { ...valid.headers, expect: "100-continue" });
    await Promise.all([reaches("requests", 1), once(uploading.outgoing, "continue")]);
    const drained = service.drain();
    await once(idle.resume(), "close");
    uploading.outgoing.end(valid.bytes);
    await until(() => expect(calls).toHaveLength(2));
    for (const { finish } of calls) finish();
    expect(await waiting).toMatchObject({ status: 200, headers: { connection: "close" } });
    expect((await uploading.answer).status).toBe(200);
    await drained;
  });
});

describe("the site", () => {
  const folder = scratchFolder();
  const script = "console.log(1);\n".repeat(200);
  mkdirSync(join(folder, "site/assets"), { recursive: true });
  const files = {
    "outside.txt": "outside",
    "site/.env": "outside",
    "site/index.html": "<p>page",
    "site/assets/app-Ab12Cd34.js": script,
    "site/a b.webmanifest": "{}",
  };
  for (const [path, text] of Object.entries(files)) writeFileSync(join(folder, path), text);
  symlinkSync(join(folder, "outside.txt"), join(folder, "site/link.txt"));
  const openSite = async () => (await open({ site: await readSite(join(folder, "site")) })).port;

  test("is isolated, typed, compressed and cached", async () => {
    const port = await openSite();
    const page = await get(port, "/?from=link");
    expect(page).toMatchObject({ status: 200, text: "<p>page" });
    expect(page.headers).toMatchObject({
      "content-type": "text/html; charset=utf-8",
      "cache-control": "no-cache",
      "cross-origin-opener-policy": "same-origin",
      "cross-origin-embedder-policy": "require-corp",
    });
    expect(await get(port, "/", { "if-none-match": page.headers.etag })).toMatchObject({ status: 304, text: "" });
    expect((await get(port, "/", {}, "HEAD")).headers["content-length"]).toBe("7");
    expect((await get(port, "/a%20b.webmanifest")).headers["content-type"]).toMatch("application/manifest+json");
    const encodings = [
      ["gzip, deflate, br", "br", brotliDecompressSync],
      ["gzip, br;q=0", "gzip", gunzipSync],
      ["identity", undefined, (bytes) => bytes],
    ];
    for (const [accepted, encoding, decode] of encodings) {
      const { headers, bytes } = await get(port, "/assets/app-Ab12Cd34.js", { "accept-encoding": accepted });
      expect([headers["content-encoding"], decode(bytes).toString()]).toEqual([encoding, script]);
      expect(headers).toMatchObject({ "content-type": "text/javascript; charset=utf-8", vary: "Accept-Encoding" });
      expect(headers["cache-control"]).toContain("immutable");
    }
  });

  test("gives nothing from outside its folder", async () => {
    const port = await openSite();
    const paths = ["/../outside.txt", "/%2e%2e/outside.txt", "/assets/..%2f..%2foutside.txt", "/..\\outside.txt"];
    for (const path of [...paths, "/link.txt", "/.env", "/assets/", "/index.html%00", `/${folder}/outside.txt`]) {
      expectFailure(await get(port, path), 404, "bad-request");
    }
  });
});
