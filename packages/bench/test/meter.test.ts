import { loadUtterance } from "@webgop/cli/corpus/load";
import { loadModel } from "@webgop/cli/models/store";
import { decodeAudio } from "@webgop/core/audio/decode";
import { sum } from "@webgop/core/math/numeric";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { openBackend } from "@webgop/kernels/node";
import { afterAll, expect, test, vi } from "vitest";
import { MeteredEngine, WAITING } from "../src/job/meter.ts";
import { encodeWav, sampleItem } from "../src/node/corpus.ts";

const backend = await openBackend({ backend: "wasm", threads: 1 });
afterAll(() => backend.dispose());
const model = await loadModel("compact");
const pronouncer = await loadPronouncer(model);
const sample = await loadUtterance(sampleItem());

test("time spent waiting for a GPU is booked to no stage", async () => {
  let [time, reads] = [0, 0];
  const clock = vi.spyOn(performance, "now").mockImplementation(() => time);
  function scope() {
    const own = backend.scope();
    const read = own.read.bind(own);
    own.read = async (...tensors) => {
      time += 1;
      const values = await read(...tensors);
      time += 1000;
      reads++;
      return values;
    };
    return own;
  }
  const engine = new MeteredEngine(model, { ...backend, name: "webgpu", scope }, pronouncer);
  await engine.score([() => sample]);
  clock.mockRestore();
  expect(engine.stages.get(WAITING)).toBe(1000 * reads);
  expect(sum([...engine.stages.values()])).toBe(1001 * reads);
  expect([...engine.stages.keys()]).toEqual(
    expect.arrayContaining(["decode", "features", "acoustic", "align", "JSON"]),
  );
});

test("a read of frames is noticed, and an utterance that fails is not timed", async () => {
  const engine = new MeteredEngine(model, backend, pronouncer);
  await engine.score([() => sample]);
  expect(engine.frameReads).toBe(0);
  await engine.score([() => sample], { posteriors: true });
  expect(engine.frameReads).toBe(1);
  await expect(engine.score([() => ({ ...sample, text: "" })])).rejects.toThrow("weather was not scored");
});

test("a recording that is cut from a corpus reads back the same", async () => {
  expect(await decodeAudio(encodeWav(sample.recording), "cut.wav")).toEqual(sample.recording);
});
