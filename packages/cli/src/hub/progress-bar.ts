import { megabytes } from "@webgop/core/hub/megabytes";
import { type Progress, startProgress } from "../io/progress.ts";
import { tell } from "../io/terminal.ts";
import type { Watcher } from "./download.ts";

/** Shows a download on standard error. */
export async function withProgressBar<T>(download: (watcher: Watcher) => Promise<T>): Promise<T> {
  let bar: { label: string; value: number; progress: Progress } | undefined;
  function show(label: string, value: number, total: number): void {
    if (bar?.label !== label || value < bar.value) {
      bar?.progress.finish();
      bar = { label, value, progress: startProgress(label, total, value, megabytes) };
    }
    bar.progress.advance(value - bar.value);
    bar.value = value;
  }
  let skips = false;
  try {
    return await download({
      tell,
      onProgress: (loaded, total) => show("Encoder", loaded, total),
      onSkip(passed, total) {
        if (!skips) tell("This server sends only whole files, so the parts that are not needed must pass too.");
        skips = true;
        show("Passing over", passed, total);
      },
    });
  } finally {
    bar?.progress.finish();
  }
}
