import { WebgopError } from "@webgop/core/errors";
import type { PromptRow } from "@webgop/core/evaluate/prompt-check";
import { readText } from "../files.ts";

function rowOf(source: string): { id?: unknown; text?: unknown; swapped?: unknown } {
  try {
    return JSON.parse(source) ?? {};
  } catch {
    return {};
  }
}

/** A JSONL manifest's prompts by id. Where an id repeats, the first row is the one that `batch` scored. */
export async function readPrompts(path: string): Promise<Map<string, PromptRow>> {
  const prompts = new Map<string, PromptRow>();
  for (const [index, source] of (await readText(path)).split("\n").entries()) {
    if (!source.trim()) continue;
    const where = `${path} line ${index + 1}`;
    const row = rowOf(source);
    if (typeof row.id !== "string" || typeof row.text !== "string") {
      throw new WebgopError("bad-manifest", `${where} is not JSON with an "id" and a "text". Correct it.`);
    }
    const swapped = (row.swapped ?? undefined) === undefined ? undefined : Number(row.swapped);
    const last = row.text.trim().split(/\s+/).length - 1;
    if (swapped !== undefined && !(Number.isInteger(swapped) && swapped >= 0 && swapped <= last)) {
      const cure = `Give the index of the replaced word, from 0 to ${last}.`;
      throw new WebgopError("bad-manifest", `${where} has "swapped": ${JSON.stringify(row.swapped)}. ${cure}`);
    }
    if (!prompts.has(row.id)) prompts.set(row.id, { text: row.text, swapped });
  }
  if (prompts.size === 0)
    throw new WebgopError("bad-manifest", `${path} holds no prompts. Give the manifest that the batch read.`);
  return prompts;
}
