import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { LEAST_GPU_WORK } from "@webgop/core/compute/speeds";
import { WebgopError } from "@webgop/core/errors";
import { describe, expect, test, vi } from "vitest";
import { selectBackend, speedsOn } from "../src/select.ts";
import { KERNELS } from "../src/webgpu/checks/problems.ts";
import { summariseAdapter } from "../src/webgpu/device/adapter.ts";
import { noAdapter } from "./webgpu-adapter.ts";

// It can run nothing, so it passes only with what is already stored.
const DEVICE = { lost: new Promise(() => {}), pushErrorScope() {}, async popErrorScope() {}, destroy() {} };
/** On one thread, the GPU saves 90 ms for each 1e9 multiply-adds, so 1e11 repay its start. */
const SPEEDS = { wasm: 1e7, webgpu: 1e8, callMilliseconds: 1, startMilliseconds: 8999, time: Date.now() };
const storeWith = (faults) => ({
  async get(key) {
    const value = key.startsWith("speeds") ? SPEEDS : { kernels: KERNELS.length, faults, milliseconds: 1 };
    return { version: 1, key, tile: 1, rowTeam: 1, matmulWork: 2 ** 33, value };
  },
});
const GPU = {
  info: { vendor: "nvidia", architecture: "ampere" },
  features: new Set(),
  requestDevice: async () => DEVICE,
};
const SOFTWARE = { ...GPU, info: { vendor: "google", architecture: "swiftshader" } };
const BROKEN = { ...GPU, requestDevice: () => Promise.reject(new Error("no driver")) };

const platformWith = (adapter, store = storeWith([])) => ({
  findAdapter: vi.fn(async () => {
    if (!adapter) throw new WebgopError("backend-unavailable", "none");
    return { adapter, store };
  }),
  openWasm: async (threads) => ({ name: "wasm", threads }),
  threadsFor: (asked = 1) => asked,
});

describe("choosing a backend", () => {
  test.each([
    ["a job that repays the GPU's start", GPU, { work: 1.01e11 }, "webgpu"],
    ["a job that does not", GPU, { work: 0.99e11 }, "wasm"],
    ["a job that would, but for more cores", GPU, { work: 2e11, threads: 2 }, "wasm"],
    ["a GPU that is slower than all the cores", GPU, { threads: 11 }, "wasm"],
    ["a long-lived scorer on a GPU", GPU, {}, "webgpu"],
    ["auto on a software adapter", SOFTWARE, {}, "wasm"],
    ["auto with no adapter", undefined, {}, "wasm"],
    ["auto on a GPU that will not start", BROKEN, {}, "wasm"],
    ["webgpu on a software adapter", SOFTWARE, { backend: "webgpu", work: 1 }, "webgpu"],
  ])("%s", async (_, adapter, request, expected) => {
    expect((await selectBackend(platformWith(adapter), request)).name).toBe(expected);
  });

  test("a GPU takes the autotune's choice, and a software adapter its default", async () => {
    const choiceOn = async (adapter) => (await selectBackend(platformWith(adapter), { backend: "webgpu" })).choice;
    expect(await choiceOn(GPU)).toEqual({
      matmul: "64 × 128 blocks, 8 × 8 a thread, staged 16 deep",
      rows: "8 threads, through workgroup memory",
      source: "remembered",
    });
    expect(await choiceOn(SOFTWARE)).toMatchObject({ rows: "1 thread", source: "default" });
  });

  test("a GPU that fails the autotune's test is not used", async () => {
    const platform = platformWith(GPU, { get: async () => undefined });
    expect((await selectBackend(platform, {})).name).toBe("wasm");
    await expect(selectBackend(platform, { backend: "webgpu" })).rejects.toThrow("failed a test");
  });

  test("a GPU with a wrong kernel is passed over with a warning, or refused when it was asked for", async () => {
    const [platform, warn] = [platformWith(GPU, storeWith(["viterbi gave 1 for 2"])), vi.fn()];
    expect((await selectBackend(platform, { warn })).name).toBe("wasm");
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/^Scoring runs on the CPU.*nvidia ampere.*viterbi gave/)]]);
    await expect(selectBackend(platform, { backend: "webgpu" })).rejects.toThrow("viterbi gave");
  });

  test("remembered speeds open no device, and count every thread", async () => {
    expect(await speedsOn(platformWith(BROKEN), { threads: 3 })).toEqual({ ...SPEEDS, wasm: 3e7 });
    expect(await speedsOn(platformWith(SOFTWARE), {})).toBeUndefined();
  });

  test.each([{ work: LEAST_GPU_WORK - 1 }, { backend: "wasm" }])("%o never looks for a GPU", async (request) => {
    const platform = platformWith(GPU);
    expect(await selectBackend(platform, { ...request, threads: 3 })).toEqual({ name: "wasm", threads: 3 });
    expect(platform.findAdapter).not.toHaveBeenCalled();
  });

  test.each([
    [undefined, "webgpu", "backend-unavailable"],
    [BROKEN, "webgpu", "backend-unavailable"],
    [GPU, "cuda", "usage"],
  ])("an explicit choice never falls back (%#)", async (adapter, backend, code) => {
    await expect(selectBackend(platformWith(adapter), { backend })).rejects.toMatchObject({ code });
  });

  test.each([
    [{ vendor: "apple", architecture: "metal-3" }, false],
    [{ vendor: "mesa", device: "llvmpipe-llvm-17-0-6-256-bits-" }, true],
    [{ vendor: "microsoft", description: "Microsoft Basic Render Driver" }, true],
    [{ isFallbackAdapter: true }, true],
    [undefined, false],
  ])("%o is software: %s", (info, software) => {
    expect(summariseAdapter({ info }).software).toBe(software);
  });
});

/** Runs a script that has `openBackend`. It rejects if the process fails, or does not end by itself. */
function inNewProcess(script, env = {}) {
  const source = `import { openBackend } from "${new URL("../src/node.ts", import.meta.url)}"; ${script}`;
  const args = ["--import", "tsx", "--input-type=module", "-e", source];
  return promisify(execFile)(process.execPath, args, { env: { ...process.env, ...env }, timeout: 120_000 });
}

describe("Dawn in a process of its own", () => {
  test.skipIf(noAdapter).each(["await backend.dispose();", ""])("is silent, and lets it end after %j", async (end) => {
    const script = `
      const backend = await openBackend({ backend: "webgpu" });
      const scope = backend.scope();
      console.log((await scope.read(scope.exp(scope.zeros(1, 2)))).join()); ${end}`;
    expect(await inNewProcess(script)).toEqual({ stdout: "1,1\n", stderr: "" });
  });

  test.runIf(process.platform === "linux")(
    "with no driver, auto is silent and webgpu names the cause and the cure",
    async () => {
      const script = `
      console.log((await openBackend({ threads: 1 })).name);
      console.log(process.report.getReport().sharedObjects.some((path) => path.endsWith("dawn.node")));
      await openBackend({ backend: "webgpu" }).catch((error) => console.log(error.code, error.message));`;
      const { stdout, stderr } = await inNewProcess(script, { VK_DRIVER_FILES: "missing.json" });
      expect(stdout).toMatch(/^wasm\nfalse\nbackend-unavailable .* found \(.*Found no drivers.*--backend wasm/);
      expect(stderr).toBe("");
    },
  );
});
