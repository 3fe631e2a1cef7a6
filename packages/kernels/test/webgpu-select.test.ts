import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { WebgopError } from "@webgop/core/errors";
import { describe, expect, test, vi } from "vitest";
import { GPU_AUDIO_SECONDS, selectBackend } from "../src/select.ts";
import { summariseAdapter } from "../src/webgpu/device/adapter.ts";
import { noAdapter } from "./webgpu-adapter.ts";

// It can run nothing, so it passes only with a choice that is already stored.
const DEVICE = { lost: new Promise(() => {}), pushErrorScope() {}, async popErrorScope() {}, destroy() {} };
const TUNED = { get: async (key) => ({ version: 1, key, tile: 1, rowTeam: 1, matmulWork: 2 ** 33 }) };
const GPU = {
  info: { vendor: "nvidia", architecture: "ampere" },
  features: new Set(),
  requestDevice: async () => DEVICE,
};
const SOFTWARE = { ...GPU, info: { vendor: "google", architecture: "swiftshader" } };
const BROKEN = { ...GPU, requestDevice: () => Promise.reject(new Error("no driver")) };

const platformWith = (adapter, store = TUNED) => ({
  findAdapter: vi.fn(async () => {
    if (!adapter) throw new WebgopError("backend-unavailable", "none");
    return { adapter, store };
  }),
  openWasm: async (threads) => ({ name: "wasm", threads }),
});

describe("choosing a backend", () => {
  test.each([
    ["a long job on a GPU", GPU, { audioSeconds: GPU_AUDIO_SECONDS }, "webgpu"],
    ["a minute through an encoder on a GPU", GPU, { audioSeconds: 60, heavy: true }, "webgpu"],
    ["a sentence through an encoder on a GPU", GPU, { audioSeconds: 5, heavy: true }, "wasm"],
    ["a long-lived scorer on a GPU", GPU, {}, "webgpu"],
    ["auto on a software adapter", SOFTWARE, {}, "wasm"],
    ["auto with no adapter", undefined, {}, "wasm"],
    ["auto on a GPU that will not start", BROKEN, {}, "wasm"],
    ["webgpu on a software adapter", SOFTWARE, { backend: "webgpu", audioSeconds: 1 }, "webgpu"],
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

  test.each([{ audioSeconds: GPU_AUDIO_SECONDS - 1 }, { backend: "wasm" }])(
    "%o never looks for a GPU",
    async (request) => {
      const platform = platformWith(GPU);
      expect(await selectBackend(platform, { ...request, threads: 3 })).toEqual({ name: "wasm", threads: 3 });
      expect(platform.findAdapter).not.toHaveBeenCalled();
    },
  );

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

  test.runIf(process.platform === "linux")("with no driver, auto is silent and webgpu names the cure", async () => {
    const script = `
      console.log((await openBackend({ threads: 1 })).name);
      console.log(process.report.getReport().sharedObjects.some((path) => path.endsWith("dawn.node")));
      await openBackend({ backend: "webgpu" }).catch((error) => console.log(error.code, error.message));`;
    const { stdout, stderr } = await inNewProcess(script, { VK_DRIVER_FILES: "missing.json" });
    expect(stdout).toMatch(/^wasm\nfalse\nbackend-unavailable .*--backend wasm/);
    expect(stderr).toBe("");
  });
});
