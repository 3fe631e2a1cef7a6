import { messageOf } from "@webgop/core/errors";
import { decodeText } from "@webgop/core/formats/text-encoding";
import { saveFile } from "../../../web/src/page/controls/save-file.ts";
import { chooseBenchmarks } from "../kernels/suite.ts";
import { PEER_NAMES } from "../peers/peer.ts";
import { compare } from "../report/compare.ts";
import { htmlReport, reportBody, STYLE } from "../report/html.ts";
import { addFindings, emptyResult, encodeResult, MAX_RESULT_BYTES, parseResult, type Result } from "../result.ts";
import { type Trial, titleOf } from "../trials/trial.ts";
import { browserName } from "./browser-name.ts";
import { runInWorker } from "./trials.ts";

/** Filled in by the build. */
declare const VERSIONS: Result["versions"];

const CONTROLS = `
.actions { display: flex; flex-wrap: wrap; gap: 12px 20px; align-items: center; margin: 12px 0 }
label, input { max-width: 100% }
button { padding: 10px 20px; border: 1px solid #0b5f92; border-radius: 8px; background: #fff; color: #0b5f92; font: inherit; font-weight: 600; cursor: pointer }
#run { background: #0b5f92; color: #fff }
#run:disabled { opacity: 0.5; cursor: default }
progress { width: 100% }`;

const element = <T extends HTMLElement>(selector: string): T => document.querySelector(selector) as T;
const form = element<HTMLFormElement>("form");
const progress = element<HTMLProgressElement>("progress");
const chooser = element<HTMLInputElement>("#earlier");

let result: Result | undefined;
let earlier: Result | undefined;
let running: AbortController | undefined;

function say(message: string): void {
  element("#status").textContent = message;
}

function show(): void {
  element<HTMLButtonElement>("#run").disabled = running !== undefined;
  for (const busy of [progress, element("#stop")]) busy.hidden = !running;
  for (const save of ["#save-json", "#save-html"]) element(save).hidden = !result || running !== undefined;
  if (result) element("#report").innerHTML = reportBody(result, earlier && compare(earlier, result)).text;
}

/** The GPU comes first, since it is what most visitors came to measure. */
function chosenTrials(): Trial[] {
  const fields = new FormData(form);
  const parts = fields.getAll("parts");
  const options = {
    filter: String(fields.get("filter")),
    seconds: Number(fields.get("seconds")),
    peers: fields.has("peers") ? PEER_NAMES : [],
    autotune: fields.has("autotune") ? "remembered" : "off",
  } as const;
  chooseBenchmarks(options.filter);
  const threads = [...new Set([1, navigator.hardwareConcurrency || 1])];
  const settings = [{ backend: "webgpu" as const }, ...threads.map((n) => ({ backend: "wasm" as const, threads: n }))];
  const trials = (["kernels", "engine"] as const).flatMap((subject) =>
    settings.map((setting): Trial => ({ subject, ...setting, ...options })),
  );
  const chosen = trials.filter(({ subject, backend }) => parts.includes(subject === "engine" ? subject : backend));
  if (chosen.length === 0) throw new Error("Choose something to measure, under Options.");
  return chosen;
}

async function run(trials: Trial[], signal: AbortSignal): Promise<void> {
  const system = /\(([^)]*)\)/.exec(navigator.userAgent)?.[1] ?? "an unknown system";
  const current = emptyResult(`${system}, ${navigator.hardwareConcurrency} cores`, VERSIONS);
  result = current;
  const noteHidden = (): void => {
    if (document.hidden) addFindings(current, { notes: ["The tab was hidden during the run, which slows it."] });
  };
  document.addEventListener("visibilitychange", noteHidden, { signal });
  for (const [i, trial] of trials.entries()) {
    if (signal.aborted) return;
    // Drawn between trials only, so that drawing is never timed.
    show();
    const title = `Step ${i + 1} of ${trials.length}. ${titleOf(trial, browserName())}`;
    progress.value = i / trials.length;
    say(title);
    const steps = chooseBenchmarks(trial.filter).length;
    await runInWorker(
      trial,
      (findings) => {
        addFindings(current, findings);
        for (const { name, shape } of findings.kernels ?? []) {
          progress.value += 1 / steps / trials.length;
          say(`${title}, ${name} ${shape}`);
        }
      },
      signal,
    );
  }
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  running = new AbortController();
  try {
    await run(chosenTrials(), running.signal);
    say(running.signal.aborted ? "Stopped." : "Finished.");
  } catch (error) {
    say(messageOf(error));
  }
  running.abort();
  running = undefined;
  show();
});

chooser.addEventListener("change", async () => {
  const file = chooser.files?.[0];
  earlier = undefined;
  try {
    if (file && file.size > MAX_RESULT_BYTES) throw new Error(`${file.name} is too large to be a benchmark result.`);
    earlier = file && parseResult(decodeText(new Uint8Array(await file.arrayBuffer()), file.name), file.name);
    say(file ? `Comparing with ${file.name}.` : "");
  } catch (error) {
    say(messageOf(error));
  }
  if (!running) show();
});

element("#stop").onclick = () => running?.abort();
element("#save-json").onclick = () => result && saveFile("webgop-bench.json", "application/json", encodeResult(result));
element("#save-html").onclick = () =>
  result && saveFile("webgop-bench.html", "text/html", htmlReport(result, earlier && compare(earlier, result)));
document.head.append(Object.assign(document.createElement("style"), { textContent: STYLE + CONTROLS }));
