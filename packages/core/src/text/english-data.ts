import { Dictionary } from "./dictionary.ts";

// scripts/build.ts writes these modules.

export async function loadDictionary(): Promise<Dictionary> {
  return new Dictionary((await import("../../build/cmudict.js")).default);
}
