import { existsSync } from "node:fs";
import { join } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import type { SpeakerFacts } from "@webgop/core/evaluate/splits";
import { readKeyedLines } from "../corpus/keyed-lines.ts";

export interface SpeakerData extends SpeakerFacts {
  /** By utterance. */
  speakers?: Map<string, string>;
}

async function readMap<T>(
  path: string,
  expected: string,
  parse: (value: string) => T | undefined,
): Promise<Map<string, T> | undefined> {
  if (!existsSync(path)) return undefined;
  const map = new Map<string, T>();
  for (const { key, value, line } of await readKeyedLines(path)) {
    const parsed = parse(value);
    const fault =
      parsed === undefined ? `has ${JSON.stringify(value)} where ${expected} belongs` : `gives ${key} a second value`;
    if (parsed === undefined || (map.get(key) ?? parsed) !== parsed) {
      throw new WebgopError("bad-manifest", `${path} line ${line} ${fault}. Correct the line, or remove it.`);
    }
    map.set(key, parsed);
  }
  return map;
}

function genderOf(value: string): string | undefined {
  const name = value.toLowerCase();
  return name === "f" ? "female" : name === "m" ? "male" : name || undefined;
}

function ageOf(value: string): number | undefined {
  return /^\d{1,3}([.,]\d+)?$/.test(value) ? Number(value.replace(",", ".")) : undefined;
}

/** What a Kaldi data directory says of its speakers. */
export async function readSpeakerData(dir: string): Promise<SpeakerData> {
  const speakers = await readMap(join(dir, "utt2spk"), "a speaker", (value) => value || undefined);
  const gender = await readMap(join(dir, "spk2gender"), "a gender", genderOf);
  const age = await readMap(join(dir, "spk2age"), "an age in years", ageOf);
  if (speakers || gender || age) return { speakers, gender, age };
  throw new WebgopError(
    "file-not-found",
    `${dir} is not a folder with utt2spk, spk2gender or spk2age. Give --data the corpus's Kaldi data directory.`,
  );
}
