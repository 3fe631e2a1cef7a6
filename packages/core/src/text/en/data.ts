import { Dictionary } from "./dictionary.ts";
import { G2p } from "./g2p.ts";

// scripts/build.ts writes these modules.

export async function loadDictionary(): Promise<Dictionary> {
  return new Dictionary((await import("../../../build/cmudict.js")).default);
}

/** Prompts are read synchronously, so the model's text is fetched now, but it is unpacked only for an unknown word. */
export async function loadG2p(): Promise<() => G2p> {
  const packed = (await import("../../../build/g2p.js")).default;
  let g2p: G2p | undefined;
  return () => {
    g2p ??= new G2p(packed);
    return g2p;
  };
}
