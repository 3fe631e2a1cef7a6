import { afterAll, describe, expect, test, vi } from "vitest";
import { createWasmBackend } from "../src/wasm/node.ts";
import { KERNELS } from "../src/webgpu/checks/problems.ts";
import { rememberedSpeeds } from "../src/webgpu/checks/speeds.ts";
import { checkKernels, rememberedCheck } from "../src/webgpu/checks/twins.ts";
import { HARDWARE_TUNING } from "../src/webgpu/device/tuning.ts";
import { oracle } from "./oracle.ts";
import { memoryStore } from "./webgpu-adapter.ts";

const twin = await createWasmBackend({ threads: 1 });
afterAll(() => twin.dispose());

describe("the check against the twins", () => {
  test("passes the float64 oracle", async () => {
    expect(await checkKernels(oracle, twin)).toMatchObject({ kernels: KERNELS.length, faults: [] });
  });

  test.each([1, NaN])("names every kernel whose last value is off by %d", async (error) => {
    function scope() {
      const real = twin.scope();
      const read = real.read.bind(real);
      real.read = async (...tensors) => {
        const values = await read(...tensors);
        return values.with(-1, values.at(-1).with(-1, error + Math.abs(values.at(-1).at(-1))));
      };
      return real;
    }
    const { faults } = await checkKernels({ scope }, twin);
    expect(faults.map((fault) => fault.split(" ")[0])).toEqual(KERNELS);
  });

  test("is remembered for one driver and one set of shaders", async () => {
    const store = memoryStore();
    const memory = (identity, changes) =>
      rememberedCheck(store, { identity, tuning: { ...HARDWARE_TUNING, ...changes } });
    const check = { kernels: KERNELS.length, faults: ["exp gave 1 for 2"], milliseconds: 3 };
    await memory("driver 1").keep(check);
    expect(await memory("driver 1").recall()).toEqual(check);
    expect(await memory("driver 2").recall()).toBeUndefined();
    expect(await memory("driver 1", { half: true }).recall()).toBeUndefined();
    await memory("driver 1").keep({ ...check, faults: null });
    expect(await memory("driver 1").recall()).toBeUndefined();
  });
});

test("speeds are forgotten when they are old or damaged, or the store fails", async () => {
  const speeds = { wasm: 1, webgpu: 2, callMilliseconds: 3, startMilliseconds: 4, time: Date.now() };
  const roundTrip = async (value, store = memoryStore()) => {
    await rememberedSpeeds(store, "a GPU").keep(value);
    return rememberedSpeeds(store, "a GPU").recall();
  };
  expect(await roundTrip(speeds)).toEqual(speeds);
  expect(await roundTrip({ ...speeds, time: speeds.time - 31 * 24 * 3600e3 })).toBeUndefined();
  expect(await roundTrip({ ...speeds, webgpu: Infinity })).toBeUndefined();
  const broken = vi.fn().mockRejectedValue(new Error("read-only"));
  expect(await roundTrip(speeds, { get: broken, set: broken })).toBeUndefined();
});
