import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { sum } from "@webgop/core/math/numeric";
import { beforeAll, describe, expect, test } from "vitest";
import { schemaFaults } from "../../../test/schema.ts";
import { ROOT, SAMPLE, SAMPLE_TEXT, webgop } from "../../cli/test/webgop.ts";
import { SOFTWARE_WEBGPU } from "../scripts/chromium.ts";
import { SITE } from "../scripts/site-server.ts";
import { noChromium, useBrowser } from "./browser.ts";
import { FAKE_MICROPHONE, willSay } from "./microphone.ts";
import {
  alertOf,
  button,
  details,
  downloaded,
  expectAccessible,
  goTo,
  heard,
  marks,
  prompt,
  ready,
  spyOnAudio,
  submit,
} from "./page.ts";
import { compressedFile, sampleBetween, upload } from "./recordings.ts";

const SHORT_TEXT = "The weather was very nice this morning";
const SHORT = sampleBetween(0, 2.1);
const SILENCE = sampleBetween(0, 0, 1);
const M4A = join(ROOT, "packages/core/test/audio/fixtures/index-last.m4a");
/** Two words that the recording does not have. */
const WRONG_WORDS = "The weather was furry mouse this morning";

const phonesOf = ({ words }) => words.flatMap(({ phones }) => phones);

/** Runs `code` in the scoring worker before the worker's own. */
function patchWorker(site, code) {
  const path = `assets/${readdirSync(join(SITE, "assets")).find((name) => name.startsWith("worker-"))}`;
  site.overrides.set(path, `${code};${readFileSync(join(SITE, path), "utf8")}`);
}

