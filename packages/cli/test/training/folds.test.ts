import { join } from "node:path";
import { openBackend } from "@webgop/kernels/node";
import { expect, test } from "vitest";
import { loadPronouncer } from "../../../core/src/text/pronouncer.ts";
import { asSureAs } from "../../../core/src/train/cross-fitting.ts";
import { loadModel } from "../../src/models/store.ts";
import { loadTrainingCorpus } from "../../src/training/corpus.ts";
import { ROOT } from "../webgop.ts";

test("a fold that is less sure than its model is scaled to match it", async () => {
  const model = await loadModel("compact");
  const { layers } = model.acoustic;
  const { weights, bias } = layers.at(-1);
  const soften = (values) => values.map((value) => 0.7 * value);
  const output = { weights: { ...weights, data: soften(weights.data) }, bias: soften(bias) };
  const fold = { ...model, acoustic: { ...model.acoustic, layers: layers.with(-1, output) } };
  const source = { mel: model.features.mel, pronouncer: await loadPronouncer(model) };
  const corpus = await loadTrainingCorpus([join(ROOT, "samples")], source);
  const backend = await openBackend({ backend: "wasm", threads: 1 });
  try {
    const [matched] = await asSureAs(backend, model, [fold], corpus);
    expect(matched.acoustic.layers.at(-1).bias[5] / bias[5]).toBeCloseTo(1, 1);
  } finally {
    await backend.dispose();
  }
});
