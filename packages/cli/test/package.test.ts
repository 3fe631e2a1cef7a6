import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { noEncoder } from "./real-encoder.ts";
import { installTarball, ROOT, SAMPLE_TEXT, scratchFolder, start } from "./webgop.ts";

const app = scratchFolder();
const installed = join(app, "node_modules/webgop");
const sample = join(installed, "samples/weather.wav");
const inApp = (program, ...args) => start(program, args, { cwd: app }).done;
const webgop = (...args) => inApp(join(app, "node_modules/.bin/webgop"), ...args);
let files;

beforeAll(async () => {
  files = await installTarball(app);
  expect(existsSync(join(app, "node_modules/webgpu"))).toBe(false);
});

test("the tarball holds what users need, and no source or test", () => {
  expect(files).toEqual(
    expect.arrayContaining(["LICENSE", "NOTICE", "schema/result.schema.json", "models/gmm/model.webgop"]),
  );
  expect(files.filter((path) => /(?<!\.d)\.ts$|node_modules|\/test\/|\.safetensors$/.test(path))).toEqual([]);
  const licences = readFileSync(join(installed, "packages/cli/dist/LICENSES.txt"), "utf8");
  expect(licences).toMatch(/^commander [\d.]+ \(MIT\)\n\n\(The MIT License\)/m);
});

test("the command scores with the offline models, on WebAssembly when Dawn is missing", async () => {
  expect(readdirSync(join(installed, "models"))).toEqual([
    "accurate",
    "compact",
    "gmm",
    "mandarin",
    "mandarin-compact",
  ]);
  for (const model of ["compact", "gmm"]) {
    const { stdout } = await webgop("score", sample, SAMPLE_TEXT, "--json", "--model", model);
    expect(JSON.parse(stdout)).toMatchObject({ model, backend: "wasm" });
  }
  const { status, stderr } = await webgop("score", sample, SAMPLE_TEXT, "--model", "gmm", "--backend", "webgpu");
  expect(status).toBe(1);
  expect(stderr).toMatch(/^webgop: backend-unavailable: .*--backend wasm/);
});

test.skipIf(noEncoder)("the command scores with accurate, from the cache (needs the encoder)", async () => {
  const { stdout, stderr } = await webgop("score", sample, SAMPLE_TEXT, "--json", "--model", "accurate", "--offline");
  expect([stderr, JSON.parse(stdout)]).toMatchObject(["", { model: "accurate", scores: { completeness: 100 } }]);
});

test("the library's example in the docs runs, with the default model", async () => {
  const [, example] = /```js\n([\s\S]*?)```/.exec(readFileSync(join(ROOT, "docs/apps/README.md"), "utf8"));
  writeFileSync(join(app, "example.js"), example);
  const run = await inApp(process.execPath, "example.js");
  expect(run).toMatchObject({ status: 0, stderr: "" });
  expect(run.stdout).toMatch(/^weather \d/m);
});

test("the types stand alone, and catch mistakes", async () => {
  const source = `import { createScorer, type ErrorCode, type Result, WebgopError } from "webgop";
    const scorer = await createScorer({ backend: "wasm" });
    const result: Result = await scorer.score(new Uint8Array(), "hi", { methods: "all" });
    export const ipa: string = result.words[0].phones[0].ipa;
    export const code: ErrorCode = new WebgopError("usage", "").code;
    // @ts-expect-error
    await createScorer({ backend: "cuda" });
    // @ts-expect-error
    result.scores.charm;`;
  writeFileSync(join(app, "typed.ts"), source);
  const flags = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "typed.ts"];
  const run = await inApp(process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"), ...flags);
  expect(run).toMatchObject({ status: 0, stdout: "" });
});
