import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { signal } from "../../../kernels/src/signal/kernels.ts";
import { createWasmBackend } from "../../../kernels/src/wasm/node.ts";
import { encoderTensors } from "../../src/acoustic/whisper/encoder.ts";
import { LoadedEncoder } from "../../src/acoustic/whisper/loaded-encoder.ts";
import { WINDOW_FRAMES, windowsOf } from "../../src/acoustic/whisper/windows.ts";
import { withScope } from "../../src/compute/backend.ts";
import { extractFeatures } from "../../src/features/extract.ts";
import { decodeModel, encodeModel } from "../../src/formats/model-file.ts";
import { sliceRows, stackRows } from "../../src/math/matrix.ts";
import { Random } from "../../src/math/random.ts";
import { LoadedModel } from "../../src/model/loaded-model.ts";
import { ENCODER_FEATURES } from "../../src/train/head.ts";
import { randomLayer } from "../../src/train/optimiser.ts";
import { tinyModel } from "../tiny-model.ts";

const random = new Random(1);
const noise = (length, size = 1) => new Float32Array(length).map(() => size * random.normal());
const featuresOf = (rows) => ({ rows, cols: 80, data: noise(80 * rows) });

const spec = {
  repository: "a/b",
  revision: "0".repeat(40),
  sha256: "0".repeat(64),
  width: 16,
  heads: 2,
  layers: [1, 3],
};
const sizeOf = (shape) => shape.reduce((a, b) => a * b);
const weights = new Map(encoderTensors(spec).map(({ name, shape }) => [name, noise(sizeOf(shape), 0.2)]));

const backend = await createWasmBackend({ threads: 1 });
const owner = backend.scope();
const encoder = new LoadedEncoder(owner, backend, { ...spec, weights });
afterAll(() => backend.dispose());

const onDevice = (batch) =>
  withScope(backend, async (scope) => (await scope.read(encoder.states(scope, batch).states))[0]);
const joined = (parts) => Float32Array.from(parts.flatMap((part) => [...part]));
/** `toEqual` takes seconds on arrays this long. */
const expectSame = (a, b) => expect([a.length, a.findIndex((value, i) => value !== b[i])]).toEqual([b.length, -1]);

describe("the encoder's states", () => {
  test("do not depend on the rest of the batch, nor on which of it was encoded before", async () => {
    const batch = [7, 1, 2101, 40, 1000, 1001].map(featuresOf);
    const alone = [];
    for (const features of batch) alone.push(await onDevice([features]));
    expect(alone.map(({ length }) => length / 32)).toEqual([4, 1, 1051, 20, 500, 501]);
    const stored = await encoder.withStates(batch);
    expectSame(joined(stored.map(({ states }) => states.data)), joined(alone));
    for (const known of [[], [0, 2], [1, 5], [0, 1, 2, 3, 4, 5]]) {
      const mixed = batch.map((features, i) => (known.includes(i) ? stored[i] : features));
      expectSame(await onDevice(mixed), joined(alone));
    }
  });

  test("of long speech are those of the window that keeps each frame", async () => {
    const features = featuresOf(2101);
    const whole = await onDevice([features]);
    for (const { start, end, from, until } of windowsOf(1051)) {
      const window = await onDevice([sliceRows(features, 2 * start, Math.min(2101, 2 * end))]);
      expectSame(whole.subarray(32 * from, 32 * until), window.subarray(32 * (from - start), 32 * (until - start)));
    }
  });
});

test("windows keep every frame once, with a second of context wherever there is any", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9000 }), (frames) => {
      const windows = windowsOf(frames);
      expect([...windows.map(({ from }) => from), frames]).toEqual([0, ...windows.map(({ until }) => until)]);
      for (const { start, end, from, until } of windows) {
        expect([start, end]).toEqual([Math.max(0, from - 50), Math.min(frames, until + 50)]);
        expect(end - start).toBeLessThanOrEqual(WINDOW_FRAMES);
      }
      expect(windows.length === 1).toBe(frames <= WINDOW_FRAMES);
    }),
    { seed: 1, numRuns: 60, examples: [[1], [500], [501], [900], [901]] },
  );
});

test("Whisper's features ignore gain, and are finite on digital silence", () => {
  const samples = noise(4000, 0.1).fill(0, 1000, 2500);
  const [loud, quiet, silent] = [1, 1e-3, 0].map(
    (gain) =>
      extractFeatures(
        signal,
        samples.map((sample) => gain * sample),
        ENCODER_FEATURES,
      ).data,
  );
  expect(Math.max(...loud.map((value, i) => Math.abs(value - quiet[i])))).toBeLessThan(1e-4);
  expect(Math.max(...loud) - Math.min(...loud)).toBeCloseTo(2, 4);
  expect(silent.every(Number.isFinite)).toBe(true);
});

describe("a model with an encoder", () => {
  const layers = [
    [32, 4],
    [4, 8],
  ].map((shape) => randomLayer(shape, 1, random));
  const acoustic = { kind: "tdnn", stride: 1, inputTaps: [0], dilations: [], layers };
  const model = tinyModel({ features: ENCODER_FEATURES, encoder: { ...spec, weights }, acoustic });

  test("is stored with the encoder's name and none of its weights", () => {
    expect(decodeModel(encodeModel(model), "m")).toEqual({ ...model, encoder: spec });
  });

  test("that skips pauses scores every frame, as if the pause's middle had been cut out", async () => {
    const hush = (rows) => ({ rows, cols: 80, data: noise(80 * rows, 0.01).map((value) => value - 0.7) });
    const [first, pause, second, short] = [featuresOf(100), hush(120), featuresOf(81), hush(199)];
    const scoresOf = async (skipsPauses, batch) => {
      const loaded = new LoadedModel({ ...model, skipsPauses }, backend);
      const values = await withScope(backend, (scope) => scope.read(loaded.stateScores(scope, batch).logPosteriors()));
      loaded.dispose();
      return values[0];
    };
    const whole = stackRows([first, pause, second]);
    const cut = stackRows([first, sliceRows(pause, 0, 8), sliceRows(pause, 112, 120), second]);
    const [skipped, expected] = [await scoresOf(true, [short, whole]), await scoresOf(false, [short, cut])];
    const frames = (values, start, end) => values.subarray(8 * start, 8 * end);
    const held = Array.from({ length: 52 }, () => frames(expected, 153, 154));
    expectSame(skipped, joined([frames(expected, 0, 154), ...held, frames(expected, 154, 199)]));
  });

  test.each([
    ["a path for a name", { encoder: { ...spec, repository: "../.." } }],
    ["a branch for a commit", { encoder: { ...spec, revision: "main" } }],
    ["layers out of order", { encoder: { ...spec, layers: [3, 1] } }],
    ["more layers than its head reads", { encoder: { ...spec, layers: [1, 2, 3] } }],
    ["heads that do not divide the width", { encoder: { ...spec, heads: 3 } }],
    ["Kaldi's features", { features: tinyModel().features }],
    ["no encoder for its features", { encoder: undefined }],
  ])("is refused with %s", (_, changes) => {
    expect(() => decodeModel(encodeModel({ ...model, ...changes }), "m")).toThrow(/not a usable WebGOP model/);
  });
});
