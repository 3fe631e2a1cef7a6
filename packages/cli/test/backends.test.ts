import { Engine } from "@webgop/core/pipeline/engine";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { openBackend } from "@webgop/kernels/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { join } from "../../core/test/audio/signals.ts";
import { noAdapter } from "../../kernels/test/webgpu-adapter.ts";
import { loadRecording } from "../src/corpus/load.ts";
import { loadModel } from "../src/models/store.ts";
import { noEncoder } from "./real-encoder.ts";
import { SAMPLE, SAMPLE_TEXT } from "./webgop.ts";

const sample = await loadRecording(SAMPLE);
const opening = (text, seconds) => ({
  id: text,
  text,
  recording: { ...sample, samples: sample.samples.slice(0, seconds * sample.sampleRate) },
});
const WHOLE = { id: "whole", text: SAMPLE_TEXT, recording: sample };
/** A software adapter takes seconds for each second that the encoder hears. */
const SHORT = [opening("The weather was very", 1.05), opening("The weather", 0.55)];

const slowed = ({ recording, ...utterance }) => ({
  ...utterance,
  recording: { ...recording, sampleRate: (recording.sampleRate * 7) / 8 },
});

/** With every method, a phone has a few values for each phone that it might have been. */
const VALUES_PER_RIVAL = 7;

async function open(model, backendName, utterances) {
  const backend = await openBackend({ backend: backendName, threads: 1 });
  onTestFinished(() => backend.dispose());
  const engine = new Engine(model, backend, await loadPronouncer(model));
  const score = async (batch = utterances) => {
    const results = await engine.score(batch, { methods: "all" });
    expect(results.filter(({ error }) => error)).toEqual([]);
    return results.flatMap(({ words }) => words.flatMap((word) => word.phones));
  };
  return { backend, score };
}

describe.skipIf(noAdapter)("a batch on WebGPU (needs an adapter)", () => {
  test.for([
    ["gmm", [WHOLE, SHORT[0]]],
    ["compact", [WHOLE, SHORT[0]]],
    ["accurate", SHORT],
  ])("with %s agrees with WebAssembly, in 3 submits that create nothing once warm", async ([name, batch], context) => {
    if (name === "accurate" && noEncoder) context.skip("needs the encoder");
    const model = await loadModel(name);
    const expected = await (await open(model, "wasm", batch)).score();
    const { backend, score } = await open(model, "webgpu", batch);
    const phones = await score();
    const placed = ({ phone, start, end }) => [phone, start, end];
    expect(phones.length).toBeGreaterThan(15);
    expect(phones.map(placed)).toEqual(expected.map(placed));
    const gaps = expected.flatMap(({ gop }, i) =>
      Object.keys(gop).map((method) => Math.abs(gop[method] - phones[i].gop[method])),
    );
    expect(gaps.length).toBeGreaterThan(phones.length);
    expect(Math.max(...gaps)).toBeLessThan(model.encoder && backend.tuning.half ? 0.1 : 0.01);

    // The first run also loads weights, which keep some of its buffers. So the pool is full only after the second.
    await score();
    const warm = { ...backend.counters };
    expect(await score()).toEqual(phones);
    expect(backend.counters).toMatchObject({ pipelines: warm.pipelines, buffers: warm.buffers });
    expect(backend.counters.submits - warm.submits).toBeLessThanOrEqual(3);
    const bytes = backend.counters.bytesRead - warm.bytesRead;
    expect(bytes).toBeLessThan(4 * VALUES_PER_RIVAL * phones.length * model.phones.length);

    // More frames for the same phones read back no more. The encoder adds no read, and is spared a fourth run.
    if (model.encoder) return;
    await score(batch.map(slowed));
    expect(backend.counters.bytesRead - warm.bytesRead).toBe(2 * bytes);
  });

  test("with compact takes at most 70 dispatches once warm, the rival test included", async () => {
    const [model, backend] = [await loadModel("compact"), await openBackend({ backend: "webgpu" })];
    onTestFinished(() => backend.dispose());
    const engine = new Engine(model, backend, await loadPronouncer(model));
    await engine.score([SHORT[1]]);
    const warm = { ...backend.counters };
    const results = await engine.score(SHORT);
    expect(results.filter(({ error }) => error)).toEqual([]);
    expect(model.identifier).toBeDefined();
    expect(backend.counters.dispatches - warm.dispatches).toBeLessThanOrEqual(70);
  });
});

test("with a GPU's batches, a long recording takes fewer reads, and scores the same", async () => {
  const [model, wasm] = [await loadModel("compact"), await openBackend({ backend: "wasm", threads: 1 })];
  onTestFinished(() => wasm.dispose());
  const times = 16;
  const recording = { ...sample, samples: join(...Array(times).fill(sample.samples)) };
  const utterance = { id: "long", text: Array(times).fill(SAMPLE_TEXT).join(" "), recording };
  async function scoreWith(batchFrames) {
    let reads = 0;
    function scope() {
      const real = wasm.scope();
      const read = real.read.bind(real);
      real.read = (...tensors) => {
        reads++;
        return read(...tensors);
      };
      return real;
    }
    const engine = new Engine(model, { ...wasm, batchFrames, scope }, await loadPronouncer(model));
    return { result: (await engine.score([utterance]))[0], reads };
  }
  const [apart, together] = [await scoreWith(1500), await scoreWith(16384)];
  expect(apart.result.scores.completeness).toBeGreaterThan(90);
  expect(together.result).toEqual(apart.result);
  expect(together.reads).toBeLessThan(apart.reads - 6);
});
