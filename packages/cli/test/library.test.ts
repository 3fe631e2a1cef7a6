import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import * as library from "../dist/library.js";
import { CLIP_TEXT, clip, SAMPLE, SAMPLE_TEXT, start, webgop } from "./webgop.ts";

const { createScorer, WebgopError } = library;
let scorer;
beforeAll(async () => {
  scorer = await createScorer({ model: "gmm", backend: "wasm", threads: 2 });
});
afterAll(() => scorer.close());

async function codeOf(promise) {
  const error = await promise.then(expect.unreachable, (reason) => reason);
  expect(error).toBeInstanceOf(WebgopError);
  return error.code;
}

test("it exports two names", () => {
  expect(Object.keys(library).sort()).toEqual(["WebgopError", "createScorer"]);
});

test("every kind of audio gives the command's result, in calls that overlap", async () => {
  const bytes = readFileSync(SAMPLE);
  const samples = Float32Array.from(
    { length: (bytes.length - 44) / 2 },
    (_, i) => bytes.readInt16LE(44 + 2 * i) / 32768,
  );
  const inside = Buffer.concat([Buffer.from("odd"), bytes]).subarray(3);
  const kinds = [
    SAMPLE,
    pathToFileURL(SAMPLE),
    inside,
    new Uint8Array(bytes).buffer,
    new Blob([bytes]),
    { samples, sampleRate: 16000 },
  ];
  const failing = codeOf(scorer.score("missing.wav", SAMPLE_TEXT));
  const results = await Promise.all(kinds.map((audio) => scorer.score(audio, SAMPLE_TEXT, { id: "weather" })));
  const expected = (await webgop(["score", SAMPLE, SAMPLE_TEXT, "--model", "gmm", "--json"])).stdout.trim();
  expect(results.map((result) => JSON.stringify(result))).toEqual(kinds.map(() => expected));
  expect(await failing).toBe("file-not-found");
});

test.each([
  [null, "hi"],
  [7, "hi"],
  ["", "hi"],
  [new Float32Array(9), "hi"],
  [{ samples: new Int16Array(9), sampleRate: 16000 }, "hi"],
  [{ samples: new Float32Array(9) }, "hi"],
  [new URL("data:,x"), "hi"],
  [SAMPLE, undefined],
  [SAMPLE, "hi", null],
  [SAMPLE, "hi", { method: "all" }],
  [SAMPLE, "hi", { methods: "kaldi" }],
  [SAMPLE, "hi", { methods: ["magic"] }],
  [SAMPLE, "hi", { strictness: "harsh" }],
  [SAMPLE, "hi", { signal: new AbortController() }],
  [SAMPLE, "hi", { onProgress: true }],
])("wrong arguments reject with `usage`: case %#", async (...args) => {
  expect(await codeOf(scorer.score(...args))).toBe("usage");
});

test.each([
  ["gmm", "usage"],
  [{ threads: 0 }, "usage"],
  [{ backend: "cuda" }, "usage"],
  [{ lexicon: [3] }, "usage"],
  [{ model: "huge" }, "unknown-model"],
  [{ model: "gmm", lexicon: "missing.txt" }, "file-not-found"],
])("createScorer(%j) rejects with %s", async (options, code) => {
  expect(await codeOf(createScorer(options))).toBe(code);
});

test("bad input rejects by name", async () => {
  expect(await codeOf(scorer.score({ samples: new Float32Array(16000), sampleRate: 16000 }, "hi"))).toBe("no-speech");
  expect(await codeOf(scorer.score(clip(), ""))).toBe("empty-text");
});

test("scoreMany keeps order, gives a bad item a failure, and counts up to 1", async () => {
  const good = (variant) => ({ audio: clip(variant), text: CLIP_TEXT, id: `u${variant}` });
  const items = [good(0), { audio: "missing.wav", text: "hi" }, null, { ...good(1), text: 7 }, good(2)];
  const shares = [];
  const outcomes = await scorer.scoreMany(items, { methods: ["witt"], onProgress: (share) => shares.push(share) });
  expect(outcomes.map(({ id, error }) => [id, error?.code])).toEqual([
    ["u0", undefined],
    ["missing", "file-not-found"],
    ["audio", "usage"],
    ["u1", "usage"],
    ["u2", undefined],
  ]);
  expect(outcomes[4]).toEqual(await scorer.score(clip(2), CLIP_TEXT, { id: "u2", methods: ["witt"] }));
  expect(shares).toEqual([0.2, 0.4, 0.6, 0.8, 1]);
  expect(await scorer.scoreMany([])).toEqual([]);
  expect(await codeOf(scorer.scoreMany("take.wav"))).toBe("usage");
});

test("a signal, or a callback that throws, ends its own call and no other", async () => {
  const reason = new Error("enough");
  const wish = new AbortController();
  const item = { audio: clip(), text: CLIP_TEXT };
  const calls = [
    createScorer({ signal: AbortSignal.abort(reason) }),
    scorer.score(clip(), CLIP_TEXT, { signal: AbortSignal.abort(reason) }),
    scorer.score(clip(), CLIP_TEXT, { signal: wish.signal }),
    scorer.scoreMany(Array(500).fill(item), { signal: wish.signal }),
    scorer.score(clip(), CLIP_TEXT, {
      onProgress() {
        throw reason;
      },
    }),
    scorer.score(clip(), CLIP_TEXT),
  ];
  wish.abort(reason);
  const settled = await Promise.allSettled(calls);
  expect(settled.pop().value.text).toBe(CLIP_TEXT);
  for (const one of settled) expect(one.reason).toBe(reason);
});

test("the calling thread runs no kernel", async () => {
  const script = `import { createScorer } from ${JSON.stringify(new URL("../dist/library.js", import.meta.url))};
    delete globalThis.WebAssembly;
    const scorer = await createScorer({ model: "gmm", backend: "wasm" });
    console.log((await scorer.score(${JSON.stringify(SAMPLE)}, "${SAMPLE_TEXT}")).scores.completeness);`;
  const run = await start(process.execPath, ["--input-type=module", "--eval", script]).done;
  expect(run).toMatchObject({ status: 0, stdout: "100\n", stderr: "" });
});

test("close lets earlier calls finish and refuses later ones", async () => {
  const own = await createScorer({ model: "gmm", lexicon: { text: "nice N IY1 S" } });
  const earlier = own.score(clip(), CLIP_TEXT);
  await Promise.all([own.close(), own.close()]);
  expect((await earlier).words.find(({ text }) => text === "nice").phones.map(({ phone }) => phone)).toContain("IY");
  expect(await codeOf(own.score(clip(), CLIP_TEXT))).toBe("usage");
});

test.for(["wasm", "webgpu"])("the process exits without close, on %s", async (backend, context) => {
  const script = `import { createScorer } from ${JSON.stringify(new URL("../dist/library.js", import.meta.url))};
    const scorer = await createScorer({ model: "gmm", backend: "${backend}", threads: 2 });
    console.log((await scorer.score(await new Response(process.stdin).blob(), "${CLIP_TEXT}")).backend);`;
  const { child, done } = start(process.execPath, ["--input-type=module", "--eval", script], { input: clip() });
  context.onTestFinished(() => child.kill());
  const run = await done;
  if (!process.env.CI && run.stderr.includes("backend-unavailable")) context.skip();
  expect(run).toMatchObject({ status: 0, stdout: `${backend}\n` });
});
