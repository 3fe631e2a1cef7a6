// The page's main paths beyond Chromium. Each test has a server, and so an origin and a storage, of its own.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { until } from "../../cli/test/daemon.ts";
import { CLIP_TEXT, clip, jsonLines, SAMPLE, SAMPLE_TEXT, scratchFolder, webgop } from "../../cli/test/webgop.ts";
import { SITE, serveSite } from "../scripts/site-server.ts";
import { replaceMicrophone } from "./microphone.ts";
import { OTHER_BROWSERS } from "./other-browsers.ts";
import { heard, storedOutcomes } from "./page.ts";
import { sampleBetween } from "./recordings.ts";

const folder = scratchFolder();
const CLASS = { "Ana.wav": clip(), "Ben.wav": clip(9), "broken.wav": "RIFF", "passage.txt": CLIP_TEXT };
for (const [name, content] of Object.entries(CLASS)) writeFileSync(join(folder, name), content);
const M4A = new URL("../../core/test/audio/fixtures/index-last.m4a", import.meta.url).pathname;

let expected;
let expectedClass;
beforeAll(async () => {
  expected = JSON.parse((await webgop(["score", SAMPLE, SAMPLE_TEXT, "--json", "--backend", "wasm"])).stdout);
  expectedClass = jsonLines((await webgop(["batch", folder, "--text", CLIP_TEXT, "--backend", "wasm"])).stdout);
});

for (const { name, tools, open, missing } of OTHER_BROWSERS) {
  describe.skipIf(missing)(`the site in ${name} (needs ${tools.join(", ")})`, () => {
    const home = scratchFolder();
    let tab;
    beforeAll(async () => {
      tab = await open(home);
    }, 450_000);
    afterAll(() => tab?.close());

    const press = (label) => tab.click(`//*[self::button or self::a or self::summary][normalize-space()="${label}"]`);
    const texts = (selector) =>
      tab.run((wanted) => [...document.querySelectorAll(wanted)].map(({ textContent }) => textContent), selector);
    const shows = (selector, pattern) =>
      expect.poll(async () => (await texts(selector)).join(" "), { timeout: 120_000, interval: 200 }).toMatch(pattern);
    const type = (value) =>
      tab.run((value) => {
        Object.assign(document.querySelector("textarea"), { value }).dispatchEvent(new Event("input"));
      }, value);

    async function load(url) {
      await tab.goto("about:blank");
      await tab.goto(url);
      // WebKit's driver may return before the page's modules have run.
      const state = () => tab.run(() => `${location.protocol}${document.readyState}`);
      await until(async () => expect(await state()).toBe("http:complete"));
      await tab.run(() => {
        window.faults = [];
        for (const type of ["error", "unhandledrejection", "securitypolicyviolation"]) {
          addEventListener(type, (event) => window.faults.push(`${type}: ${event.message ?? event.reason}`));
        }
      });
    }

    async function visit(options) {
      const site = await serveSite(options);
      onTestFinished(() => site.stop());
      await load(site.url);
      return site;
    }

    /** Waits for a result, and gives each word as [text, verdict]. */
    async function marks() {
      await shows(".timeline[aria-busy=false], [role=alert]", /./);
      expect([await texts("[role=alert]"), await tab.run(() => window.faults)]).toEqual([[], []]);
      return tab.run(() =>
        [...document.querySelectorAll("[data-verdict]")].map((word) => [word.textContent, word.dataset.verdict]),
      );
    }

    async function submit(path, text) {
      await shows("footer", /Ready/);
      await type(text);
      await tab.choose([path]);
      await shows(".take", path.split("/").at(-1));
      await press("Score");
      return marks();
    }

    test.each([false, true])(
      "scores a file as the command does, and keeps it in Progress: isolated %s",
      async (isolated) => {
        const site = await visit({ isolated });
        expect(await submit(SAMPLE, SAMPLE_TEXT)).toEqual(expected.words.map(({ text, verdict }) => [text, verdict]));
        expect(Math.abs((await texts(".ring strong"))[0] - expected.scores.overall)).toBeLessThan(1.5);
        expect(await tab.run(() => crossOriginIsolated)).toBe(isolated);
        await tab.click("//summary");
        await shows(".methods dt", /kaldi/);
        await press("Progress");
        await shows(".rows", SAMPLE_TEXT);
        expect(await tab.run(() => window.faults)).toEqual([]);
        await load(`${site.url}#progress`);
        await shows(".rows", SAMPLE_TEXT);
      },
    );

    test("records, follows the reading, and stops by itself", async () => {
      await visit();
      await shows("footer", /Ready/);
      await type(SAMPLE_TEXT);
      await tab.run(() => {
        new MutationObserver(() => {
          window.followed = document.querySelectorAll(".live-text [data-tier]").length || window.followed;
        }).observe(document.body, { subtree: true, childList: true, attributes: true });
      });
      const seconds = (readFileSync(SAMPLE).length - 44) / 32_000;
      await tab.run(replaceMicrophone, sampleBetween(0, seconds, 1).toString("base64"));
      await press("Record");
      expect(heard(await marks())).toEqual(expected.words.map(({ text }) => text));
      expect(await tab.run(() => window.followed)).toBeGreaterThan(expected.words.length - 3);
    });

    test("marks a class as the command does, and keeps it over a reload", async () => {
      const site = await visit();
      await shows("footer", /Ready/);
      await tab.choose(Object.keys(CLASS).map((file) => join(folder, file)));
      await shows(".take", "3 recordings");
      await press("Score");
      await shows(".class[aria-busy=false]", "2 of 3 marked");
      const overall = await texts(".class-table td:first-of-type");
      expect(overall.map(Number)).toEqual(
        expectedClass.map(({ scores }) => (scores ? expect.closeTo(scores.overall, -0.5) : Number.NaN)),
      );
      await until(async () => expect(await tab.run(storedOutcomes)).toHaveLength(3));
      await load(site.url);
      await press("Ben.wav");
      expect(heard(await marks())).toEqual(CLIP_TEXT.split(" "));
    });

    test("works offline after one visit, with a phone's M4A too", async () => {
      const site = await visit();
      await until(async () => expect(await tab.run(() => Boolean(navigator.serviceWorker.controller))).toBe(true));
      await site.stop();
      await load(site.url);
      await shows("footer", /works offline/);
      expect((await submit(M4A, CLIP_TEXT)).length).toBeGreaterThanOrEqual(5);
    });

    test("the library scores on two threads", async () => {
      const site = await serveSite({ folder: join(SITE, "../library"), isolated: true });
      onTestFinished(() => site.stop());
      const script = 'import * as webgop from "./library.js"; window.webgop = webgop;';
      site.overrides.set("index.html", `<!doctype html><script type="module">${script}</script>`);
      site.overrides.set("take.wav", readFileSync(SAMPLE));
      await load(site.url);
      await until(async () => expect(await tab.run(() => "webgop" in window)).toBe(true));
      const results = await tab.run(async (text) => {
        const scorer = await window.webgop.createScorer({ backend: "wasm", threads: 2 });
        const all = [];
        for (let call = 0; call < 6; call++) all.push((await scorer.score("take.wav", text)).scores.overall);
        await scorer.close();
        return all;
      }, SAMPLE_TEXT);
      expect(results).toEqual(Array(6).fill(expect.closeTo(expected.scores.overall, 0)));
    });
  });
}
