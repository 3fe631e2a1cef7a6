import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DEFAULT_MODEL } from "@webgop/core/api/scorer";
import { build as esbuild } from "esbuild";
import { build as vite } from "vite";
import { beforeAll, describe, expect, test } from "vitest";
import { background } from "../../cli/test/daemon.ts";
import { saveToyModel } from "../../cli/test/hub/toy-model.ts";
import {
  CLIP_TEXT,
  clip,
  installTarball,
  ROOT,
  SAMPLE,
  SAMPLE_TEXT,
  scratchFolder,
  webgop,
} from "../../cli/test/webgop.ts";
import { toyEncoder } from "../../core/test/encoder/toy-encoder.ts";
import { noChromium, useBrowser } from "./browser.ts";
import { marks, ready, submit } from "./page.ts";
import { compressedFile } from "./recordings.ts";

const DOC = readFileSync(join(ROOT, "docs/apps/browser.md"), "utf8");
const block = (language) => new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``).exec(DOC)[1];
const POLICY = /^ {4}(script-src .*)$/m.exec(DOC)[1];
const pageWith = (policy) =>
  `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}"><script src="api.js"></script>`;

describe.skipIf(noChromium)("the installed library in Chromium (needs chromium)", () => {
  const open = useBrowser();
  const app = scratchFolder();
  const api = join(app, "api");
  let files;
  let expected;

  beforeAll(async () => {
    files = await installTarball(app);
    writeFileSync(join(app, "main.js"), block("js"));
    writeFileSync(join(app, "index.html"), block("html"));
    expected = JSON.parse((await webgop(["score", SAMPLE, SAMPLE_TEXT, "--json", "--backend", "wasm"])).stdout);

    // esbuild's defaults: one classic script, with no splitting.
    mkdirSync(api);
    const stdin = { contents: 'import * as webgop from "webgop"; window.webgop = webgop;', resolveDir: app };
    await esbuild({ stdin, bundle: true, outfile: join(api, "api.js") });
    writeFileSync(join(api, "index.html"), pageWith(POLICY));
  });

  test("the tarball holds the site, and each model file once", () => {
    expect(files).toEqual(
      expect.arrayContaining(["packages/web/dist/site/index.html", "packages/web/dist/site/sw.js"]),
    );
    expect(files.filter((path) => path.endsWith(".webgop") && !path.startsWith("models/"))).toEqual([]);
  });

  test("the installed `webgop serve` serves a page that scores", async () => {
    const server = background(join(app, "node_modules/.bin/webgop"), ["serve", "--port", "0", "--threads", "1"]);
    const [url] = await server.said(/http:\S+\//);
    const { page, faults } = await open();
    await page.goto(url);
    await submit(page, SAMPLE, SAMPLE_TEXT);
    expect(await marks(page)).toEqual(expected.words.map(({ text, verdict }) => [text, verdict]));
    expect(await ready(page)).toMatch(/works offline/);
    expect(await page.evaluate("crossOriginIsolated")).toBe(true);
    expect(faults).toEqual([]);
  });

  const BUNDLERS = {
    esbuild: (outdir) =>
      esbuild({
        absWorkingDir: app,
        entryPoints: ["main.js", "index.html"],
        bundle: true,
        splitting: true,
        format: "esm",
        loader: { ".html": "copy" },
        outdir,
      }),
    Vite: (outDir) =>
      vite({ root: app, configFile: false, logLevel: "error", build: { outDir, reportCompressedSize: false } }),
  };

  test.each(Object.keys(BUNDLERS))("the example in the docs, built by %s, scores as the command does", async (name) => {
    expect(block("js").trim().split("\n").length).toBeLessThan(20);
    const folder = join(app, `by-${name}`);
    await BUNDLERS[name](folder);
    const { site, page, faults } = await open({ folder, base: "/" });
    // Without it the page's own thread cannot be what scores.
    await page.addInitScript("delete window.WebAssembly");
    await page.goto(site.url);
    await page.fill("textarea", SAMPLE_TEXT);
    await page.setInputFiles("input", SAMPLE);
    const shown = (await page.locator("output:not(:empty)").textContent()).split(", ").map((each) => each.split(" "));
    expect(shown.map(([word]) => word)).toEqual(expected.words.map(({ text }) => text));
    for (const [i, [, score]] of shown.entries()) expect(Math.abs(score - expected.words[i].score)).toBeLessThan(1);
    const fetched = site.sent.map(({ path }) => path).join(" ");
    expect(fetched).toContain(`model-${DEFAULT_MODEL}`);
    expect(fetched).not.toMatch(/model-gmm|model-accurate|for-library|mp3|opus|flac|vorbis/);
    expect(faults).toEqual([]);
  });

  test("under the documented policy it takes every kind of input, names its errors and closes", async () => {
    const { site, page, faults } = await open({ folder: api, isolated: true });
    site.overrides.set("a/take.wav", readFileSync(SAMPLE)).set("words.dict", "weather W IY1 DH ER0\n");
    site.overrides.set("mine/model.webgop", readFileSync(join(ROOT, "models/gmm/model.webgop")));
    await page.goto(site.url);
    const opus = [...(await compressedFile(page)).buffer];
    const seen = await page.evaluate(
      async ({ text, opus }) => {
        const { createScorer, WebgopError } = window.webgop;
        const codeOf = (call) =>
          call.then(
            () => "no error",
            (error) => error instanceof WebgopError && error.code,
          );
        const scorer = await createScorer({
          model: "mine/",
          lexicon: new URL("words.dict", location.href),
          threads: 2,
        });
        const bytes = await (await fetch("a/take.wav")).arrayBuffer();
        const samples = Float32Array.from(new Int16Array(bytes, 44), (sample) => sample / 32768);
        const inputs = [
          "a/take.wav",
          new URL("a/take.wav", location.href),
          bytes,
          new Uint8Array(bytes),
          new Blob([bytes]),
        ];
        inputs.push(new Proxy({ samples, sampleRate: 16000 }, {}));
        const errors = await Promise.all([
          codeOf(scorer.score("missing.wav", text)),
          codeOf(scorer.score(new Blob(["not audio"]), text)),
          codeOf(scorer.score(bytes, "?!")),
          codeOf(scorer.score(bytes, text, { method: "all" })),
          codeOf(scorer.score(() => {}, text)),
          codeOf(createScorer({ backend: "cuda" })),
          codeOf(createScorer({ model: "huge" })),
          codeOf(createScorer({ model: "gmm", backend: "webgpu" })),
        ]);
        const recorded = await scorer.score(new Blob([new Uint8Array(opus)]), "The weather was very nice");
        const calls = inputs.map((input) => scorer.score(input, text));
        await scorer.close();
        return { results: await Promise.all(calls), recorded, errors, closed: await codeOf(scorer.score(bytes, text)) };
      },
      { text: SAMPLE_TEXT, opus },
    );
    const [first] = seen.results;
    expect(first).toMatchObject({ id: "take", model: "gmm" });
    expect(first.words[1].phones.map(({ phone }) => phone).slice(0, 2)).toEqual(["W", "IY"]);
    expect(seen.results.map(({ words }) => words)).toEqual(Array(6).fill(first.words));
    expect(seen.recorded.scores.completeness).toBe(100);
    expect(seen.errors).toEqual([
      "file-not-found",
      "undecodable-audio",
      "empty-text",
      "usage",
      "usage",
      "usage",
      "unknown-model",
      "backend-unavailable",
    ]);
    expect(seen.closed).toBe("usage");
    await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
    expect(faults).toEqual([]);
  });

  test("compute threads are the page's own workers, not nested ones, which Chromium may fail to end", async () => {
    const { site, page, faults } = await open({ folder: api, isolated: true });
    site.overrides.set("take.wav", readFileSync(SAMPLE));
    await page.goto(site.url);
    const seen = await page.evaluate(async (text) => {
      const [started, ended] = [[], new Set()];
      window.Worker = class extends Worker {
        constructor(...args) {
          started.push(super(...args));
        }
        terminate() {
          ended.add(this);
          super.terminate();
        }
      };
      const scorer = await window.webgop.createScorer({ backend: "wasm", threads: 2 });
      // A thread starts once there has been enough work to repay it.
      for (let call = 0; call < 100 && started.length < 2; call++) await scorer.score("take.wav", text);
      await scorer.close();
      return { started: started.length, ended: ended.size };
    }, SAMPLE_TEXT);
    expect(seen).toEqual({ started: 2, ended: 2 });
    await expect.poll(() => page.workers().length, { timeout: 60_000 }).toBe(0);
    expect(faults).toEqual([]);
  });

  test("a model's encoder comes from a folder of the app's, with progress, and then from the browser's cache", async () => {
    const { spec, file, payload } = toyEncoder();
    await saveToyModel(spec, join(api, "toy"));
    const { site, page, faults } = await open({ folder: api });
    site.overrides.set("encoder/model.safetensors", file).set("take.wav", clip());
    await page.goto(site.url);
    const seen = await page.evaluate(async (text) => {
      const { createScorer } = window.webgop;
      const refusals = [
        await createScorer({ model: "accurate", offline: true }).catch(({ message }) => message),
        await createScorer({ model: "toy", encoderDir: "elsewhere" }).catch(({ message }) => message),
      ];
      const progress = [];
      const onDownload = (now) => progress.push(now);
      await (await createScorer({ model: "toy", encoderDir: "encoder/", onDownload })).close();
      const scorer = await createScorer({ model: "toy", offline: true });
      return { refusals, progress, result: await scorer.score("take.wav", text) };
    }, CLIP_TEXT);
    expect(seen.refusals).toEqual([
      expect.stringMatching(/encoder of openai\/whisper.*offline/),
      expect.stringMatching(/^elsewhere\/model\.safetensors .*404/),
    ]);
    expect(seen.progress.at(-1)).toEqual({ loaded: payload.length, total: payload.length });
    const flags = ["--json", "--model", join(api, "toy"), "--encoder-dir", join(app, "toy.safetensors")];
    writeFileSync(flags.at(-1), file);
    const { words } = JSON.parse((await webgop(["score", "-", CLIP_TEXT, ...flags], { input: clip() })).stdout);
    const gops = (all) => all.flatMap(({ phones }) => phones.map(({ gop }) => gop.kaldi));
    expect(gops(seen.result.words)).toEqual(gops(words).map((gop) => expect.closeTo(gop, 2)));
    expect(faults).toEqual([]);
  });

  test("a policy that forbids the worker gives an error with the cure", async () => {
    const { site, page } = await open({ folder: api });
    for (const policy of ["script-src 'self'", "script-src 'self'; worker-src blob:", "script-src 'self' blob:"]) {
      site.overrides.set("index.html", pageWith(policy));
      await page.goto(site.url);
      const error = await page.evaluate(() =>
        window.webgop.createScorer({ model: "gmm" }).catch(({ code, message }) => ({ code, message })),
      );
      expect(error.message, policy).toMatch(/Content-Security-Policy must allow/);
    }
  });
});
