// Takes docs/screenshot.png.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./bundling.ts";
import { launchChromium } from "./chromium.ts";
import { serveSite } from "./site-server.ts";

const text = readFileSync(join(ROOT, "samples/mistakes.txt"), "utf8").trim();
const site = await serveSite();
const browser = await launchChromium(["--disable-lcd-text", "--font-render-hinting=none"]);
try {
  const page = await browser.newPage({ viewport: { width: 1160, height: 1400 }, reducedMotion: "reduce" });
  await page.goto(site.url);
  await page.getByRole("textbox", { name: "Text to read" }).fill(text);
  await page.setInputFiles("input[type=file]", join(ROOT, "samples/mistakes.wav"));
  await page.getByRole("button", { name: "Score" }).click();
  const timeline = await page.locator(".timeline[aria-busy=false]").boundingBox();
  await page.mouse.move(0, 0);
  const height = (timeline?.y ?? 0) + (timeline?.height ?? 0) + 15;
  await page.screenshot({ path: join(ROOT, "docs/screenshot.png"), clip: { x: 0, y: 0, width: 1160, height } });
} finally {
  await browser.close();
  await site.stop();
}
