/** Runs a trial on the benchmark's own page, in Chromium. */
import { once } from "@webgop/core/once";
import { summariseAdapter } from "@webgop/kernels/webgpu/device/adapter";
import { findChromium, launchChromium, SOFTWARE_WEBGPU } from "../../../web/scripts/chromium.ts";
import { serveSite } from "../../../web/scripts/site-server.ts";
import { type Emit, reasonOf } from "../result.ts";
import { type Trial, titleOf } from "../trials/trial.ts";
import { scratchFolder } from "./scratch.ts";
import { buildSite } from "./site.ts";

const built = once(() => buildSite(scratchFolder()));

/** With no window, Chromium leaves the GPU alone unless told. */
const HARDWARE_WEBGPU = ["--enable-unsafe-webgpu", "--enable-gpu", "--enable-features=Vulkan"];

// Text, because tsx adds helpers to a function that the page does not have.
const ADAPTER = `navigator.gpu?.requestAdapter().then((adapter) => adapter &&
  JSON.stringify(adapter.info, ["vendor", "architecture", "device", "description", "isFallbackAdapter"]))`;

async function inPage<T>(flags: string[], script: string, emit: Emit = () => {}): Promise<T> {
  const site = await serveSite({ folder: await built(), isolated: true });
  try {
    const browser = await launchChromium(flags);
    try {
      const page = await browser.newPage();
      await page.exposeFunction("emit", emit);
      await page.goto(site.url);
      return await page.evaluate<T>(script);
    } finally {
      await browser.close();
    }
  } finally {
    await site.stop();
  }
}

async function gpuFlags(): Promise<string[]> {
  const info = await inPage<string | undefined>(HARDWARE_WEBGPU, ADAPTER).catch(() => undefined);
  return info && !summariseAdapter({ info: JSON.parse(info) }).software ? HARDWARE_WEBGPU : SOFTWARE_WEBGPU;
}

export async function runInChromium(trial: Trial, emit: Emit): Promise<void> {
  const what = titleOf(trial, "Chromium");
  if (!findChromium()) {
    return emit({
      gaps: [{ what, reason: "Chromium is not on PATH. Install it, or set WEBGOP_CHROMIUM to its path." }],
    });
  }
  const script = `import("./trials.js").then(async ({ runInWorker }) => {
    let sent;
    await runInWorker(${JSON.stringify(trial)}, (findings) => (sent = emit(findings)));
    await sent;
  })`;
  try {
    await inPage(trial.backend === "webgpu" ? await gpuFlags() : [], script, emit);
  } catch (error) {
    emit({ gaps: [{ what, reason: reasonOf(error), failed: true }] });
  }
}
