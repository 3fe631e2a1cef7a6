import { Engine } from "@webgop/core/engine";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { openBackend } from "@webgop/kernels/node";
import { describe, expect, onTestFinished, test } from "vitest";
import { noAdapter } from "../../kernels/test/webgpu-adapter.ts";
import { loadRecording } from "../src/corpus/load.ts";
import { loadModel } from "../src/models.ts";
import { SAMPLE, SAMPLE_TEXT } from "./webgop.ts";

async function open(modelName, backendName) {
  const model = await loadModel(modelName);
  const backend = await openBackend({ backend: backendName, threads: 1 });
  onTestFinished(() => backend.dispose());
  const engine = new Engine(model, backend, await loadPronouncer(model));
  const utterance = { id: "sample", text: SAMPLE_TEXT, recording: await loadRecording(SAMPLE) };
  const score = async () => {
    const [result] = await engine.score([utterance], { methods: "all" });
    expect(result).not.toHaveProperty("error");
    return result.words.flatMap((word) => word.phones);
  };
  return { backend, score };
}

describe.skipIf(noAdapter).each(["gmm", "compact"])("the %s model on WebGPU (needs an adapter)", (model) => {
  test("gives WebAssembly's boundaries and GOP values, in a few submits that create nothing once warm", async () => {
    const expected = await (await open(model, "wasm")).score();
    const { backend, score } = await open(model, "webgpu");
    const phones = await score();
    const placed = ({ phone, start, end }) => [phone, start, end];
    expect(phones.length).toBeGreaterThan(20);
    expect(phones.map(placed)).toEqual(expected.map(placed));
    const gaps = expected.flatMap(({ gop }, i) =>
      Object.keys(gop).map((name) => Math.abs(gop[name] - phones[i].gop[name])),
    );
    expect(gaps.length).toBeGreaterThan(phones.length);
    expect(Math.max(...gaps)).toBeLessThan(0.01);

    // The first run also loads weights, which keep some of its buffers. So the pool is full only after the second.
    await score();
    const warm = { ...backend.counters };
    expect(await score()).toEqual(phones);
    expect(backend.counters).toMatchObject({ pipelines: warm.pipelines, buffers: warm.buffers });
    expect(backend.counters.submits - warm.submits).toBeLessThanOrEqual(3);
  });
});
