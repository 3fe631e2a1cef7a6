/** Firefox and WebKit as Debian ships them, each behind the few commands that their two protocols share. */
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { statSync } from "node:fs";
import { join } from "node:path";
import { launch } from "puppeteer-core";
import { By, WebDriver } from "selenium-webdriver";
import { Executor, HttpClient } from "selenium-webdriver/http/index.js";
import { background, until } from "../../cli/test/daemon.ts";
import { freePort } from "../../cli/test/queue/redis-server.ts";

const pathOf = (tool) => spawnSync("which", [tool], { encoding: "utf8" }).stdout?.trim();

/** A sound card that plays to nowhere. Without one, Firefox never starts an AudioContext. Gives a client's `env`. */
async function startSpeakers(folder) {
  const socket = join(folder, "speakers");
  const modules = ["module-null-sink norewinds=1", `module-native-protocol-unix auth-anonymous=1 socket=${socket}`];
  const flags = ["-n", "--exit-idle-time=-1", "--use-pid-file=no", "--realtime=no", "--high-priority=no"];
  background("pulseaudio", [...flags, ...modules.map((one) => `--load=${one}`)], {
    env: { HOME: folder, XDG_RUNTIME_DIR: folder },
  });
  await until(() => statSync(socket));
  return { PULSE_SERVER: `unix:${socket}` };
}

/** Over WebDriver BiDi, which needs no geckodriver. Debian has none, and Playwright's BiDi needs a newer Firefox. */
async function openFirefox(folder) {
  const options = {
    browser: "firefox",
    executablePath: pathOf("firefox-esr"),
    env: { ...process.env, ...(await startSpeakers(folder)) },
    defaultViewport: null,
    waitForInitialPage: false,
    timeout: 0,
    extraPrefsFirefox: {
      "media.navigator.streams.fake": true,
      "media.navigator.permission.disabled": true,
      "network.dns.disabled": true,
      "ui.prefersReducedMotion": 1,
    },
  };
  async function startWithin(seconds) {
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), 1000 * seconds);
    const opening = launch({ ...options, signal: patience.signal }).then((browser) => browser.newPage());
    const expiry = once(patience.signal, "abort").then(() => Promise.reject(new Error("Firefox did not start.")));
    return Promise.race([opening, expiry]).finally(() => clearTimeout(timer));
  }
  // A start has been seen to hang.
  const page = await startWithin(150).catch(() => startWithin(150));
  page.setDefaultTimeout(120_000);
  return {
    goto: (url) => page.goto(url),
    run: (script, argument) => page.evaluate(script, argument),
    click: (xpath) => page.locator(`xpath/${xpath}`).click(),
    choose: async (paths) => (await page.$("input[type=file]")).uploadFile(...paths),
    close: () => page.browser().close(),
  };
}

/** Over classic WebDriver. It cannot run without a screen. */
async function openWebkit() {
  const screen = background("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1280x1024x24"]);
  const [, display] = await screen.said(/^(\d+)$/m);
  const port = await freePort();
  const env = { DISPLAY: `:${display}`, GDK_BACKEND: "x11", NO_AT_BRIDGE: "1", WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  const server = background("WebKitWebDriver", [`--port=${port}`], { env });
  const url = `http://127.0.0.1:${port}`;
  await until(() => fetch(`${url}/status`));
  const args = ["--automation", "--enable-media-stream=true", "--enable-mock-capture-devices=true"];
  const driver = WebDriver.createSession(new Executor(new HttpClient(url)), {
    timeouts: { script: 120_000, implicit: 120_000 },
    "webkitgtk:browserOptions": { args },
  });
  await driver.getSession();
  return {
    goto: (address) => driver.get(address),
    run: (script, argument = null) => driver.executeScript(script, argument),
    async click(xpath) {
      const element = await driver.findElement(By.xpath(xpath));
      // The driver clicks where an element is, without waiting for a smooth scroll to end.
      await driver.executeScript((target) => {
        document.documentElement.style.scrollBehavior = "auto";
        target.scrollIntoView({ block: "center" });
      }, element);
      await element.click();
    },
    choose: (paths) => driver.findElement(By.css("input[type=file]")).sendKeys(paths.join("\n")),
    async close() {
      await driver.quit().catch(() => {});
      for (const { child } of [server, screen]) child.kill();
    },
  };
}

/** In CI nothing is `missing`: a browser that is not there fails. */
export const OTHER_BROWSERS = [
  { name: "Firefox", tools: ["firefox-esr", "pulseaudio"], open: openFirefox },
  { name: "WebKit", tools: ["WebKitWebDriver", "Xvfb"], open: openWebkit },
].map((browser) => ({ ...browser, missing: !process.env.CI && !browser.tools.every(pathOf) }));
