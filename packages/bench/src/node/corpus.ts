/** The audio that the whole job is timed on. */
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { CorpusItem } from "@webgop/cli/corpus/entry";
import { loadUtterance } from "@webgop/cli/corpus/load";
import { readCorpus } from "@webgop/cli/corpus/read";
import { writeAtomic } from "@webgop/cli/io/files";
import { packagePath } from "@webgop/cli/package-root";
import type { Recording } from "@webgop/core/audio/recording";
import { WebgopError } from "@webgop/core/errors";
import type { Utterance } from "@webgop/core/pipeline/options";
import { isFailure } from "@webgop/core/result/result";
import { secondsOf } from "../job/workload.ts";

export const SAMPLE = { audio: packagePath("samples/weather.wav"), text: packagePath("samples/weather.txt") };

export function sampleItem(): CorpusItem {
  return { id: "weather", text: readFileSync(SAMPLE.text, "utf8").trim(), source: { path: SAMPLE.audio } };
}

/** With no corpus, the sample stands for one. */
export async function listCorpus(corpus?: string): Promise<CorpusItem[]> {
  if (corpus === undefined) return [sampleItem()];
  const entries = await readCorpus(corpus);
  const items = entries.filter((entry): entry is CorpusItem => !isFailure(entry));
  const [first] = entries;
  if (items.length === 0 && isFailure(first)) throw new WebgopError(first.error.code, first.error.message);
  return items;
}

/** A row of a manifest, and its length. */
export interface Clip {
  audio: string;
  text: string;
  speaker?: string;
  seconds: number;
}

/** 16-bit PCM. */
export function encodeWav({ samples, sampleRate }: Recording): Uint8Array {
  const bytes = Buffer.alloc(44 + 2 * samples.length);
  bytes.write("RIFF....WAVEfmt ....................data");
  const fields = { 4: bytes.length - 8, 16: 16, 20: 0x10001, 24: sampleRate, 28: 2 * sampleRate, 32: 0x100002 };
  for (const [at, value] of Object.entries({ ...fields, 40: bytes.length - 44 }))
    bytes.writeUInt32LE(value, Number(at));
  for (let i = 0; i < samples.length; i++) {
    bytes.writeInt16LE(Math.max(-32768, Math.min(32767, Math.round(32768 * samples[i]))), 44 + 2 * i);
  }
  return bytes;
}

/**
 * The first `seconds` of a corpus, or all of it, less what cannot be decoded. A part of a recording is cut into a file
 * in `folder`, since a manifest names whole files.
 */
export async function clipsOf(items: CorpusItem[], seconds: number, folder: string): Promise<Clip[]> {
  const clips: Clip[] = [];
  let total = 0;
  let fault: unknown;
  for (const item of items) {
    if (total >= seconds) break;
    let utterance: Utterance;
    try {
      utterance = await loadUtterance(item);
    } catch (error) {
      fault ??= error;
      continue;
    }
    const whole = "path" in item.source && item.start === undefined && item.end === undefined && item.source.path;
    const audio = whole ? resolve(whole) : join(folder, `segment-${clips.length}.wav`);
    if (!whole) await writeAtomic(audio, encodeWav(utterance.recording));
    clips.push({ audio, text: item.text, speaker: item.speaker, seconds: secondsOf(utterance) });
    total += secondsOf(utterance);
  }
  if (total === 0) throw fault ?? new WebgopError("no-speech", "The corpus holds no audio.");
  return clips;
}

/** The clips, over and over until they last `seconds`. */
export function filled(clips: Clip[], seconds: number): Clip[] {
  const all: Clip[] = [];
  for (let total = 0; total < seconds; total += all[all.length - 1].seconds) all.push(clips[all.length % clips.length]);
  return all;
}

export async function writeManifest(path: string, clips: Clip[]): Promise<string> {
  const lines = clips.map(({ seconds: _, ...row }, i) => `${JSON.stringify({ id: `u${i}`, ...row })}\n`);
  await writeAtomic(path, lines.join(""));
  return path;
}
