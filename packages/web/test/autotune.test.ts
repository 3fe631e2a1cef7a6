import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { ROOT, scratchFolder } from "../../cli/test/webgop.ts";
import { SOFTWARE_WEBGPU } from "../scripts/chromium.ts";
import { noChromium, useBrowser } from "./browser.ts";

// These designs compile quickly, and with no time the autotune tries no other.
const WORKER = `
import { openGpu } from "@webgop/kernels/browser";
const tuning = { tile: { threadsX: 4, threadsY: 1, rows: 4, cols: 4, depth: 0 }, rowTeam: { lanes: 4, subgroups: true } };
openGpu({ autotune: "remembered", autotuneSeconds: 0, tuning }).then(({ choice }) => choice, String).then(postMessage);`;

const folder = scratchFolder();

describe.skipIf(noChromium)("the autotune in a browser (needs Chromium)", () => {
  const open = useBrowser(SOFTWARE_WEBGPU);

  test("runs in a worker, and the next worker remembers its choice", async () => {
    const stdin = { contents: WORKER, resolveDir: join(ROOT, "packages/web") };
    await build({ stdin, bundle: true, format: "esm", outfile: join(folder, "worker.js") });
    writeFileSync(join(folder, "index.html"), "<!doctype html>");
    const { site, page } = await open({ folder });
    await page.goto(site.url);
    const choose = () =>
      page.evaluate(
        () =>
          new Promise((resolve, reject) => {
            const worker = new Worker("worker.js", { type: "module" });
            Object.assign(worker, { onmessage: ({ data }) => resolve(data), onerror: reject });
          }),
      );
    const first = await choose();
    expect(first).toMatchObject({ rows: "4 threads, in a subgroup", source: "measured" });
    expect(await choose()).toEqual({ ...first, source: "remembered" });
  });
});
