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

  test("runs a case on each backend, from a sub-path of a plain host, and saves it", async () => {
    const { page, site, requests, faults } = await open({ folder: await buildSite(folder) });
    await page.goto(site.url);
    await page.getByText("Options").click();
    for (const name of ["WebGPU kernels", "The whole job", "Autotune"]) await page.getByLabel(name).uncheck();
    await page.getByLabel("Only kernels that match").fill("matmul 128x");
    await page.getByLabel("Seconds each").fill("0.01");
    await page.getByRole("button", { name: "Run the benchmark" }).click();
    const download = page.waitForEvent("download");
    await page.getByRole("button", { name: "Save the result" }).click();
    const path = await (await download).path();

    const { kernels, gaps } = parseResult(readFileSync(path, "utf8"), "saved");
    const all = ["WebGOP", "onnxruntime-web", "tfjs", "jax-js"];
    expect(kernels.map(({ timings }) => timings.map(({ by, fault }) => fault ?? by))).toEqual([all]);
    for (const { reason } of gaps) expect(reason).toContain("cross-origin isolation");
    expect(await page.getByRole("img", { name: "matmul" }).count()).toBe(1);

    // The peers take too long to start on a software adapter.
    for (const name of ["WebAssembly kernels", "Peers"]) await page.getByLabel(name).uncheck();
    await page.getByLabel("WebGPU kernels").check();
    await page.getByLabel("Compare with a saved result").setInputFiles(path);
    await page.getByRole("button", { name: "Run the benchmark" }).click();
    await page.getByText("0 in both, 1 only then, 1 only now").waitFor();
    expect(await page.locator("#report").innerText()).toMatch(/\(software\).*128×128×128.*±\d+%/s);
    expect(requests.filter((url) => !url.startsWith(site.url) && !/^(blob|data):/.test(url))).toEqual([]);
    expect(faults).toEqual([]);
  });
});
