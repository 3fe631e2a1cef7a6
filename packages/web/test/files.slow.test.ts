import { describe, expect, test } from "vitest";
import { ffmpeg, noFfmpeg } from "../../../test/ffmpeg.ts";
import { CLIP_TEXT, clip } from "../../cli/test/webgop.ts";
import { noChromium, useBrowser } from "./browser.ts";
import { button, marks, prompt, submit } from "./page.ts";
import { upload } from "./recordings.ts";

describe.skipIf(noChromium || noFfmpeg)("the site in Chromium (needs chromium and ffmpeg)", () => {
  const open = useBrowser();

  test("reads Apple Lossless, an RTF text, and what only the browser decodes; asks to persist and to be heard", async () => {
    const files = ffmpeg(clip(), { "alac.m4a": "-c:a alac", "main.m4a": "-profile:a aac_main" });
    const { site, page, faults } = await open();
    await page.addInitScript(`window.asked = []; navigator.audioSession = { type: "auto" };
      navigator.storage.persist = async () => asked.push("persist");
      const { decodeAudioData } = BaseAudioContext.prototype;
      BaseAudioContext.prototype.decodeAudioData = function (bytes) { asked.push("decode"); return decodeAudioData.call(this, bytes); };`);
    await page.goto(`${site.url}?backend=wasm`);
    const words = async () =>
      (await marks(page))
        .filter(([, verdict]) => verdict === "correct" || verdict === "mispronounced")
        .map(([text]) => text)
        .join(" ");

    await page.setInputFiles("input[type=file]", upload("text.rtf", `{\\rtf1\\ansi ${CLIP_TEXT}}`));
    await expect.poll(() => prompt(page).inputValue(), { timeout: 120_000 }).toBe(CLIP_TEXT);
    await submit(page, upload("alac.m4a", files["alac.m4a"]), CLIP_TEXT);
    expect(await words()).toBe(CLIP_TEXT);
    await page.waitForFunction("asked.length > 0");
    expect(await page.evaluate("asked")).toEqual(["persist"]);

    await submit(page, upload("main.m4a", files["main.m4a"]), CLIP_TEXT);
    expect(await words()).toBe(CLIP_TEXT);
    expect(await page.evaluate("asked")).toContain("decode");

    await page.locator("[data-verdict]").first().click();
    expect(await page.evaluate("navigator.audioSession.type")).toBe("playback");
    await button(page, /^Record( again)?$/)
      .first()
      .click();
    expect(await page.evaluate("navigator.audioSession.type")).toBe("auto");
    expect(faults).toEqual([]);
  });
});
