// Times a warm score of five seconds of speech on WebAssembly, in Chromium, through the built browser library.
// The time is the page's: from the call of `score` with a WAV file's bytes to the result, the worker's messages included.
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { ROOT, WEB } from "./bundling.ts";
import { launchChromium } from "./chromium.ts";
import { serveSite } from "./site-server.ts";

const WARM_UPS = 5;
const RUNS = 21;
const TARGET_MS = 150;

const { model } = parseArgs({ options: { model: { type: "string" } } }).values;
const text = readFileSync(join(ROOT, "samples/weather.txt"), "utf8");

// Text, because tsx adds helpers to a function that the page does not have.
const MEASURE = `(async () => {
  const { createScorer } = await import("./library.js");
  const scorer = await createScorer(${JSON.stringify({ backend: "wasm", model })});
  const bytes = await (await fetch("sample.wav")).arrayBuffer();
  const times = [];
  let result;
  for (let run = 0; run < ${WARM_UPS + RUNS}; run++) {
    const start = performance.now();
    result = await scorer.score(bytes, ${JSON.stringify(text)});
    times.push(performance.now() - start);
  }
  return { times, model: result.model, duration: result.duration, cores: navigator.hardwareConcurrency };
})()`;

const browser = await launchChromium();
console.log(`Chromium ${browser.version()} on ${cpus()[0]?.model}`);
try {
  for (const isolated of [false, true]) {
    const site = await serveSite({ folder: join(WEB, "dist/library"), isolated });
    site.overrides
      .set("index.html", "<!doctype html>")
      .set("sample.wav", readFileSync(join(ROOT, "samples/weather.wav")));
    const page = await browser.newPage();
    await page.goto(site.url);
    const run = await page.evaluate<{ times: number[]; model: string; duration: number; cores: number }>(MEASURE);
    await page.close();
    await site.stop();
    const warm = run.times.slice(WARM_UPS).sort((a, b) => a - b);
    const [first, least, median, most] = [run.times[0], warm[0], warm[RUNS >> 1], warm[RUNS - 1]].map(Math.round);
    console.log(
      `${run.model}, ${run.duration} s of speech, ${isolated ? `isolated, ${run.cores} threads` : "1 thread"}: ` +
        `median ${median} ms of ${RUNS} warm runs (${least} to ${most}; first call ${first}; target ${TARGET_MS})`,
    );
  }
} finally {
  await browser.close();
}
