import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTable } from "@webgop/core/formats/table";
import { describe, expect, test } from "vitest";
import { until } from "../../cli/test/daemon.ts";
import { scratchFolder, webgop } from "../../cli/test/webgop.ts";
import { noChromium, useBrowser } from "./browser.ts";
import { button, downloaded, expectAccessible, marks, prompt, storedOutcomes } from "./page.ts";
import { sampleBetween, upload } from "./recordings.ts";

const PASSAGE = "The weather was very mouse this morning";
const FILES = [
  upload("José.wav", sampleBetween(0, 2.1)),
  upload("Ana.wav", sampleBetween(0, 1.5)),
  upload("broken.wav", "RIFF"),
  upload("passage.txt", PASSAGE),
];

const rowsOf = (sheet) => readTable(sheet.slice(1), "sheet", [["id"]], "bad-manifest").rows.map(({ cells }) => cells);
const names = (page) => page.locator(".class-table tbody button").allTextContents();
const sheet = async (page) => rowsOf((await downloaded(page, "Download all")).text);

describe.skipIf(noChromium)("a class in the page (needs chromium)", () => {
  const open = useBrowser();
  const folder = join(scratchFolder(), "class");

  test("gets the command's marks, survives a reload, sorts, takes a late file and a teacher's verdict", async () => {
    mkdirSync(folder);
    for (const { name, buffer } of FILES) writeFileSync(join(folder, name), buffer);
    const flags = ["--text-file", join(folder, "passage.txt"), "--format", "summary-csv", "--backend", "wasm"];
    const expected = rowsOf((await webgop(["batch", folder, ...flags])).stdout).map(({ message, ...row }) => row);

    const { site, page, faults } = await open({ serviceWorkers: "block", viewport: { width: 390, height: 844 } });
    await page.goto(site.url);
    await page.setInputFiles("input[type=file]", FILES);
    await button(page, "Score").click();
    const byName = (rows) => rows.toSorted((a, b) => a.id.localeCompare(b.id));
    expect(await sheet(page)).toMatchObject(byName(expected));
    expect(await prompt(page).inputValue()).toBe(PASSAGE);

    await button(page, "Overall").click();
    await button(page, "Overall").click();
    expect(await names(page)).toEqual(["José.wav", "Ana.wav", "broken.wav"]);
    await button(page, "Ana.wav").click();
    await button(page, "Previous recording").click();
    expect(await page.locator(".whose h2").textContent()).toBe("José.wav 1 of 3");
    await marks(page);
    await button(page, /^mouse,/).click();
    await button(page, "Mark as right").click();
    await expectAccessible(page);

    await until(async () => expect(JSON.stringify(await page.evaluate(storedOutcomes))).toContain("overruled"));
    await page.reload();
    await button(page, "Ana.wav").waitFor();
    await page.setInputFiles("input[type=file]", upload("Late.wav", sampleBetween(0, 2.1, 0.2)));
    await button(page, "Score").click();
    await page.getByRole("heading", { name: "Late.wav 4 of 4" }).waitFor();
    const jose = expected.find(({ id }) => id === "José");
    const overruled = { id: "José", overruled: "mouse: clear", mispronounced: String(jose.mispronounced - 1) };
    expect((await sheet(page))[2]).toMatchObject({ ...overruled, overall: jose.overall });

    // Other settings change no mark unasked, and the teacher's verdict outlasts them.
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: "Strict" }).check();
    await page.keyboard.press("Escape");
    await button(page, "Mark them again").click();
    expect((await sheet(page))[2].overruled).toBe("mouse: clear");

    await page.getByRole("combobox", { name: "Format for all files" }).selectOption("html");
    await page.getByRole("checkbox", { name: "With audio" }).check();
    const report = await page.context().newPage();
    await report.setContent((await downloaded(page, "Download all")).text);
    await expectAccessible(report);
    const seconds = await report
      .locator("audio")
      .first()
      .evaluate(async (audio) => {
        audio.preload = "metadata";
        audio.load();
        await new Promise((resolve) => audio.addEventListener("loadedmetadata", resolve));
        return audio.duration;
      });
    expect([seconds, faults]).toEqual([expect.closeTo(2.1, 2), []]);
  });

  test("a cancelled recording has its row in the sheet, and can be marked later", async () => {
    const { site, page } = await open({ serviceWorkers: "block" });
    let release;
    const held = new Promise((resolve) => (release = resolve));
    await page.route("**/model.webgop*", async (route) => route.continue(await held));
    await page.goto(site.url);
    await page.setInputFiles("input[type=file]", FILES);
    await button(page, "Score").click();
    await button(page, "broken.wav").waitFor();
    await button(page, "Cancel").click();
    expect((await sheet(page)).map(({ error }) => error)).toEqual(Array(3).fill("cancelled"));
    release();
    await button(page, "Mark the rest").click();
    await page.getByText("2 of 3 marked").waitFor();
  });
});
