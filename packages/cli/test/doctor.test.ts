import { describe, expect, test } from "vitest";
import { noAdapter } from "../../kernels/test/webgpu-adapter.ts";
import { webgop } from "./webgop.ts";

describe("doctor", () => {
  test.skipIf(noAdapter)("finds both backends and both models (needs an adapter)", async () => {
    const { status, stdout, stderr } = await webgop(["doctor", "--json"]);
    const statuses = Object.fromEntries(JSON.parse(stdout).checks.map((check) => [check.name, check.status]));
    expect(statuses).toEqual({ node: "ok", wasm: "ok", webgpu: "ok", "model compact": "ok", "model gmm": "ok" });
    expect(JSON.parse(stdout).checks.find(({ name }) => name === "webgpu").tuning).toEqual({
      matmul: expect.stringMatching(/^\d+ × \d+ blocks/),
      rows: expect.stringMatching(/^\d+ thread/),
      source: expect.stringMatching(/^(default|measured|remembered)$/),
    });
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
