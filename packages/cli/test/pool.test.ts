import { expect, test } from "vitest";
import { noAdapter } from "../../kernels/test/webgpu-adapter.ts";
import { gpuFeeders } from "../src/scoring/gpu-feeders.ts";
import { openScoring } from "../src/scoring/open.ts";
import { openPool } from "../src/scoring/pool.ts";
import { readSetup } from "../src/scoring/setup.ts";
import { CLIP_TEXT, clip, SAMPLE } from "./webgop.ts";

test("a pool takes files and uploads together, each with its own options and faults", async () => {
  const pool = await openPool(await readSetup({ model: "gmm" }), 1, expect.unreachable);
  const upload = (id, options, bytes = clip()) => ({ id, bytes: new Uint8Array(bytes), text: CLIP_TEXT, options });
  const jobs = [
    upload("upload", {}),
    upload("witt", { methods: ["witt"] }),
    upload("magic", { methods: ["magic"] }),
    upload("junk", {}, Buffer.from("not audio at all")),
    { id: "file", source: { path: SAMPLE }, start: 0, end: 1.5, text: CLIP_TEXT, options: {} },
  ];
  const [plain, witt, magic, junk, file] = await Promise.all(jobs.map((job) => pool.score(job))).finally(pool.close);
  expect(file).toEqual({ ...plain, id: "file" });
  expect(Object.keys(witt.words[1].phones[0].gop)).toEqual(["witt"]);
  expect([magic.error.code, junk.error.code]).toEqual(["usage", "undecodable-audio"]);
  await expect(pool.score(jobs[0])).rejects.toThrow("stopped");
});

test("a job that nobody wants any more is taken back, begun or not, and its neighbours are unharmed", async () => {
  const pool = await openPool(await readSetup({ model: "gmm" }), 1, expect.unreachable);
  const job = { id: "u", bytes: new Uint8Array(clip()), text: CLIP_TEXT, options: {} };
  const wish = new AbortController();
  const [begun, beside] = [pool.score(job, wish.signal), pool.score(job)];
  await new Promise(setImmediate);
  const waiting = pool.score(job, wish.signal);
  wish.abort("gone");
  expect(await Promise.allSettled([begun, beside, waiting]).finally(pool.close)).toMatchObject([
    { reason: "gone" },
    { value: { text: CLIP_TEXT } },
    { reason: "gone" },
  ]);
});

test.each([
  [{ jobs: 700, cores: 16 }, 1],
  [{ jobs: 1300, cores: 16 }, 3],
  [{ jobs: 1e5, cores: 4 }, 5],
  [{ jobs: 1e5, cores: 1 }, 1],
  [{ jobs: 1e5, cores: 64 }, 8],
  [{ jobs: 1e5, cores: 64, threads: 12 }, 12],
  [{ jobs: 1e5, cores: 64, heavy: true }, 1],
])("a GPU is fed for %j by %i processes", (job, count) => {
  expect(gpuFeeders(job)).toBe(count);
});

test.skipIf(noAdapter)("a large corpus reaches the GPU through several processes (needs an adapter)", async () => {
  const scoring = await openScoring(await readSetup({ model: "gmm" }), {
    backend: "webgpu",
    threads: 2,
    entries: Array(1000),
  });
  const job = { id: "u", bytes: new Uint8Array(clip()), text: CLIP_TEXT, options: {} };
  const [first, second] = await Promise.all([job, job].map((one) => scoring.score(one))).finally(scoring.close);
  expect(scoring.description).toMatch(/fed by 2 processes$/);
  expect(first).toMatchObject({ backend: "webgpu", scores: { completeness: 100 } });
  expect(second).toEqual(first);
});
