import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { departures, storedJson } from "../../../test/release/stored.ts";
import { ROOT } from "../../cli/test/webgop.ts";
import { noChromium, useBrowser } from "./browser.ts";
import { FAKE_MICROPHONE, recordAgain, willSay } from "./microphone.ts";
import { button, downloaded, expectAccessible, goTo, marks, prompt, ready, submit } from "./page.ts";
import { sampleBetween, upload } from "./recordings.ts";

const TEXT = "The weather was very nice this morning";
const WRONG = "The weather was very mouse this morning";
const SHORT = upload("short.wav", sampleBetween(0, 2.1));

const exported = async (page) => JSON.parse((await downloaded(page, "Export")).text);

/** Two readings in which a sound went wrong, as the page stores them. */
function seed(page, phone) {
  return page.evaluate(async (phone) => {
    const opening = indexedDB.open("webgop", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("attempts", { autoIncrement: true });
    await new Promise((resolve) => Object.assign(opening, { onsuccess: resolve }));
    const transaction = opening.result.transaction("attempts", "readwrite");
    for (const day of [1, 2]) {
      const words = [{ text: "sofa", verdict: "mispronounced", phones: [{ ...phone, verdict: "mispronounced" }] }];
      transaction
        .objectStore("attempts")
        .add({ time: `2026-01-0${day}`, text: "A sofa.", scores: { overall: 50 }, words });
    }
    await new Promise((resolve) => Object.assign(transaction, { oncomplete: resolve }));
    opening.result.close();
  }, phone);
}

describe.skipIf(noChromium)("the page's history (needs chromium)", () => {
  const open = useBrowser(FAKE_MICROPHONE);

  test("the release's history and settings open whole, and export as they did", async () => {
    const { site, context, page, faults } = await open({ serviceWorkers: "block" });
    const origin = { origin: new URL(site.url).origin, ...storedJson("page/storage.json") };
    await context.setStorageState({ cookies: [], origins: [origin] });
    await page.goto(`${site.url}#progress`);
    const was = storedJson("page/webgop-history.json");
    await page.locator(".rows").waitFor();
    expect(await page.locator(".rows strong").allTextContents()).toEqual(
      was.attempts.map(({ text }) => text).reverse(),
    );
    expect(departures(await exported(page), was)).toEqual([]);
    await button(page, "Settings").click();
    const checked = await page.locator(".segment:has(:checked)").allTextContents();
    expect([checked, faults]).toEqual([expect.arrayContaining(["Strict", "WebAssembly"]), []]);
  });

  test("a recording counts once, as last scored, and an open Progress follows another tab", async () => {
    const { site, context, page: progress } = await open({ serviceWorkers: "block" });
    await progress.goto(`${site.url}#progress`);
    await progress.getByText("No attempts yet").waitFor();
    const page = await context.newPage();
    await page.goto(site.url);
    await submit(page, SHORT, WRONG);
    await button(progress, WRONG).waitFor();
    await prompt(page).fill(TEXT);
    await button(page, "Score").click();
    await button(progress, TEXT).waitFor();
    await submit(page, SHORT, `${TEXT}.`);
    await button(progress, `${TEXT}.`).waitFor();
    await submit(page, { ...SHORT, name: "other.wav" }, WRONG);
    await button(progress, WRONG).waitFor();
    expect((await exported(progress)).attempts.map(({ text }) => text)).toEqual([`${TEXT}.`, WRONG]);
    await button(progress, /^Clear$/).click();
    expect(await progress.getByRole("dialog").textContent()).toContain("deletes 2 attempts");

    await page.evaluate(() => {
      IDBObjectStore.prototype.add = () => {
        throw new DOMException("", "QuotaExceededError");
      };
    });
    await submit(page, { ...SHORT, name: "third.wav" }, TEXT);
    await page.getByText(/not in Progress.*storage may be full/).waitFor();
  });

  test("ə is named and practised as itself", async () => {
    const { site, page } = await open({ serviceWorkers: "block" });
    await page.goto(`${site.url}#progress`);
    await seed(page, { phone: "AH", ipa: "ə" });
    await page.reload();
    await button(page, "Practise ə").click();
    expect(await prompt(page).inputValue()).toBe("sofa");
  });

  test("a wrong sound leads to a drill and back, and a weak contrast returns until it is drilled", async () => {
    const { site, page, faults } = await open({
      serviceWorkers: "block",
      permissions: ["microphone"],
      viewport: { width: 390, height: 844 },
    });
    await page.goto(site.url);
    await seed(page, { phone: "IY", ipa: "i", heard: "ɑ" });
    await page.reload();
    await ready(page);
    await button(page, "Time to go over /i/ and /ɑ/").click();
    expect(await page.locator(".mouth").count()).toBe(2);
    // The word that this voice says as "sheep".
    await willSay(page, sampleBetween(1.22, 1.66, 0.3, join(ROOT, "samples/mistakes.wav")));
    await button(page, "Say “sheep”").click();
    await page.getByText("That sounded like “sheep”. 1 of 1").waitFor();
    await expectAccessible(page);
    await recordAgain(page.locator(".drill .primary"));
    await page.getByText("That sounded like “sheep”. 1 of 2").waitFor();
    await button(page, "Back to the sentence").click();
    await button(page, "Time to go over").waitFor({ state: "detached" });

    await submit(page, SHORT, WRONG);
    const marked = await marks(page);
    await button(page, /^mouse,/).click();
    await page.locator(".advice button").first().click();
    await button(page, "Back to the sentence").click();
    expect(await marks(page)).toEqual(marked);

    await goTo(page, "Progress");
    expect(await page.locator(".contrasts .trend").getAttribute("aria-label")).toMatch(
      /^Oldest first: 0%, 0%, 100%, 0%/,
    );
    await expectAccessible(page);
    expect([(await exported(page)).drills.map(({ right }) => right), faults]).toEqual([[true, false], []]);
  });
});
