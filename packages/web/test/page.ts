import { readFileSync } from "node:fs";
import axe from "axe-core";
import { expect } from "vitest";

export const button = (page, name) => page.getByRole("button", { name });
export const prompt = (page) => page.getByRole("textbox", { name: "Text to read" });
export const ready = (page) =>
  page
    .getByRole("contentinfo")
    .getByText(/^Ready/)
    .textContent();
export const alertOf = (page) => page.getByRole("alert").textContent();

/** As an outside check would: by the names that the page promises to keep. */
export async function submit(page, files, text) {
  await prompt(page).fill(text);
  await page.setInputFiles("input[type=file]", files);
  await button(page, "Score").click();
}

/** Waits for a result, and gives each word as [text, verdict]. */
export async function marks(page) {
  await page.locator(".timeline[aria-busy=false], [role=alert]").first().waitFor();
  expect(await page.getByRole("alert").allTextContents()).toEqual([]);
  return page
    .locator("[data-verdict]")
    .evaluateAll((words) => words.map((word) => [word.textContent, word.dataset.verdict]));
}

/** Of those marks, the words that were read. */
export const heard = (marked) =>
  marked.filter(([, verdict]) => ["correct", "mispronounced"].includes(verdict)).map(([text]) => text);

export async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}

/** Opens the details view, and downloads the result. */
export async function details(page) {
  await page.locator("summary").click();
  await page.getByRole("table").waitFor();
  return JSON.parse((await downloaded(page, /^Download$/)).text);
}

/** By every rule of axe's, best practices included. Nothing may stick out sideways either. */
export async function expectAccessible(page) {
  if (!(await page.evaluate("'axe' in window"))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })");
  expect(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
  ).toEqual([]);
  expect(await page.evaluate("document.documentElement.scrollWidth - innerWidth")).toBeLessThanOrEqual(0);
}

/** Notes the length of everything played in `played`, and the microphone's tracks in `tracks`. */
export function spyOnAudio(page) {
  return page.addInitScript(() => {
    const { start } = AudioBufferSourceNode.prototype;
    const { getUserMedia } = MediaDevices.prototype;
    Object.assign(window, { played: [], tracks: [] });
    AudioBufferSourceNode.prototype.start = function () {
      window.played.push(this.buffer.duration);
      start.call(this);
    };
    MediaDevices.prototype.getUserMedia = async function (constraints) {
      const stream = await getUserMedia.call(this, constraints);
      window.tracks.push(...stream.getTracks().map((track) => ({ track, settings: track.getSettings() })));
      return stream;
    };
  });
}

export const goTo = (page, name) => page.getByRole("link", { name }).click();

/** Waits until the whole of an element is on the screen. */
export function expectInView(locator) {
  const inView = (element) => {
    const { top, bottom, left, right } = element.getBoundingClientRect();
    return top >= 0 && left >= 0 && bottom <= innerHeight + 1 && right <= innerWidth;
  };
  return expect.poll(() => locator.evaluate(inView), { timeout: 20_000 }).toBe(true);
}

/** Runs in the page. Gives the outcome of each row that the class's list has stored so far. */
export async function storedOutcomes() {
  const done = (request) =>
    new Promise((resolve) => request.addEventListener("success", () => resolve(request.result)));
  const database = await done(indexedDB.open("webgop-class"));
  const rows = await done(database.transaction("rows").objectStore("rows").getAll());
  database.close();
  return rows.flatMap(({ outcome }) => outcome ?? []);
}
