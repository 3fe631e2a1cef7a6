/** Runs a trial in a worker of its own. `npm run bench` calls this too, through Chromium. */
import type { Emit } from "../result.ts";
import { supervise, type Trial, titleOf } from "../trials/trial.ts";
import { browserName } from "./browser-name.ts";

export async function runInWorker(trial: Trial, emit: Emit, signal?: AbortSignal): Promise<void> {
  const what = titleOf(trial, browserName());
  if ((trial.threads ?? 1) > 1 && !crossOriginIsolated) {
    return emit({ gaps: [{ what, reason: "Threads need cross-origin isolation, which this host does not give." }] });
  }
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  await supervise(what, emit, ({ hear, fail }) => {
    worker.onmessage = ({ data }) => hear(data);
    worker.onerror = ({ message }) => fail(message ?? "Its worker did not load.");
    signal?.addEventListener("abort", () => {
      hear({ gaps: [{ what, reason: "The run was stopped here." }] });
      hear("done");
    });
    worker.postMessage(trial);
  });
  worker.terminate();
}
