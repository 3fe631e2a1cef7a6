// The examples, built from the packed tarball as a user would build them.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { build as vite } from "vite";
import { beforeAll, describe, expect, test } from "vitest";
import { background } from "../../cli/test/daemon.ts";
import { installTarball, ROOT, SAMPLE, SAMPLE_TEXT, scratchFolder, start } from "../../cli/test/webgop.ts";
import { noChromium, useBrowser } from "./browser.ts";
import { FAKE_MICROPHONE, willSay } from "./microphone.ts";
import { sampleBetween } from "./recordings.ts";

const WORDS = SAMPLE_TEXT.match(/\w+/g);

describe.skipIf(noChromium)("the examples (needs chromium)", () => {
  const [viteApp, nextApp] = [scratchFolder(), scratchFolder()];
  const open = useBrowser(FAKE_MICROPHONE);
  beforeAll(() => installTarball(viteApp));

  test("the Vite page marks the words as they are read, and stops by itself", async () => {
    cpSync(join(ROOT, "examples/vite"), viteApp, { recursive: true });
    await vite({ root: viteApp, configFile: false, logLevel: "error", build: { reportCompressedSize: false } });
    const { site, page, faults } = await open({
      folder: join(viteApp, "dist"),
      base: "/",
      permissions: ["microphone"],
    });
    await page.goto(site.url);
    await willSay(page, sampleBetween(0, (readFileSync(SAMPLE).length - 44) / 32_000, 1));
    await page.click("button");
    expect(await page.locator("output:not(:empty)").textContent()).toMatch(/^Overall \d/);
    expect(await page.locator("p span").allTextContents()).toEqual(WORDS);
    expect(await page.locator("p .correct").count()).toBeGreaterThan(WORDS.length - 4);
    expect(faults).toEqual([]);
  });

  test("the Next.js app builds with no setting, and scores in its route and in its page", {
    timeout: 900_000,
  }, async () => {
    cpSync(join(ROOT, "examples/next"), nextApp, { recursive: true });
    const options = { cwd: nextApp, env: { NEXT_TELEMETRY_DISABLED: "1", NODE_ENV: undefined } };
    const tarball = join(
      viteApp,
      readdirSync(viteApp).find((name) => name.endsWith(".tgz")),
    );
    const next = join(nextApp, "node_modules/next/dist/bin/next");
    expect(
      await start("npm", ["install", "--no-audit", "--no-fund", "--ignore-scripts", tarball], options).done,
    ).toMatchObject({ status: 0 });
    const built = await start(process.execPath, [next, "build"], options).done;
    expect(built.status, built.stdout + built.stderr).toBe(0);
    expect(built.stdout + built.stderr).not.toMatch(/Module not found/);
    const server = background(process.execPath, [next, "start", "--hostname", "127.0.0.1", "--port", "0"], options);
    const [url] = await server.said(/http:\/\/127\.0\.0\.1:[1-9]\d*/);
    await server.said(/Ready/);

    const { page, faults } = await open({ folder: nextApp });
    for (const place of ["server", "browser"]) {
      await page.goto(url, { waitUntil: "networkidle" });
      await page.fill("textarea", SAMPLE_TEXT);
      await page.setInputFiles("input[type=file]", SAMPLE);
      await page.getByRole("button", { name: place }).click();
      const shown = await page.locator("output:not(:empty)").textContent();
      expect(shown.replace(/ [\d.]+/g, "")).toBe(WORDS.join(", "));
    }
    expect(faults).toEqual([]);
  });
});
