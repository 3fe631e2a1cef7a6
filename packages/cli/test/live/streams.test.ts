// Each stream against the function that takes the whole.
import { PcmStream, rawFormat } from "@webgop/core/audio/pcm-stream";
import { resample } from "@webgop/core/audio/resample";
import { resampleStream } from "@webgop/core/audio/resample-stream";
import { withScope } from "@webgop/core/compute/backend";
import { extractFeatures } from "@webgop/core/features/extract";
import { rehearingStreams } from "@webgop/core/live/score-streams";
import { sliceRows } from "@webgop/core/math/matrix";
import { LoadedModel } from "@webgop/core/model/loaded-model";
import { signal } from "@webgop/kernels/signal/kernels";
import { createWasmBackend } from "@webgop/kernels/wasm/node";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { loadModel } from "../../src/models/store.ts";
import { clip } from "../webgop.ts";
import { SPEECH } from "./reading.ts";

const sizes = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 1, maxLength: 5 });
const worst = (a, b) => a.reduce((most, x, i) => Math.max(most, Math.abs(x - b[i])), 0);

function inPieces(whole, lengths, push) {
  const parts = [];
  for (let at = 0, i = 0; at < whole.length; at += lengths[i++ % lengths.length]) {
    parts.push(...push(whole.subarray(at, at + lengths[i % lengths.length])));
  }
  return parts;
}

test("resampling", () => {
  const rates = fc.constantFrom(8000, 11_025, 16_000, 44_100, 48_000, 12_345);
  const property = fc.property(rates, sizes(50, 3000), (rate, lengths) => {
    const samples = SPEECH.subarray(8000, 24_000);
    const expected = resample(signal, samples, rate, 16_000);
    const got = inPieces(samples, lengths, resampleStream(signal, rate, 16_000));
    expect(expected.length - got.length).toBeLessThan(100);
    expect(worst(got, expected)).toBeLessThan(1e-5);
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
});

test("PCM, with a header or raw, and with tags after it", () => {
  const wav = clip().subarray(0, 4044);
  wav.writeUInt32LE(4000, 40);
  const property = fc.property(sizes(1, 90), fc.boolean(), (lengths, raw) => {
    const stream = new PcmStream("It", rawFormat(16_000));
    const bytes = raw ? wav.subarray(44) : Buffer.concat([wav, Buffer.from("LIST and so on")]);
    expect(inPieces(bytes, lengths, (piece) => stream.push(piece))).toEqual([...SPEECH.subarray(0, 2000)]);
  });
  fc.assert(property, { seed: 2, numRuns: 12 });
  expect(() => new PcmStream("It", rawFormat(16_000)).push(Buffer.from("OggS and so on"))).toThrow(/not plain PCM/);
});

test.each([
  ["compact", true],
  ["compact", false],
  ["gmm", false],
])("state scores of %s, with its own streams: %s", async (name, own) => {
  const backend = await createWasmBackend({ threads: 1 });
  onTestFinished(() => backend.dispose());
  const loaded = new LoadedModel(await loadModel(name), backend);
  const streams = own ? loaded.acoustic.streams : rehearingStreams(loaded);
  const inputs = [0, 1].map((i) =>
    extractFeatures(signal, SPEECH.subarray(16_000 * i, 16_000 * (i + 1)), loaded.model.features),
  );
  const [states, got, steps] = [inputs.map(streams.open), [[], []], [7, 12]];
  await withScope(backend, async (scope) => {
    for (let step = 0; step < 14; step++) {
      const edge = (i, n) => Math.min(inputs[i].rows, n * steps[i]);
      const pieces = inputs.map((input, i) => sliceRows(input, edge(i, step), edge(i, step + 1)));
      for (const [i, { data }] of (await streams.advance(scope, states, pieces)).entries()) got[i].push(...data);
    }
    for (const [i, input] of inputs.entries()) {
      const [expected] = await scope.read(loaded.stateScores(scope, [input]).logLikelihoods);
      expect(got[i].length / loaded.logPriors.cols).toBe(
        Math.ceil((input.rows - loaded.context.right) / loaded.stride),
      );
      expect(worst(got[i], expected)).toBeLessThan(1e-4);
    }
  });
});
