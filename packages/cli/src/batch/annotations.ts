import { existsSync, realpathSync } from "node:fs";
import { dirname } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { decodeText } from "@webgop/core/formats/text-encoding";
import { readTextGrid } from "@webgop/core/formats/textgrid-reader";
import { isFailure } from "@webgop/core/result/result";
import type { CorpusEntry } from "../corpus/entry.ts";
import { MAX_TEXT_BYTES, readInput } from "../io/files.ts";

/** The tiers that a result is written as. A file with any others has been someone's work. */
const OUR_TIERS = "words,phones,word scores,phone scores,errors,omitted";

async function isOurs(path: string): Promise<boolean> {
  try {
    const { tiers } = readTextGrid(decodeText(await readInput(path, MAX_TEXT_BYTES), path), path);
    return tiers.map(({ name }) => name).join() === OUR_TIERS;
  } catch {
    return false;
  }
}

/** A TextGrid among the recordings belongs to the corpus, even when the text is taken from another file. */
export async function refuseAnnotations(outputs: string[], entries: CorpusEntry[]): Promise<void> {
  const existing = outputs.filter((path) => /\.textgrid$/i.test(path) && existsSync(path));
  if (existing.length === 0) return;
  const folders = new Set(
    entries.flatMap((entry) => (!isFailure(entry) && "path" in entry.source ? dirname(entry.source.path) : [])),
  );
  const real = new Set([...folders].map((folder) => realpathSync(folder)));
  for (const path of existing) {
    if (!real.has(realpathSync(dirname(path))) || (await isOurs(path))) continue;
    throw new WebgopError("usage", `--out would replace ${path}, which is part of the corpus. Name another folder.`);
  }
}
