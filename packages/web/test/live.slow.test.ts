import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SAMPLE, SAMPLE_TEXT } from "../../cli/test/webgop.ts";
import { noChromium, useBrowser } from "./browser.ts";
import { FAKE_MICROPHONE, recordAgain, willSay } from "./microphone.ts";
import { button, marks, prompt, ready } from "./page.ts";
import { sampleBetween } from "./recordings.ts";

/** Between "morning" and "so". */
const COMMA = 2.3;

describe.skipIf(noChromium)("the page follows a reading (needs chromium)", () => {
  const open = useBrowser(FAKE_MICROPHONE);

  test("it marks words as they come, waits through a hesitation, and says when it gave up", async () => {
    const { site, page, faults } = await open({ serviceWorkers: "block", permissions: ["microphone"] });
    await page.goto(site.url);
    // The marks are gone once the reading is over, which a busy machine may not look in time to see.
    await page.evaluate(() => {
      window.seen = [];
      new MutationObserver(() => {
        const live = document.querySelector(".live-text");
        if (live) window.seen.push({ text: live.textContent, marked: live.querySelectorAll("[data-tier]").length });
      }).observe(document.body, { subtree: true, childList: true, attributes: true });
    });
    await ready(page);
    await prompt(page).fill(SAMPLE_TEXT);

    await willSay(page, sampleBetween(0, COMMA, 1));
    await button(page, /^Record$/).click();
    await page.getByText("Listening stopped after a long silence").waitFor();
    await page.locator('[data-verdict="omitted"]').first().waitFor();
    const seen = await page.evaluate(() => window.seen);
    expect(seen.at(-1).text).toBe(`${SAMPLE_TEXT} `);
    expect(new Set(seen.map(({ marked }) => marked)).size).toBeGreaterThan(3);

    const rest = sampleBetween(COMMA, (readFileSync(SAMPLE).length - 44) / 32_000, 1.5).subarray(44);
    const hesitant = Buffer.concat([sampleBetween(0, COMMA, 1.5), rest]);
    hesitant.writeUInt32LE(hesitant.length - 8, 4);
    hesitant.writeUInt32LE(hesitant.length - 44, 40);
    await willSay(page, hesitant);
    await recordAgain(button(page, /^Record$/));
    await page.waitForFunction(() => window.seen.some(({ marked }) => marked > 12), undefined, { polling: 500 });
    await expect
      .poll(async () => (await marks(page)).findLast(([text]) => text === "ships")?.[1], { timeout: 120_000 })
      .toMatch(/correct|mispronounced/);
    expect(await page.getByText("Listening stopped").count()).toBe(0);
    expect(faults).toEqual([]);
  });

  test("a long passage scrolls, so that the word being read stays in sight", async () => {
    const viewport = { width: 320, height: 260 };
    const { site, page } = await open({ serviceWorkers: "block", permissions: ["microphone"], viewport });
    await page.goto(site.url);
    await page.evaluate(() => {
      window.seen = [];
      new MutationObserver(() => {
        const word = document.querySelector(".live-text [aria-current]");
        if (!word) return;
        const [inner, outer] = [word, word.closest("p")].map((element) => element.getBoundingClientRect());
        const inSight = inner.top >= outer.top && inner.bottom <= outer.bottom;
        window.seen.push({ word: word.textContent, scrolled: word.closest("p").scrollTop, inSight });
      }).observe(document.body, { subtree: true, childList: true, attributes: true });
    });
    await ready(page);
    await prompt(page).fill(`${SAMPLE_TEXT} ${"Nobody expected such unusual visitors. ".repeat(20)}`);
    await willSay(page, sampleBetween(0, (readFileSync(SAMPLE).length - 44) / 32_000, 1));
    await button(page, /^Record$/).click();
    await page.waitForFunction(() => window.seen.some(({ word }) => word === "Nobody"));
    const seen = await page.evaluate(() => window.seen);
    expect(seen.filter(({ inSight }) => !inSight)).toEqual([]);
    expect([seen[0].scrolled, seen.at(-1).scrolled > 0]).toEqual([0, true]);
  });
});
