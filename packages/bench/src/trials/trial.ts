/** A trial is what one fresh process or worker measures: one backend, at one number of threads. */
import type { KernelOptions } from "../kernels/run.ts";
import { type Emit, type Findings, reasonOf, type Setting, settingKey } from "../result.ts";

export interface Trial extends KernelOptions, Pick<Setting, "backend" | "threads"> {
  subject: "kernels" | "engine";
  autotune: "remembered" | "fresh" | "off";
  /** For the engine in Node. */
  model?: string;
  corpus?: string;
}

/** What a trial's process or worker sends back. */
export type TrialMessage = Findings | "done";

export function titleOf(trial: Trial, runtime: string): string {
  return `${settingKey({ ...trial, runtime })}: the ${trial.subject}`;
}

/** A trial that says nothing for this long is taken to hang. */
const PATIENCE_SECONDS = 300;

interface Ears {
  hear(message: TrialMessage): void;
  fail(error: unknown): void;
}

/** Passes a trial's findings on, and resolves when it is done, dead or silent. The caller then ends it. */
export function supervise(title: string, emit: Emit, start: (ears: Ears) => void): Promise<void> {
  return new Promise((resolve) => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    let over = false;
    function hear(message: TrialMessage): void {
      if (over) return;
      clearTimeout(timer);
      over = message === "done";
      if (message === "done") resolve();
      else {
        timer = setTimeout(fail, 1000 * PATIENCE_SECONDS, `It gave no result for ${PATIENCE_SECONDS} s.`);
        emit(message);
      }
    }
    function fail(error: unknown): void {
      hear({ gaps: [{ what: title, reason: reasonOf(error), failed: true }] });
      hear("done");
    }
    hear({});
    start({ hear, fail });
  });
}
