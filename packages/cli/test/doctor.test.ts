import { KERNELS } from "@webgop/kernels/webgpu/checks/problems";
import { describe, expect, test } from "vitest";
import { noAdapter } from "../../kernels/test/webgpu-adapter.ts";
import { hubVariables, mockHub } from "./hub/mock-hub.ts";
import { scratchFolder, webgop } from "./webgop.ts";

describe("doctor", () => {
  const home = scratchFolder();

  test.skipIf(noAdapter)("finds both backends and every model, and downloads nothing (needs an adapter)", async () => {
    const hub = await mockHub(Buffer.alloc(0));
    const { status, stdout, stderr } = await webgop(["doctor", "--json"], { env: hubVariables(home, hub.url) });
    expect(hub.requests).toEqual([]);
    const statuses = Object.fromEntries(JSON.parse(stdout).checks.map((check) => [check.name, check.status]));
    expect(statuses).toEqual({
      node: "ok",
      wasm: "ok",
      webgpu: "ok",
      "model compact": "ok",
      "model accurate": "ok",
      "encoder accurate": "absent",
      "model gmm": "ok",
    });
    expect(JSON.parse(stdout).checks.find(({ name }) => name === "webgpu").tuning).toEqual({
      matmul: expect.stringMatching(/^\d+ × \d+ blocks/),
      rows: expect.stringMatching(/^\d+ thread/),
      source: expect.stringMatching(/^(default|measured|remembered)$/),
    });
    const { check, identity } = JSON.parse(stdout).checks.find(({ name }) => name === "webgpu").gpu;
    expect(check).toMatchObject({ kernels: KERNELS.length, faults: [] });
    expect(identity).toMatch(/\w/);
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });

  test.runIf(process.platform === "linux")("says what to do when there is no adapter, which is no fault", async () => {
    const { status, stdout, stderr } = await webgop(["doctor"], { env: { VK_DRIVER_FILES: "missing.json" } });
    expect(stdout).toMatch(/^wasm +ok +WebAssembly SIMD( with FMA)?, \d+ thread/m);
    expect(stdout).toMatch(/^webgpu +absent .*--backend wasm/m);
    expect(stdout).toContain("--backend auto takes wasm.");
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  });
});
