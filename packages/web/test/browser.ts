import { afterAll, beforeAll, onTestFinished } from "vitest";
import { findChromium, launchChromium } from "../scripts/chromium.ts";
import { serveSite } from "../scripts/site-server.ts";

/** For `describe.skipIf`. In CI nothing skips: a missing Chromium fails there. */
export const noChromium = !process.env.CI && !findChromium();

/** One browser for the suite. The function that it returns opens a page in a new profile, on a server of its own. */
export function useBrowser(flags = []) {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium(flags);
  });
  afterAll(() => browser?.close());

  return (options) => openPage(browser, options);
}

export async function openPage(browser, { folder, base, isolated, ...contextOptions } = {}) {
  const site = await serveSite({ folder, base, isolated });
  const context = await browser.newContext({ reducedMotion: "reduce", ...contextOptions });
  context.setDefaultTimeout(120_000);
  onTestFinished(() => Promise.all([context.close(), site.stop()]));
  const requests = [];
  const faults = [];
  context.on("request", (request) => requests.push(request.url()));
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && faults.push(message.text()));
  return { site, context, page: await context.newPage(), requests, faults };
}
