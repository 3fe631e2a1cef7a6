import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeWav } from "../../core/src/audio/wav.ts";
import { decodeModel } from "../../core/src/formats/model-file.ts";
import { Engine } from "../../core/src/pipeline/engine.ts";
import { loadPronouncer } from "../../core/src/text/pronouncer.ts";
import { createWasmBackend } from "../../kernels/src/wasm/node.ts";
import { CLIP_TEXT, clip, ROOT } from "./webgop.ts";

test("a batch too large for the device's tensors is split, and scores the same", async () => {
  const model = decodeModel(readFileSync(`${ROOT}models/compact/model.webgop`), "compact");
  const [wasm, pronouncer] = await Promise.all([createWasmBackend({ threads: 1 }), loadPronouncer(model)]);
  const utterances = [0, 1, 2, 3].map((i) => ({ id: `u${i}`, text: CLIP_TEXT, recording: decodeWav(clip(i), "clip") }));
  const run = async (maxElements) => {
    let scopes = 0;
    const scope = () => {
      scopes++;
      return wasm.scope();
    };
    const engine = new Engine(model, { ...wasm, maxElements, scope }, pronouncer);
    const results = await engine.score(utterances);
    engine.dispose();
    return { scopes, overall: results.map(({ scores }) => scores.overall) };
  };
  const [whole, split] = [await run(wasm.maxElements), await run(2 ** 16)];
  await wasm.dispose();
  expect(split.scopes).toBeGreaterThan(whole.scopes);
  expect(split.overall).toEqual(whole.overall.map((score) => expect.closeTo(score, 0)));
});
