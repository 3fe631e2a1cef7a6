// The `webgop` package in Node. An app's bundler may take this file in, so it holds nothing that bundlers trip over.
import { checkScorerOptions } from "@webgop/core/api/checks";
import { named, scorerOf, unlessAborted, type Workplace } from "@webgop/core/api/client";
import type { Scorer, ScorerOptions } from "@webgop/core/api/scorer";
import { messageOf, WebgopError } from "@webgop/core/errors";

export type * from "@webgop/core/api/public-types";
export { WebgopError };

interface WorkplaceModule {
  openWorkplace(options: ScorerOptions): Promise<Workplace>;
}

/** Threads, models and Dawn are files of the installed package, so the code that finds them must run from there. */
async function loadWorkplace(): Promise<WorkplaceModule> {
  const url = import.meta.url.replace(/library\.ts$/, "scoring/workplace.ts").replace(/library\.js$/, "workplace.js");
  try {
    const loaded: Partial<WorkplaceModule> | undefined =
      url === import.meta.url
        ? undefined
        : await import(/* webpackIgnore: true */ /* turbopackIgnore: true */ /* @vite-ignore */ url);
    if (loaded?.openWorkplace) return loaded as WorkplaceModule;
    throw new Error("it was moved into a bundle");
  } catch (error) {
    const cure = 'Keep "webgop" out of the server\'s bundle, and install it where the app runs.';
    throw new WebgopError("backend-unavailable", `WebGOP cannot find its own files (${messageOf(error)}). ${cure}`);
  }
}

/** Loads a model and starts a thread for it. Make one scorer, and use it for many recordings. */
export function createScorer(options: ScorerOptions = {}): Promise<Scorer> {
  return named(async () => {
    checkScorerOptions(options);
    const open = async (): Promise<Workplace> => (await loadWorkplace()).openWorkplace(options);
    return scorerOf(await unlessAborted(open, options.signal), options);
  }, options?.signal);
}
