import { WebgopError } from "@webgop/core/errors";
import { type PromptRow, promptTokens } from "@webgop/core/evaluate/prompt-check";
import { manifestRows, manifestSheets } from "../corpus/manifest.ts";

/** A manifest's prompts by id. Where an id repeats, the first row is the one that `batch` scored. */
export async function readPrompts(path: string): Promise<Map<string, PromptRow>> {
  const prompts = new Map<string, PromptRow>();
  for (const { id, where, text, cells, fault } of manifestRows(await manifestSheets(path), [
    "swapped",
    "phone",
    "said",
  ])) {
    if (fault || text === undefined) {
      throw new WebgopError("bad-manifest", `${where} ${fault ?? 'has no "text". Add what was read.'}`);
    }
    const swapped = cells.swapped ? Number(cells.swapped) : undefined;
    const last = promptTokens(text).length - 1;
    if (swapped !== undefined && !(Number.isInteger(swapped) && swapped >= 0 && swapped <= last)) {
      const cure = `Give the index of the replaced word, from 0 to ${last}.`;
      throw new WebgopError("bad-manifest", `${where} has "swapped": ${JSON.stringify(cells.swapped)}. ${cure}`);
    }
    const isContrast = swapped !== undefined && /^\d+$/.test(cells.phone ?? "") && cells.said;
    const contrast = isContrast ? { phone: Number(cells.phone), said: cells.said } : undefined;
    if (!prompts.has(id)) prompts.set(id, { text, swapped, contrast });
  }
  if (prompts.size === 0)
    throw new WebgopError("bad-manifest", `${path} holds no prompts. Give the manifest that the batch read.`);
  return prompts;
}
