import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { launchChromium } from "../../packages/web/scripts/chromium.ts";
import { serveSite } from "../../packages/web/scripts/site-server.ts";
import { stored } from "./stored.ts";

export async function recordPage({ checkout }) {
  mkdirSync(stored("page"), { recursive: true });
  const site = await serveSite({ folder: join(checkout, "packages/web/dist/site") });
  const browser = await launchChromium();
  try {
    const context = await browser.newContext({ serviceWorkers: "block" });
    const page = await context.newPage();
    const press = (name) => page.getByRole("button", { name, exact: true }).click();
    await page.goto(site.url);
    await press("Settings");
    for (const name of ["Strict", "WebAssembly"]) await page.getByRole("radio", { name }).check();
    await press("Close");
    for (const text of ["I think the three ships were very thin.", "I think the ships were very thin."]) {
      await page.getByRole("textbox").fill(text);
      await page.setInputFiles("input[type=file]", stored("corpora/accented.flac"));
      await press("Score");
      await page.locator(".timeline[aria-busy=false]").waitFor();
    }
    await page.getByRole("link", { name: "Progress" }).click();
    const [download] = await Promise.all([page.waitForEvent("download"), press("Export")]);
    writeFileSync(stored("page/webgop-history.json"), readFileSync(await download.path()));
    const [{ localStorage, indexedDB }] = (await context.storageState({ indexedDB: true })).origins;
    writeFileSync(stored("page/storage.json"), `${JSON.stringify({ localStorage, indexedDB })}\n`);
  } finally {
    await browser.close();
    await site.stop();
  }
}