describe.skipIf(noChromium)("the site in Chromium (needs chromium)", () => {
  const open = useBrowser([...SOFTWARE_WEBGPU, ...FAKE_MICROPHONE]);
  let expected;
  beforeAll(async () => {
    const flags = ["--json", "--backend", "wasm", "--methods", "all"];
    expected = JSON.parse((await webgop(["score", SAMPLE, SAMPLE_TEXT, ...flags])).stdout);
  });

  async function recordShort(page) {
    await willSay(page, SHORT);
    await prompt(page).fill(SHORT_TEXT);
    await button(page, /^Record$/).click();
    await page.waitForFunction(
      () => document.querySelector("meter")?.value > 0.5 || document.querySelector("[data-verdict]"),
    );
    expect(heard(await marks(page))).toEqual(SHORT_TEXT.split(" "));
  }

  test.each([
    { backend: "wasm", isolated: false, device: /^WebAssembly.* 1 thread$/ },
    { backend: "wasm", isolated: true, device: /^WebAssembly.* 2 threads$/ },
    { backend: "webgpu", isolated: false, device: /swiftshader/i },
  ])(
    "scores a file as the command does, and a recording: $backend, isolated $isolated",
    async ({ backend, isolated, device }) => {
      const { site, page, faults } = await open({ isolated, permissions: ["microphone"] });
      patchWorker(site, 'Object.defineProperty(navigator, "hardwareConcurrency", { value: 2 })');
      // Without it the page's own thread cannot be what scores.
      await page.addInitScript("delete window.WebAssembly");
      await spyOnAudio(page);
      await page.goto(`${site.url}?backend=${backend}`);
      await submit(page, SAMPLE, SAMPLE_TEXT);
      expect(await marks(page)).toEqual(expected.words.map(({ text, verdict }) => [text, verdict]));

      const result = await details(page);
      expect(schemaFaults(result)).toEqual([]);
      expect(result).toMatchObject({ id: "weather", model: expected.model, backend });
      const [ours, theirs] = [phonesOf(result), phonesOf(expected)];
      expect(ours.map(({ phone }) => phone)).toEqual(theirs.map(({ phone }) => phone));
      expect(Math.max(...ours.map(({ score }, i) => Math.abs(score - theirs[i].score)))).toBeLessThanOrEqual(1);
      expect((await page.locator("thead th").allTextContents()).slice(5)).toEqual(Object.keys(theirs[0].gop));
      expect(await page.locator(".heat-map li").allTextContents()).toEqual(result.posteriors.phones);
      expect(await page.locator("dt:text('Backend') + dd").textContent()).toMatch(device);

      await recordShort(page);
      expect(await page.locator("dt:text('Backend') + dd").textContent()).toMatch(device);
      expect(
        await page.evaluate(() =>
          window.tracks.map(({ track, settings }) => ({ ...settings, state: track.readyState })),
        ),
      ).toMatchObject([{ noiseSuppression: false, echoCancellation: false, autoGainControl: false, state: "ended" }]);
      expect(faults).toEqual([]);
    },
  );

  test("a first visit is under 12 MB, asks no other origin, and leaves a site that works offline", async () => {
    const { site, page, requests, faults } = await open({ isolated: true, permissions: ["microphone"] });
    await page.goto(site.url);
    await button(page, "Try the sample").click();
    expect(heard(await marks(page))).toHaveLength(14);
    expect(await ready(page)).toMatch(/works offline\. No graphics card/);
    expect(sum(site.sent.map(({ bytes }) => bytes))).toBeLessThan(12e6);
    const large = site.sent.filter(({ bytes }) => bytes > 300_000).map(({ path }) => path);
    expect(large).toEqual([...new Set(large)]);
    expect(site.sent.filter(({ path }) => /accurate|panel/.test(path))).toEqual([]);

    const webm = await compressedFile(page);
    await submit(page, webm, "The weather was very nice");
    expect(heard(await marks(page))).toHaveLength(5);

    await site.stop();
    await page.reload();
    expect(await page.evaluate("crossOriginIsolated")).toBe(true);
    await submit(page, M4A, "The weather was very nice");
    await marks(page);
    await submit(page, SAMPLE, SAMPLE_TEXT);
    expect(heard(await marks(page))).toHaveLength(17);
    await submit(page, webm, "The weather was very nice");
    expect(heard(await marks(page))).toHaveLength(5);
    await recordShort(page);

    expect(requests.length).toBeGreaterThan(10);
    expect(
      requests.filter((url) => !url.startsWith(site.url) && !url.startsWith(`blob:${new URL(site.url).origin}/`)),
    ).toEqual([]);
    expect(faults).toEqual([]);
  });

  test("a new release shows on the next visit, and replaces the old one's files but not the history", {
    timeout: 600_000,
  }, async () => {
    const { site, page } = await open();
    await page.goto(site.url);
    await submit(page, upload("short.wav", SHORT), SHORT_TEXT);
    await marks(page);
    await ready(page);
    await goTo(page, "Progress");
    await button(page, SHORT_TEXT).waitFor();
    const [html, worker] = ["index.html", "sw.js"].map((name) => readFileSync(join(SITE, name), "utf8"));
    site.overrides.set("index.html", html.replace("<title>", "<title>New "));
    site.overrides.set("sw.js", worker.replaceAll(/index\.html\?v=\w+/g, "index.html?v=new"));
    site.sent.length = 0;
    // The old page stands in for an answer that takes three seconds.
    await expect.poll(() => page.reload().then(() => page.title()), { timeout: 60_000 }).toMatch(/^New /);
    await ready(page);
    const pagesKept = () =>
      page.evaluate(async () => {
        const cache = await caches.open((await caches.keys())[0]);
        return (await cache.keys()).map(({ url }) => url.split("/").at(-1)).filter((name) => name.includes("html"));
      });
    // Chromium lets the old service worker fall idle first, which as a rule is at once, and may take five minutes.
    await expect.poll(pagesKept, { timeout: 400_000, interval: 500 }).toEqual(["index.html?v=new"]);
    expect(sum(site.sent.map(({ bytes }) => bytes))).toBeLessThan(50_000);
    await site.stop();
    await page.reload();
    expect(await page.title()).toMatch(/^New /);
    await button(page, SHORT_TEXT).waitFor();
  });

  test("a learner on a phone, by keyboard: pick, score, listen, try a word again, review, export, clear", async () => {
    const { site, page, faults } = await open({ permissions: ["microphone"], viewport: { width: 390, height: 844 } });
    await spyOnAudio(page);
    await page.addInitScript(() => {
      window.SpeechSynthesisUtterance = class {};
      speechSynthesis.getVoices = () => [
        { name: "On a server", lang: "en-US", localService: false, default: true },
        { name: "On the device", lang: "en-GB", localService: true },
      ];
      speechSynthesis.speak = ({ voice }) => Object.assign(window, { spokenBy: voice.name });
    });
    await page.goto(site.url);
    await ready(page);
    await expectAccessible(page);
    await button(page, "Listen").click();
    expect(await page.evaluate("spokenBy")).toBe("On the device");

    await button(page, "Sentences").press("Enter");
    await page.getByRole("radio", { name: "Starter" }).press("ArrowLeft");
    await expectAccessible(page);
    await button(page, "The sheep is on the ship.").press("Enter");
    expect(await prompt(page).inputValue()).toBe("The sheep is on the ship.");
    expect(await page.locator(":focus").textContent()).toBe("Sentences");

    for (const name of ["first.wav", "second.wav"]) {
      await submit(page, upload(name, SHORT), WRONG_WORDS);
      expect((await marks(page)).flat()).toContain("mispronounced");
    }
    const { words } = await details(page);
    const weather = words[1];
    await page.locator("[data-verdict][tabindex='0']").press("Home");
    await page.keyboard.press("ArrowRight");
    await page.keyboard.press("Enter");
    expect(await page.locator("#word-panel .ipa").allTextContents()).toEqual(weather.phones.map(({ ipa }) => ipa));
    await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    const lengths = [weather.end - weather.start, 0.3].map((seconds) => expect.closeTo(seconds, 1));
    expect(await page.evaluate("played")).toEqual(lengths);

    const flagged = words.find(({ verdict }) => verdict === "mispronounced");
    await button(page, `${flagged.text}, worth another try`).click();
    expect(await page.locator(".advice").textContent()).toContain(flagged.phones.find(({ advice }) => advice).advice);
    const morning = words.find(({ text }) => text === "morning");
    await willSay(page, sampleBetween(morning.start - 0.3, 2.1));
    await button(page, /^morning,/).click();
    await button(page, "Try this word").click();
    await page.locator(".retry, [role=alert]").waitFor();
    expect((await page.locator(".retry .ipa").allTextContents()).join("")).toMatch(/^mɔɹnɪŋ/);
    await expectAccessible(page);
    await page.emulateMedia({ colorScheme: "dark" });
    await expectAccessible(page);

    await goTo(page, "Progress");
    await page.reload();
    await button(page, /^Practise /)
      .first()
      .waitFor();
    await expectAccessible(page);
    const history = JSON.parse((await downloaded(page, "Export")).text);
    expect(history).toMatchObject({
      format: "webgop-history",
      version: 1,
      attempts: [{ text: WRONG_WORDS }, { text: WRONG_WORDS }],
    });
    await button(page, /^Clear$/).click();
    await button(page, "Delete").click();
    await page.getByText("No attempts yet").waitFor();
    await page.reload();
    await page.getByText("No attempts yet").waitFor();
    expect(faults).toEqual([]);
  });

  test("each mishap gets a plain message, and the page goes on", async () => {
    const { site, page, faults } = await open({ serviceWorkers: "block" });
    patchWorker(site, "delete WorkerNavigator.prototype.gpu");
    const model = `models/${expected.model}/model.webgop`;
    site.overrides.set(model, readFileSync(join(SITE, model)).subarray(0, 5000));
    await page.goto(`${site.url}?backend=webgpu`);
    expect(await alertOf(page)).toMatch(/The speech model did not load.*damaged/);
    site.overrides.delete(model);
    await button(page, "Try again").click();
    expect(await ready(page)).toMatch(/^Ready\. This browser offers no WebGPU/);

    await button(page, "Score").click();
    expect(await alertOf(page)).toMatch(/nothing to score yet/);
    await button(page, /^Record$/).click();
    expect(await alertOf(page)).toMatch(/microphone is blocked/);
    for (const [file, text, message] of [
      [upload("notes.wav", "Not a recording"), "Hello", /^notes\.wav is text, not audio/],
      [upload("empty.wav", ""), "Hello", /^empty\.wav is empty/],
      [upload("quiet.wav", SILENCE), "Hello", /is silent/],
      [upload("short.wav", SHORT), "?!", /has no words/],
    ]) {
      await submit(page, file, text);
      expect(await alertOf(page)).toMatch(message);
    }

    await submit(page, SAMPLE, "Please eat your green beans before you go home to the big city.");
    await marks(page);
    expect(await page.locator(":focus").textContent()).toBe("That sounded like a different sentence");
    expect(await page.locator(".scores, .advice").count()).toBe(0);
    await expectAccessible(page);

    await submit(page, upload("<b>.wav", SHORT), '<i>The weather</i> "was" very nice this morning=1+1');
    await marks(page);
    expect(await page.locator(".words").textContent()).toContain('"was"');
    expect(await page.locator("main i, main b").count()).toBe(0);

    // A history from a later release is refused, not overwritten.
    await page.evaluate(
      () => new Promise((resolve) => Object.assign(indexedDB.open("webgop", 2), { onsuccess: resolve })),
    );
    await goTo(page, "Progress");
    expect(await alertOf(page)).toMatch(/newer version/);
    expect(faults).toEqual([]);
  });

  test("a lost GPU hands over to WebAssembly, and says so", async () => {
    const { site, page } = await open();
    patchWorker(
      site,
      `const { requestDevice } = GPUAdapter.prototype;
      GPUAdapter.prototype.requestDevice = async function (...args) { return (self.gpu = await requestDevice.apply(this, args)); }`,
    );
    await page.goto(`${site.url}?backend=webgpu`);
    expect(await ready(page)).toMatch(/runs on WebGPU/);
    await page.workers()[0].evaluate("gpu.destroy()");
    await submit(page, upload("short.wav", SHORT), SHORT_TEXT);
    expect(heard(await marks(page))).toEqual(SHORT_TEXT.split(" "));
    expect(await page.locator(".caution").textContent()).toMatch(/GPU failed/);
    expect(await ready(page)).toMatch(/graphics card stopped responding/);
  });

  test("several files are scored with their transcripts, under the chosen settings; a bad one ends nothing", async () => {
    const { site, page, faults } = await open({ viewport: { width: 320, height: 640 } });
    await page.goto(site.url);
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: /^gmm/ }).check();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await page.reload();
    const files = [
      upload("own.wav", SHORT),
      upload("broken.wav", "RIFF"),
      upload("Paired.WAV", readFileSync(SAMPLE)),
      upload("paired.txt", Buffer.from(`\ufeff${SAMPLE_TEXT}\r\n`, "utf16le")),
    ];
    await submit(page, files, SHORT_TEXT);
    await page.getByRole("combobox", { name: "Format for all files" }).selectOption("json");
    const all = await downloaded(page, "Download all");
    expect(all.name).toBe("results.json");
    expect(JSON.parse(all.text)).toMatchObject([
      { id: "broken", error: { code: "undecodable-audio" } },
      { id: "own", text: SHORT_TEXT, model: "gmm" },
      { id: "Paired", text: SAMPLE_TEXT },
    ]);
    await button(page, "Paired.WAV").click();
    expect(heard(await marks(page))).toHaveLength(17);
    await expectAccessible(page);

    await button(page, "Clear the list").click();
    await button(page, "Delete").click();
    await submit(page, files[0], SHORT_TEXT);
    await marks(page);
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "Strict" }).check();
    await page.keyboard.press("Escape");
    await page.getByText("this was marked again").waitFor();
    const strict = await webgop(["score", "-", SHORT_TEXT, "--json", "--model", "gmm", "--strictness", "strict"], {
      input: SHORT,
    });
    const scoresOf = (result) => phonesOf(result).map(({ score }) => score);
    expect(scoresOf(await details(page))).toEqual(
      scoresOf(JSON.parse(strict.stdout)).map((score) => expect.closeTo(score, 0)),
    );

    const dataTransfer = await page.evaluateHandle(() => {
      const dropped = new DataTransfer();
      dropped.items.add(new File(["Dropped text"], "prompt.txt"));
      return dropped;
    });
    await page.dispatchEvent("body", "drop", { dataTransfer });
    await expect.poll(() => prompt(page).inputValue(), { timeout: 60_000 }).toBe("Dropped text");
    expect(faults).toEqual([]);
  });
});
