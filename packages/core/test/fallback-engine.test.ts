import { beforeEach, expect, test, vi } from "vitest";
import { WebgopError } from "../src/errors.ts";
import { FallbackEngine } from "../src/pipeline/fallback-engine.ts";
import { tinyModel } from "./tiny-model.ts";

// The policy is under test, not the scoring: each backend says which utterances it fails on.
vi.mock("../src/pipeline/engine.ts", () => ({
  Engine: class {
    constructor(_, backend) {
      this.backend = backend;
    }
    async score(utterances) {
      const { name, fault, dispose } = this.backend;
      await new Promise(setImmediate);
      expect(dispose).not.toHaveBeenCalled();
      const code = utterances.map(({ id }) => fault(id)).find(Boolean);
      if (code) throw new WebgopError(code, "It broke.");
      return utterances.map(({ id }) => ({ id, backend: name, warnings: [] }));
    }
    dispose() {}
  },
}));

const MODEL = tinyModel();
const opened = [];
beforeEach(() => {
  opened.length = 0;
});
const backend = (name, fault) => opened[opened.push({ name, fault, dispose: vi.fn(async () => {}) }) - 1];
const utterances = (...ids) => ids.map((id) => ({ id }));

test("overlapping calls on a lost GPU all finish on one WebAssembly backend, with one notice", async () => {
  const onDeviceLost = vi.fn();
  const gpu = backend("webgpu", (id) => id !== "a" && "device-failed");
  const engine = new FallbackEngine(MODEL, gpu, {}, { openWasm: async () => backend("wasm", () => {}), onDeviceLost });
  const outcomes = await Promise.all(["b", "a", "c"].map((id) => engine.score(utterances(id))));
  outcomes.push(await engine.score(utterances("d")));
  expect(outcomes.flat().map(({ backend, warnings }) => [backend, warnings[0]?.code])).toEqual([
    ["wasm", "device-lost"],
    ["webgpu", undefined],
    ["wasm", "device-lost"],
    ["wasm", undefined],
  ]);
  expect(onDeviceLost).toHaveBeenCalledOnce();
  await engine.dispose();
  expect(opened.map(({ dispose }) => dispose.mock.calls.length)).toEqual([1, 1]);
});

test("on WebAssembly, only the utterance that fails by itself is lost", async () => {
  const open = () => backend("wasm", (id) => id === "huge" && "out-of-memory");
  const engine = new FallbackEngine(MODEL, open(), {}, { openWasm: async () => open() });
  const outcomes = await engine.score(utterances("a", "huge", "b"));
  expect(outcomes.map(({ id, error }) => [id, error?.code])).toEqual([
    ["a", undefined],
    ["huge", "out-of-memory"],
    ["b", undefined],
  ]);
});

test("a fault that is not the backend's is passed on", async () => {
  const engine = new FallbackEngine(
    MODEL,
    backend("webgpu", () => "usage"),
    {},
    { openWasm: expect.unreachable },
  );
  await expect(engine.score(utterances("a"))).rejects.toMatchObject({ code: "usage" });
});
