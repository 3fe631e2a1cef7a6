import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { scratchFolder } from "../../cli/test/webgop.ts";
import { SOFTWARE_WEBGPU } from "../../web/scripts/chromium.ts";
import { noChromium, useBrowser } from "../../web/test/browser.ts";
import { buildSite } from "../src/node/site.ts";
import { parseResult } from "../src/result.ts";

describe.skipIf(noChromium)("the benchmark's page (needs Chromium)", () => {
  const open = useBrowser(SOFTWARE_WEBGPU);
  const folder = scratchFolder();

  test("runs a case with every peer on both backends, from a sub-path of a plain host, and saves it", async () => {
    const { page, site, requests, faults } = await open({ folder: await buildSite(folder) });
    await page.goto(site.url);
    await page.getByText("Options").click();
    for (const name of ["The whole job", "Autotune"]) await page.getByLabel(name).uncheck();
    await page.getByLabel("Only kernels that match").fill("matmul 128x");
    await page.getByLabel("Seconds each").fill("0.01");
    await page.getByRole("button", { name: "Run the benchmark" }).click();
    const download = page.waitForEvent("download");
    await page.getByRole("button", { name: "Save the result" }).click();
    const path = await (await download).path();

    const { kernels, gaps } = parseResult(readFileSync(path, "utf8"), "saved");
    const all = ["WebGOP", "onnxruntime-web", "tfjs", "jax-js"];
    expect(kernels.map(({ timings }) => timings.map(({ by, fault }) => fault ?? by))).toEqual([all, all]);
    expect(kernels.map(({ setting }) => setting)).toMatchObject([
      { backend: "webgpu", software: true },
      { backend: "wasm", threads: 1 },
    ]);
    for (const { reason } of gaps) expect(reason).toContain("cross-origin isolation");
    expect(await page.getByRole("img", { name: "matmul" }).count()).toBe(2);

    await page.getByLabel("Compare with a saved result").setInputFiles(path);
    await page.getByText("2 in both, 0 only then").waitFor();
    expect(requests.filter((url) => !url.startsWith(site.url) && !/^(blob|data):/.test(url))).toEqual([]);
    expect(faults).toEqual([]);
  });
});
