import { scorerOf } from "@webgop/core/api/client";
import { openWorkplace } from "@webgop/core/api/local-workplace";
import { runJobs } from "@webgop/core/jobs/run-jobs";
import { createWasmBackend } from "@webgop/kernels/wasm/node";
import { expect, onTestFinished, test } from "vitest";
import { loadModel } from "../src/models/store.ts";
import { openEngine } from "../src/scoring/engine.ts";
import { RATE, SPEECH } from "./live/reading.ts";
import { CLIP_TEXT, clip, SAMPLE_TEXT } from "./webgop.ts";

const TIMES = 16;
const samples = Float32Array.from({ length: TIMES * SPEECH.length }, (_, i) => SPEECH[i % SPEECH.length]);
const LONG = { samples, sampleRate: RATE };
const LONG_TEXT = `${SAMPLE_TEXT} `.repeat(TIMES);

test("on one thread, a short call goes ahead of long ones that have begun, and harms none", async () => {
  // In this thread, so that the short call arrives at once however the machine shares out its time.
  const scorer = scorerOf(
    await openWorkplace({ loadModel, openBackend: createWasmBackend }, { model: "gmm", threads: 1 }),
  );
  onTestFinished(() => scorer.close());
  const [order, shares] = [[], []];
  let short;
  function onProgress(share) {
    shares.push(share);
    short ??= scorer.score(clip(), CLIP_TEXT).then(() => order.push("short"));
  }
  const long = (options) => scorer.score(LONG, LONG_TEXT, options).finally(() => order.push("long"));
  const [interrupted, whole] = await Promise.all([long({ onProgress }), long()]);
  await short;
  expect(order).toEqual(["short", "long", "long"]);
  expect(interrupted).toEqual(whole);
  expect(shares.filter((share) => share > 0 && share < 1).length).toBeGreaterThan(1);
});

test("a long job that is taken back stops at its next step", async () => {
  const engine = await openEngine(await loadModel("gmm"), [], await createWasmBackend({ threads: 1 }), {});
  onTestFinished(() => engine.dispose());
  const wish = new AbortController();
  const shares = [];
  function onProgress(share) {
    if (share > 0) shares.push(share) && wish.abort();
  }
  const load = async (job) => ({ ...job, recording: { ...LONG, warnings: [] } });
  const job = { id: "long", text: LONG_TEXT, options: {} };
  expect(await runJobs(engine, load, [job], { slice: 0, signal: wish.signal, onProgress })).toEqual([]);
  expect(shares).toHaveLength(1);
});
