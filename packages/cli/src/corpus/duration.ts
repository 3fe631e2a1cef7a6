import { statSync } from "node:fs";
import { statedSeconds } from "@webgop/core/audio/decode";
import { HEADER_BYTES } from "@webgop/core/audio/limits";
import { readingSeconds } from "@webgop/core/jobs/router";
import { average } from "@webgop/core/math/numeric";
import { isFailure } from "@webgop/core/result/result";
import { readRange } from "./audio-bytes.ts";
import type { AudioSource, CorpusEntry } from "./entry.ts";

/** The most files whose headers are read. */
const SAMPLE = 48;

/** 0 if the header does not tell. A pipe can be read only once, and scoring will say what is wrong with a bad file. */
async function fileSeconds(source: AudioSource): Promise<number> {
  try {
    if (!("path" in source)) return 0;
    const stats = statSync(source.path);
    return stats.isFile() ? statedSeconds(await readRange(source.path, 0, HEADER_BYTES), stats.size, source.path) : 0;
  } catch {
    return 0;
  }
}

async function secondsOf(entry: CorpusEntry): Promise<number> {
  if (isFailure(entry)) return 0;
  const seconds = (entry.end ?? (await fileSeconds(entry.source))) - (entry.start ?? 0);
  return seconds > 0 ? seconds : readingSeconds(entry.text);
}

/** How long a corpus lasts, by an even sample of its entries, and with nothing decoded. */
export async function corpusSeconds(entries: CorpusEntry[]): Promise<number> {
  const count = Math.min(SAMPLE, entries.length);
  const seconds: number[] = [];
  for (let i = 0; i < count; i++) seconds.push(await secondsOf(entries[Math.floor((i * entries.length) / count)]));
  return entries.length * average(seconds);
}
