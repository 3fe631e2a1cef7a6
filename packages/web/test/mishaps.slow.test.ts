import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SAMPLE_TEXT } from "../../cli/test/webgop.ts";
import { noChromium, useBrowser } from "./browser.ts";
import { FAKE_MICROPHONE, recordAgain, willSay } from "./microphone.ts";
import { alertOf, button, details, expectAccessible, expectInView, marks, prompt, ready, submit } from "./page.ts";
import { sampleBetween, upload } from "./recordings.ts";

const TEXT = "The weather was very nice this morning";
const WRONG = "The weather was very mouse this morning";
const SHORT = upload("short.wav", sampleBetween(0, 2.1));
const PHONE = { width: 375, height: 553 };

describe.skipIf(noChromium)("the page loses nothing (needs chromium)", () => {
  const open = useBrowser(FAKE_MICROPHONE);

  async function visit(options) {
    const opened = await open({ serviceWorkers: "block", ...options });
    await opened.page.goto(opened.site.url);
    return opened;
  }

  test("Stop tapped twice gives the result, a cancelled recording leaves it, and a word's retry comes into view", async () => {
    const { page } = await visit({ permissions: ["microphone"], viewport: PHONE });
    await ready(page);
    // The microphone goes on talking and never reaches this text's end, so only Stop ends the recording.
    await prompt(page).fill(`${SAMPLE_TEXT} ${"Nobody expected such unusual visitors. ".repeat(3)}`);
    await button(page, /^Record$/).click();
    await page.locator(".live-text [data-tier]").nth(3).waitFor();
    await page.locator(".record").evaluate(async (element) => {
      element.click();
      while (element.textContent !== "Record") await new Promise((resolve) => setTimeout(resolve));
      element.click();
    });
    const marked = await marks(page);
    expect(await page.locator(".record").textContent()).toBe("Record");

    await recordAgain(page.locator(".record"));
    await button(page, "Cancel").click();
    expect(await marks(page)).toEqual(marked);

    await willSay(page, sampleBetween(0, 0.55));
    await button(page, /^weather,/)
      .first()
      .click();
    await button(page, "Try this word").evaluate((element) => element.scrollIntoView({ block: "end" }));
    await button(page, "Try this word").click();
    await expectInView(page.locator(".retry, [role=alert]"));
  });

  test("a denied microphone is explained in view and leaves the result, which a new text puts out of date", async () => {
    const { page } = await visit({ viewport: PHONE });
    await submit(page, SHORT, TEXT);
    const marked = await marks(page);
    await button(page, /^Record$/).evaluate((element) => element.scrollIntoView({ block: "end" }));
    await button(page, /^Record$/).click();
    expect(await alertOf(page)).toMatch(/microphone is blocked/);
    await expectInView(page.getByRole("alert"));
    expect(await page.locator("[data-verdict]").count()).toBe(marked.length);

    await prompt(page).fill("Something else");
    expect(await page.locator("#result-title").textContent()).toBe("This result is out of date");
    expect(await page.locator(".summary").textContent()).not.toMatch(/clear|Nothing to correct/);
    await expectAccessible(page);
    await prompt(page).fill(TEXT);
    expect(await page.locator(".outdated").count()).toBe(0);
  });

  test("a typed text outlives Next, the sample, a text file and a reload, and a chosen file a picked sentence", async () => {
    const { page } = await visit();
    const replacements = [
      () => button(page, "Next").click(),
      () => button(page, "Try the sample").click(),
      () => page.setInputFiles("input[type=file]", upload("other.txt", "Another text")),
    ];
    for (const replace of replacements) {
      await prompt(page).fill("My own words");
      await replace();
      await button(page, "Bring back your text").waitFor();
      await page.reload();
      await button(page, "Bring back your text").click();
      expect(await prompt(page).inputValue()).toBe("My own words");
    }
    await page.reload();
    expect(await prompt(page).inputValue()).toBe("My own words");

    await page.setInputFiles("input[type=file]", SHORT);
    await button(page, "Next").click();
    expect(await page.locator(".take").textContent()).toBe("short.wav");
  });

  test("with large text on a phone nothing leaves the screen, and no badge covers a letter", async () => {
    const { page } = await visit({ viewport: PHONE });
    await submit(page, SHORT, WRONG);
    await marks(page);
    for (const size of ["16px", "24px", "32px"]) {
      await page.evaluate(
        (fontSize) => Object.assign(document.documentElement.style, { fontSize }) && scrollTo(0, 0),
        size,
      );
      await expectInView(button(page, "Settings"));
      const overlap = await button(page, /^mouse,/).evaluate((word) => {
        const letters = document.createRange();
        letters.selectNode([...word.childNodes].find((node) => node.nodeType === Node.TEXT_NODE));
        return letters.getBoundingClientRect().right - word.querySelector(".mark").getBoundingClientRect().left;
      });
      expect(overlap).toBeLessThanOrEqual(0);
      expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth"), size).toBeLessThanOrEqual(0);
    }
  });

  test("Details explains its methods and saves the recording, and failures are in a learner's words", async () => {
    const { site, page } = await visit();
    await page.evaluate(() => {
      const { fillText } = CanvasRenderingContext2D.prototype;
      window.drawn = new Set();
      CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
        window.drawn.add(text);
        fillText.call(this, text, ...rest);
      };
    });
    await submit(page, SHORT, TEXT.replace("weather", "wethurr"));
    await marks(page);
    expect(await page.locator(".caution").textContent()).toMatch(/wethurr.*Check its spelling\.$/);
    const { words } = await details(page);
    expect(await page.locator(".methods dt").allTextContents()).toEqual(Object.keys(words[0].phones[0].gop));
    expect(await page.evaluate("[...drawn]")).toEqual(expect.arrayContaining(["1 kHz", "4 kHz"]));
    const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save the recording").click()]);
    expect(readFileSync(await download.path()).equals(SHORT.buffer)).toBe(true);

    await page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
    site.overrides.set("models/compact/model.webgop", null);
    await page.reload();
    expect(await alertOf(page)).toMatch(/^The speech model did not load\. Part of the page could not be downloaded/);
  });

  test("the page can be installed", async () => {
    const { site, page, context } = await visit();
    const devtools = await context.newCDPSession(page);
    const { url, errors, manifest } = await devtools.send("Page.getAppManifest");
    expect([errors, manifest.startUrl, manifest.display]).toEqual([[], site.url, "kStandalone"]);
    const { icons } = await (await fetch(url)).json();
    for (const { src, sizes } of icons) {
      const png = Buffer.from(await (await fetch(new URL(src, url))).arrayBuffer());
      expect(`${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`).toBe(sizes);
    }
    const { installabilityErrors } = await devtools.send("Page.getInstallabilityErrors");
    expect(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito")).toEqual([]);
  });
});
