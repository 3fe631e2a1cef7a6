// The kernels on a second driver: Mesa's lavapipe, which has f16 and subgroups of 8.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { selectBackend, speedsOn } from "../src/select.ts";
import { createWasmBackend } from "../src/wasm/node.ts";
import { findDawnAdapter } from "../src/webgpu/dawn.ts";

const manifest = process.env.WEBGOP_LAVAPIPE;

describe.skipIf(!manifest && !process.env.CI)("on lavapipe (needs WEBGOP_LAVAPIPE)", async () => {
  // Dawn keeps the first driver that it loads, so this comes before the imports that look for one.
  vi.stubEnv("VK_DRIVER_FILES", manifest ?? "WEBGOP_LAVAPIPE-is-not-set");
  vi.stubEnv("VK_ICD_FILENAMES", process.env.VK_DRIVER_FILES);
  const { memoryStore, openGpu } = await import("./webgpu-adapter.ts");
  await import("./webgpu.test.ts");
  await import("./webgpu-device.test.ts");

  test("weights that allow it are multiplied as f16, and no others", async () => {
    const backend = await openGpu();
    onTestFinished(() => backend.dispose());
    expect(backend.description).toMatch(/llvmpipe/);
    const scope = backend.scope();
    const x = scope.upload(Float32Array.of(1 + 2 ** -12, 1e6), 2, 1);
    const weights = scope.upload(Float32Array.of(2 + 2 ** -12), 1, 1);
    const [half, quantised] = await scope.read(
      ...[{ half: true }, { quantise: true }].map((options) => scope.matmul(x, scope.pack(weights, options))),
    );
    expect([...half]).toEqual([2, 2 * 65504]);
    expect(quantised[0]).toBeCloseTo(2 + 3 * 2 ** -12, 6);
  });

  describe("passing for hardware on its first use", () => {
    /** `miscompile` stands for a fault in the driver's compiler. */
    function platformOf(miscompile = (_, code) => code) {
      const [store, compiled] = [memoryStore(), []];
      async function findAdapter() {
        const { adapter, onWait } = await findDawnAdapter("any");
        async function requestDevice(descriptor) {
          const device = await adapter.requestDevice(descriptor);
          const create = device.createShaderModule.bind(device);
          device.createShaderModule = ({ label, code }) => {
            compiled.push(label);
            return create({ label, code: miscompile(label, code) });
          };
          return device;
        }
        return { adapter: { info: { vendor: "acme" }, features: adapter.features, requestDevice }, onWait, store };
      }
      return { findAdapter, openWasm: (threads) => createWasmBackend({ threads }), threadsFor: () => 1, compiled };
    }

    test("it is checked and timed once", async () => {
      const platform = platformOf();
      const speeds = await speedsOn(platform, { warn: expect.unreachable });
      for (const value of Object.values(speeds)) expect(value).toBeGreaterThan(0);
      expect(platform.compiled.splice(0).join()).toMatch(/f16.*attention.*viterbi-workgroup.*beta.*substitute/);
      expect(await speedsOn(platform, {})).toEqual(speeds);
      await (await selectBackend(platform, { backend: "webgpu" })).dispose();
      expect(platform.compiled).toEqual([]);
    });

    test("a miscompiled kernel is named, and scoring goes to WebAssembly, now and later", async () => {
      const platform = platformOf((label, code) =>
        /^(substitute|attention|sweep-beta-workgroup)/.test(label) ? code.replaceAll(/\bmax\(/g, "min(") : code,
      );
      const warn = vi.fn();
      for (const compiles of [true, false]) {
        const backend = await selectBackend(platform, { threads: 1, warn });
        await backend.dispose();
        expect([backend.name, platform.compiled.splice(0).length > 0]).toEqual(["wasm", compiles]);
      }
      const named = warn.mock.calls.map(([message]) => message.match(/\w+(?= gave)/g));
      expect(named).toEqual(Array(2).fill(["attention", "forwardBackward", "substitute"]));
    });
  });
});
