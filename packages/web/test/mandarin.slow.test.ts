import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../cli/test/webgop.ts";
import { noChromium, useBrowser } from "./browser.ts";
import { expectAccessible, marks, ready, submit } from "./page.ts";

describe.skipIf(noChromium)("the page in Mandarin (needs chromium)", () => {
  const open = useBrowser();

  test("shows pinyin and contours over the characters, and names a wrong tone", async () => {
    const { site, page, faults } = await open({ serviceWorkers: "block" });
    await page.goto(`${site.url}?model=mandarin-compact&backend=wasm`);
    await ready(page);
    await submit(page, join(ROOT, "samples/mandarin.wav"), "我想买一本鼠。");
    expect((await marks(page)).filter(([, verdict]) => verdict !== "correct")).toEqual([["鼠", "mispronounced"]]);
    expect((await page.locator(".pinyin").allTextContents()).slice(3, 6)).toEqual(["yì", "běn", "shǔ"]);
    expect(await page.locator(".words .contour").count()).toBe(6);
    await page.getByText("Tone 3 of shǔ sounded like tone 1").waitFor();
    await expectAccessible(page);
    expect(faults).toEqual([]);
  });
});
