import { expect, test } from "vitest";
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

test("a job that nobody wants any more is taken back, unless it has begun", async () => {
  const pool = await openPool(await readSetup({ model: "gmm" }), 1, expect.unreachable);
  const job = { id: "u", bytes: new Uint8Array(clip()), text: CLIP_TEXT, options: {} };
  const wish = new AbortController();
  const begun = pool.score(job, wish.signal);
  await new Promise(setImmediate);
  const waiting = pool.score(job, wish.signal);
  wish.abort("gone");
  expect(await Promise.allSettled([begun, waiting]).finally(pool.close)).toMatchObject([
    { value: { text: CLIP_TEXT } },
    { reason: "gone" },
  ]);
});
