import { expect, test, vi } from "vitest";
import { LEAST_GPU_WORK } from "../src/compute/speeds.ts";
import { Router } from "../src/jobs/router.ts";

/** In units of LEAST_GPU_WORK, the GPU saves 900 ms a unit. So it wins a batch from 0.01 on, and starts from 2.01 on. */
const SPEEDS = {
  wasm: LEAST_GPU_WORK / 1000,
  webgpu: LEAST_GPU_WORK / 100,
  callMilliseconds: 9,
  startMilliseconds: 1800,
};

function routerWith(changes = {}) {
  const [cpu, gpu] = ["cpu", "gpu"].map((name) => ({ ask: async () => name, close: vi.fn(async () => {}) }));
  const offer = { speeds: vi.fn(async () => SPEEDS), open: vi.fn(async () => gpu), warn: vi.fn(), ...changes };
  const router = new Router(cpu, offer, (units) => units * LEAST_GPU_WORK);
  /** One job at a time, with a turn of the event loop after each. */
  async function inTurn(...jobs) {
    const places = [];
    for (const job of jobs) {
      places.push(await router.ask(job));
      await new Promise(setImmediate);
    }
    return places.join(" ");
  }
  return { router, offer, gpu, inTurn };
}

test("a little work never looks for a GPU", async () => {
  const { offer, inTurn } = routerWith();
  expect(await inTurn(0.001, 0.5)).toBe("cpu cpu");
  expect(offer.speeds).not.toHaveBeenCalled();
});

test("sentences move to the GPU once they would have repaid its start, and single words stay", async () => {
  const { offer, inTurn } = routerWith();
  expect(await inTurn(0.9, 0.9, 0.9, 0.9, 0.009)).toBe("cpu cpu cpu gpu cpu");
  expect([offer.speeds, offer.open].map(({ mock }) => mock.calls.length)).toEqual([1, 1]);
});

test("a long job waits for the GPU, and words that come together go there too", async () => {
  const { router, inTurn } = routerWith();
  expect(await inTurn(3)).toBe("gpu");
  expect(await Promise.all([0.006, 0.006].map((job) => router.ask(job)))).toEqual(["cpu", "gpu"]);
});

test.each([
  ["is missing", { speeds: vi.fn(async () => undefined) }, []],
  ["is slower", { speeds: vi.fn(async () => ({ ...SPEEDS, webgpu: SPEEDS.wasm / 2 })) }, []],
  ["will not open", { open: () => Promise.reject(new Error("No.")) }, [["Scoring runs on the CPU. No."]]],
])("a GPU that %s is asked for once", async (_, changes, warnings) => {
  const { offer, inTurn } = routerWith(changes);
  expect(await inTurn(9, 9)).toBe("cpu cpu");
  expect(offer.speeds).toHaveBeenCalledOnce();
  expect(offer.warn.mock.calls).toEqual(warnings);
});

test("a job that waits can be taken back, and closing closes a GPU that was still starting", async () => {
  let start: (station: object) => void;
  const { router, gpu } = routerWith({
    open: () =>
      new Promise((resolve) => {
        start = resolve;
      }),
  });
  const control = new AbortController();
  const asked = router.ask(9, { signal: control.signal });
  await new Promise(setImmediate);
  control.abort("enough");
  await expect(asked).rejects.toBe("enough");
  const closed = router.close();
  start(gpu);
  await closed;
  expect(gpu.close).toHaveBeenCalledOnce();
});
