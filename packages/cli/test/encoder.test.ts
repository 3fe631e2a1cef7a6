import { readFileSync } from "node:fs";
import { loadWhisper } from "@webgop/core/acoustic/whisper/whisper";
import { decodeWav } from "@webgop/core/audio/wav";
import { withScope } from "@webgop/core/compute/backend";
import { uploadMatrix } from "@webgop/core/compute/layers";
import { extractFeatures } from "@webgop/core/features/extract";
import { openBackend } from "@webgop/kernels/node";
import { signal } from "@webgop/kernels/signal/kernels";
import { describe, expect, onTestFinished, test } from "vitest";
import { noAdapter } from "../../kernels/test/webgpu-adapter.ts";
import { readModel } from "../src/models/store.ts";
import { modelOf, readSetup, withWeights } from "../src/scoring/setup.ts";
import { noEncoder } from "./real-encoder.ts";
import { SAMPLE } from "./webgop.ts";

const reference = JSON.parse(readFileSync(new URL("whisper-reference.json", import.meta.url), "utf8"));
const { samples } = decodeWav(readFileSync(SAMPLE), SAMPLE);
const features = extractFeatures(signal, samples, (await readModel("accurate")).features);

function relativeError(data, { every, values }) {
  expect(Math.ceil(data.length / every)).toBe(values.length);
  return Math.hypot(...values.map((value, i) => data[i * every] - value)) / Math.hypot(...values);
}

test("the encoder's features are Whisper's", () => {
  expect(relativeError(features.data, reference.features)).toBeLessThan(1e-4);
});

describe.skipIf(noEncoder)("whisper-base's hidden states (needs the encoder)", () => {
  test.for([
    ["wasm", 1e-3, false],
    ["webgpu", 1e-3, false],
    ["wasm", 0.1, true],
  ])("are the reference implementation's on %s within %f", async ([name, limit, int8], context) => {
    if (name === "webgpu" && noAdapter) context.skip();
    const { encoder } = modelOf(await withWeights(await readSetup({ model: "accurate", int8 })));
    const backend = await openBackend({ backend: name });
    onTestFinished(() => backend.dispose());
    const layers = Object.keys(reference.layers).map(Number);
    const states = await withScope(backend, (scope) => {
      const whisper = loadWhisper(scope, { ...encoder, layers });
      return scope.read(...whisper(scope, uploadMatrix(scope, features), Int32Array.of(0, features.rows)));
    });
    for (const [i, layer] of layers.entries()) {
      const error = relativeError(states[i], reference.layers[layer]);
      expect(error, `layer ${layer}`).toBeLessThan(limit);
      if (int8 && backend.description.includes("FMA")) expect(error).toBeGreaterThan(2e-3);
    }
  });
});
