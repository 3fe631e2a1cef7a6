// The built command, with a real model.
import { once } from "node:events";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import SwaggerParser from "@apidevtools/swagger-parser";
import { FORMATS, renderOne } from "@webgop/core/formats/output";
import { beforeAll, expect, test } from "vitest";
import { schemaFaults } from "../../../../test/schema.ts";
import { noAdapter } from "../../../kernels/test/webgpu-adapter.ts";
import { daemon, until } from "../daemon.ts";
import { CLIP_TEXT, clip, jsonLines, ROOT, SAMPLE, scratchFolder, webgop, writeCorpus } from "../webgop.ts";
import { begin, encode, form, get, metric, post } from "./client.ts";

const folder = scratchFolder();
const ENGINE = ["--model", "gmm", "--backend", "wasm", "--threads", "1"];

async function serve(args = [], options = {}) {
  const server = daemon(["serve", "--port", "0", ...ENGINE, ...args], options);
  return { ...server, port: Number((await server.said(/http:\/\/127\.0\.0\.1:(\d+)\//))[1]) };
}

let port;
beforeAll(async () => {
  ({ port } = await serve(["--max-duration", "4"]));
});

test("concurrent requests each get what batch gives, whatever they are merged with", async () => {
  const { rows, manifest } = writeCorpus(folder, 12);
  const options = ["--methods", "kaldi,witt", "--strictness", "strict", "--features"];
  const expected = jsonLines((await webgop(["batch", manifest, ...ENGINE, ...options])).stdout);
  const fields = { methods: "kaldi,witt", strictness: "strict", features: "true" };
  const answers = await Promise.all(
    rows.map(async ({ id, speaker }, index) => {
      const other = index % 2 ? {} : { audio: Buffer.from("junk") };
      return (await Promise.all([post(port, { ...fields, id, speaker, audio: clip(index) }), post(port, other)]))[0];
    }),
  );
  expect(expected).toHaveLength(12);
  expect(answers.map((answer) => answer.json())).toEqual(expected);
});

test("/v1/choose takes many texts, and gives what the command gives", async () => {
  const texts = ["The water is very cold", CLIP_TEXT];
  const expected = await webgop(["choose", "-", ...texts, "--json", ...ENGINE], { input: clip() });
  const body = form({ text: texts[0], id: "audio" });
  expect((await post(port, body, {}, "/v1/choose")).json().error.message).toMatch(/from 2 to 100 texts/);
  body.append("text", texts[1]);
  const answer = await post(port, body, {}, "/v1/choose");
  expect(answer.text).toBe(expected.stdout);
  expect(answer.json().choices[1].probability).toBeGreaterThan(0.99);
});

test("every format is the command line's", async () => {
  writeFileSync(join(folder, "clip.wav"), clip());
  const result = JSON.parse((await webgop(["score", join(folder, "clip.wav"), CLIP_TEXT, "--json", ...ENGINE])).stdout);
  for (const format of Object.values(FORMATS)) {
    const { text, headers } = await post(port, { format: format.name });
    expect([headers["content-type"], text]).toEqual([format.contentType, renderOne(format, result)]);
  }
});

test.each([
  [{ audio: new Uint8Array() }, 422, "undecodable-audio"],
  [{ audio: SAMPLE }, 422, "undecodable-audio"],
  [{ audio: clip().fill(0, 44), format: "textgrid" }, 422, "no-speech"],
  [{ audio: readFileSync(SAMPLE) }, 413, "audio-too-long"],
  [{ text: "" }, 422, "empty-text"],
  [{ text: "你好" }, 422, "unsupported-text"],
  [{ text: "a ".repeat(20_000) }, 413, "text-too-long"],
])("bad input gets the contract's failure: %#", async (fields, status, code) => {
  const answer = await post(port, { ...fields, id: "u1" });
  expect([answer.status, answer.json()]).toMatchObject([status, { id: "u1", error: { code } }]);
  expect(schemaFaults(answer.json())).toEqual([]);
});

test("the description is valid OpenAPI, and its routes exist", async () => {
  const api = (await get(port, "/openapi.json")).json();
  await SwaggerParser.validate(structuredClone(api), { resolve: { external: false } });
  expect(Object.keys(api.paths)).toEqual(["/v1/score", "/v1/choose", "/healthz", "/metrics"]);
  for (const path of ["/healthz", "/metrics"]) expect((await get(port, path)).status).toBe(200);
});

test("the web app and its model are served", async () => {
  expect((await get(port, "/")).text).toBe(readFileSync(join(ROOT, "packages/web/dist/site/index.html"), "utf8"));
  const { bytes } = await get(port, "/models/gmm/model.webgop?v=1");
  expect(bytes.equals(readFileSync(join(ROOT, "models/gmm/model.webgop")))).toBe(true);
});

test("SIGTERM answers every request that was admitted, and nothing is left on disk or in the log", async () => {
  const empty = join(folder, "empty");
  mkdirSync(empty);
  const server = await serve(["--access-log"], { cwd: empty, env: { TMPDIR: empty, WEBGOP_TOKEN: "s3cret" } });
  expect((await post(server.port)).status).toBe(401);
  const { bytes, headers } = await encode(form());
  const asking = { ...headers, authorization: "Bearer s3cret", expect: "100-continue" };
  const requests = Array.from({ length: 6 }, () => begin(server.port, "/v1/score", asking));
  await Promise.all(requests.map(({ outgoing }) => once(outgoing, "continue")));
  server.child.kill("SIGTERM");
  await server.said(/Stopping/);
  for (const { outgoing } of requests) outgoing.end(bytes);
  for (const { answer } of requests) expect((await answer).json().text).toBe(CLIP_TEXT);
  const { status, stdout, stderr } = await server.done;
  expect(status).toBe(0);
  expect(jsonLines(stdout).map((line) => line.status)).toEqual([401, 200, 200, 200, 200, 200, 200]);
  expect(stdout + stderr).not.toMatch(/s3cret|weather|clip|RIFF/);
  expect(readdirSync(empty).filter((name) => name !== "node-compile-cache")).toEqual([]);
});

test("a drain that runs out of time says so", async () => {
  const server = await serve(["--drain-timeout", "0"]);
  await once(
    begin(server.port, "/v1/score", { ...(await encode(form())).headers, expect: "100-continue" }).outgoing,
    "continue",
  );
  expect(await server.stop()).toMatchObject({ status: 1, stderr: expect.stringContaining("--drain-timeout") });
});

test.skipIf(noAdapter || process.platform !== "linux")(
  "WebGPU scores in a process of its own, which is replaced if it dies",
  async () => {
    const server = await serve(["--backend", "webgpu"]);
    const children = `/proc/${server.child.pid}/task/${server.child.pid}/children`;
    const pid = Number(readFileSync(children, "utf8"));
    expect(pid).toBeGreaterThan(1);
    process.kill(pid, "SIGSTOP");
    const answer = post(server.port);
    try {
      await until(async () => expect(await metric(server.port, "webgop_queue_requests")).toBe(1));
      expect((await get(server.port, "/healthz")).status).toBe(200);
    } finally {
      process.kill(pid, "SIGKILL");
    }
    await server.said(/crashed/);
    expect((await answer).json()).toMatchObject({ backend: "webgpu", text: CLIP_TEXT });
    expect((await server.stop()).status).toBe(0);
  },
);

test("wrong usage exits with 2 and says why", async () => {
  const cases = [
    [["--port", String(port)], {}, /port is in use/],
    [["--allow-origin", "https://app.example/page"], {}, /no path/],
    [["--methods", "magic"], {}, /no method/],
    [[], { WEBGOP_TOKEN: "" }, /WEBGOP_TOKEN/],
  ];
  for (const [args, env, message] of cases) {
    const run = await daemon(["serve", "--port", "0", ...ENGINE, ...args], { env }).done;
    expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  }
});
