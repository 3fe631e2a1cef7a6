import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLIP_TEXT, clip } from "../../cli/test/webgop.ts";
import { SITE } from "../scripts/site-server.ts";
import { noChromium, useBrowser } from "./browser.ts";
import { button, details, marks, ready, submit } from "./page.ts";
import { upload } from "./recordings.ts";

describe.skipIf(noChromium)("the site in Chromium (needs chromium)", () => {
  const open = useBrowser();

  test("fetches the British accent only when it is chosen, and then scores and speaks with it", async () => {
    const { site, page, faults } = await open();
    await page.addInitScript(() => {
      window.SpeechSynthesisUtterance = class {};
      speechSynthesis.getVoices = () => ["en-US", "en-GB"].map((lang) => ({ name: lang, lang, localService: true }));
      speechSynthesis.speak = ({ voice }) => Object.assign(window, { spokenBy: voice.name });
    });
    const voice = async () => {
      await button(page, "Listen").first().click();
      return page.evaluate("spokenBy");
    };
    const hasRules = () =>
      site.sent.some(({ path }) => {
        const file = join(SITE, path.slice(path.indexOf("assets/")));
        return /assets\/.*\.js$/.test(path) && readFileSync(file, "utf8").includes("^thereafter$");
      });
    await page.goto(`${site.url}?backend=wasm`);
    await ready(page);
    await page.evaluate("navigator.serviceWorker.ready.then(() => {})");
    expect([await voice(), hasRules()]).toEqual(["en-US", false]);

    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "American" }).press("ArrowRight");
    await page.keyboard.press("Escape");
    await expect.poll(voice, { timeout: 120_000 }).toBe("en-GB");
    await submit(page, upload("clip.wav", clip()), CLIP_TEXT);
    await marks(page);
    const { accent, words } = await details(page);
    const weather = words.find(({ text }) => text === "weather");
    expect([accent, weather.phones.at(-1).ipa, hasRules()]).toEqual(["gb", "ə", true]);
    expect(faults).toEqual([]);
  });
});
