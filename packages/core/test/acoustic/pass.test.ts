import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { createWasmBackend } from "../../../kernels/src/wasm/node.ts";
import { findMismatch } from "../../../kernels/test/case.ts";
import { AcousticPass } from "../../src/acoustic/pass.ts";
import { tdnnShapes } from "../../src/acoustic/tdnn.ts";
import { withScope } from "../../src/compute/backend.ts";
import { sliceRows } from "../../src/math/matrix.ts";
import { Random } from "../../src/math/random.ts";
import { LoadedModel } from "../../src/model/loaded-model.ts";
import { randomLayer } from "../../src/train/optimiser.ts";
import { tinyModel } from "../tiny-model.ts";

const backend = await createWasmBackend({ threads: 1 });
afterAll(() => backend.dispose());
const random = new Random(3);
const featuresOf = (rows) => ({ rows, cols: 2, data: Float32Array.from({ length: 2 * rows }, () => random.normal()) });
const tdnn = (shape) => ({
  acoustic: { kind: "tdnn", ...shape, layers: tdnnShapes(shape, 2, 8, 8).map((size) => randomLayer(size, 1, random)) },
});
const detector = { means: new Float32Array(16), variances: new Float32Array(16).fill(2), wordShare: 0 };
const read = (scoresOf) =>
  withScope(backend, (scope) => {
    const { logLikelihoods, logPosteriors, detectorLikelihoods = logPosteriors } = scoresOf(scope);
    return scope.read(logLikelihoods, logPosteriors(), detectorLikelihoods());
  });

test.each([
  ["a GMM with a detector", { detector }],
  ["a TDNN", tdnn({ stride: 2, inputTaps: [-2, -1, 0, 1, 2], dilations: [1, 3] })],
  ["a lopsided TDNN", tdnn({ stride: 3, inputTaps: [-4, 0], dilations: [] })],
])("%s scores two recordings in any pieces as it scores each whole", async (_, changes) => {
  const loaded = new LoadedModel(tinyModel(changes), backend);
  const pieces = fc.array(fc.tuple(fc.nat(20), fc.nat(20)), { maxLength: 8 });
  const property = fc.asyncProperty(pieces, fc.nat(), async (sizes, skip) => {
    const steps = [[1, 1], ...sizes];
    const recordings = [0, 1].map((r) => featuresOf(steps.reduce((rows, step) => rows + step[r], 0)));
    const passes = recordings.map(() => new AcousticPass(loaded));
    const at = [0, 0];
    for (const [i, step] of steps.entries()) {
      for (const [r, pass] of passes.entries()) {
        pass.push(sliceRows(recordings[r], at[r], at[r] + step[r]), i === steps.length - 1);
        at[r] += step[r];
      }
      AcousticPass.advance(passes);
    }
    for (const [r, pass] of passes.entries()) {
      const from = skip % pass.frames;
      pass.discard(from);
      const whole = await read((scope) => loaded.stateScores(scope, [recordings[r]]));
      const pieced = await read((scope) => pass.scores(scope, from, pass.frames));
      // A sliding convolution rounds by where its run starts.
      const faults = pieced.map((x, i) => findMismatch(x, whole[i].slice(8 * from), { absolute: 1e-4, relative: 0 }));
      expect(faults).toEqual([undefined, undefined, undefined]);
      pass.discard();
      await expect(read((scope) => pass.scores(scope, from, pass.frames))).rejects.toThrow(/not at hand/);
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 25 });
  loaded.dispose();
});
