import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { encoderBytes } from "@webgop/core/acoustic/whisper/encoder";
import { describe, expect, onTestFinished, test } from "vitest";
import { certificateFor, mockHub } from "../../cli/test/hub/mock-hub.ts";
import { accurateEncoder, encoderFile, noEncoder } from "../../cli/test/real-encoder.ts";
import { CLIP_TEXT, clip, ROOT, webgop } from "../../cli/test/webgop.ts";
import { launchChromium } from "../scripts/chromium.ts";
import { noChromium, openPage } from "./browser.ts";
import { alertOf, button, details, expectAccessible, marks, ready, submit } from "./page.ts";
import { upload } from "./recordings.ts";

const HOSTS = ["huggingface.co", "cas-bridge.xethub.hf.co"];

/** A page whose every host name leads to a mock of the Hub on loopback, so its policy, CORS and redirects are real. */
async function openWithHub(options) {
  const hub = await mockHub(readFileSync(encoderFile), { tls: await certificateFor(...HOSTS) });
  hub.cdn = `https://${HOSTS[1]}`;
  const rules = [...HOSTS.map((host) => `MAP ${host} 127.0.0.1:${hub.port}`), "MAP * ~NOTFOUND", "EXCLUDE 127.0.0.1"];
  const flags = [`--host-resolver-rules=${rules.join(", ")}`, "--no-proxy-server", "--ignore-certificate-errors"];
  const browser = await launchChromium(flags);
  onTestFinished(() => browser.close());
  return { hub, ...(await openPage(browser, options)) };
}

const piecesKept = (page) =>
  page.evaluate(async () => {
    const name = (await caches.keys()).find((each) => each.includes("encoder"));
    return (await (await caches.open(name)).keys()).length;
  });

describe.skipIf(noChromium || noEncoder)("accurate in the page (needs chromium and the encoder)", () => {
  const bytes = encoderBytes(accurateEncoder);
  const size = `${Math.round((bytes + statSync(join(ROOT, "models/accurate/model.webgop")).size) / 1e6)} MB`;

  test("states its size, downloads when asked, resumes, scores offline, and notices damage", async () => {
    const { hub, site, page, faults } = await openWithHub({ isolated: true, viewport: { width: 390, height: 844 } });
    const modelInUse = async () => {
      await submit(page, upload("clip.wav", clip()), CLIP_TEXT);
      await marks(page);
      return details(page);
    };
    await page.goto(site.url);
    await ready(page);
    await button(page, "Settings").click();
    await page.getByRole("radio", { name: `accurate, ${size}` }).check();
    await page.getByText("comes from huggingface.co").waitFor();
    await expectAccessible(page);
    expect([hub.requests, site.sent.filter(({ path }) => path.includes("accurate"))]).toEqual([[], []]);

    hub.answer = (_, response) => response.writeHead(403).end();
    await button(page, `Download ${size}`).click();
    expect(await alertOf(page)).toMatch(/download failed.*403/);
    await page.keyboard.press("Escape");

    Object.assign(hub, { answer: undefined, limit: hub.file.length - Math.round(bytes / 2), stalls: true });
    await button(page, `Download ${size}`).click();
    await page.waitForFunction(() => document.querySelector(".encoder progress")?.value > 0.2);
    await page.getByText("Nothing has arrived for a while").waitFor();
    await button(page, "Cancel").click();
    await button(page, /^Resume/).waitFor();
    expect(await page.locator(":focus").getAttribute("aria-label")).toBe("Model download");

    await page.reload();
    expect((await modelInUse()).model).toBe("compact");
    Object.assign(hub, { limit: Infinity, sent: 0 });
    await button(page, /^Resume, \d+ MB left/).click();
    await page.locator(".encoder").waitFor({ state: "detached" });
    expect(hub.sent).toBeLessThan(0.95 * bytes);
    // The model's own file is here too by the time that the page says so, and the result's change is announced.
    expect(site.sent.some(({ path }) => path.includes("accurate"))).toBe(true);
    await page.getByText("marked again, by the “accurate” model").waitFor();
    await ready(page);
    for (const { method, headers } of hub.requests) {
      expect([method, headers.referer, headers.cookie, headers["content-length"]]).toEqual(["GET", ...Array(3)]);
    }

    hub.requests.length = 0;
    await site.stop();
    await page.reload();
    const flags = ["--json", "--model", "accurate", "--backend", "wasm"];
    const expected = JSON.parse((await webgop(["score", "-", CLIP_TEXT, ...flags], { input: clip() })).stdout);
    expect(await modelInUse()).toMatchObject({
      model: expected.model,
      words: expected.words.map(({ text, score }) => ({ text, score: expect.closeTo(score, 0) })),
    });
    expect(await page.evaluate("crossOriginIsolated")).toBe(true);

    await button(page, "Settings").click();
    await page.evaluate(async () => {
      const cache = await caches.open((await caches.keys()).find((name) => name.includes("encoder")));
      const [key] = await cache.keys();
      const piece = new Uint8Array(await (await cache.match(key)).arrayBuffer());
      piece[0] ^= 1;
      await cache.put(key, new Response(piece));
    });
    await page.reload();
    expect(await alertOf(page)).toMatch(/copy on this device was damaged/);
    await ready(page);
    expect([await piecesKept(page), hub.requests, faults]).toEqual([0, [], []]);
  });

  test("takes the site's own copy if there is one, and removes it", async () => {
    const { hub, site, page } = await openWithHub({ serviceWorkers: "block" });
    // This host knows nothing of Range.
    site.overrides.set("models/accurate/model.safetensors", hub.file);
    await page.goto(`${site.url}?model=accurate`);
    await page.getByText("comes from this site").waitFor();
    await button(page, `Download ${size}`).click();
    await page.locator(".encoder").waitFor({ state: "detached" });
    expect(await piecesKept(page)).toBeGreaterThan(0);
    await button(page, "Settings").click();
    await button(page, "Remove from this device").click();
    await page.getByRole("radio", { name: /^compact/, checked: true }).waitFor();
    expect([await piecesKept(page), hub.requests]).toEqual([0, []]);
  });
});
