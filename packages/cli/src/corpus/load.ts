import { statSync } from "node:fs";
import { decodeAudio } from "@webgop/core/audio/decode";
import { isUnsupported } from "@webgop/core/audio/limits";
import type { Recording } from "@webgop/core/audio/recording";
import type { Utterance } from "@webgop/core/pipeline/options";
import { readError } from "../io/files.ts";
import { readAudioBytes, sourceName } from "./audio-bytes.ts";
import type { AudioSource, CorpusItem } from "./entry.ts";
import { cutSegment, readWavSegment } from "./segment.ts";

export { cutSegment, readAudioBytes };

/** Corpora list a recording's segments together. Two are kept, because loads that run at once can straddle two. */
const KEPT_RECORDINGS = 2;
const kept = new Map<string, Promise<Recording>>();

/** A file, a named pipe, or "-" for standard input. */
export function loadRecording(path: string): Promise<Recording> {
  return decodeSource({ path });
}

export async function loadUtterance(item: CorpusItem): Promise<Utterance> {
  const { source, start, end, warnings: _, ...utterance } = item;
  const whole = start === undefined && end === undefined;
  return { ...utterance, recording: await (whole ? decodeSource(source) : loadSegment(item)) };
}

async function decodeSource(source: AudioSource): Promise<Recording> {
  return decodeLocal(await readAudioBytes(source), sourceName(source));
}

/** For the user's own files: what WebGOP cannot read goes to ffmpeg, if there is one. */
export function decodeLocal(bytes: Uint8Array, name: string): Promise<Recording> {
  return decodeAudio(bytes, name).catch(async (error: unknown) => {
    if (!isUnsupported(error)) throw error;
    return (await import("./ffmpeg.ts")).decodeWithFfmpeg(bytes, name, error);
  });
}

async function loadSegment(item: CorpusItem): Promise<Recording> {
  const { source } = item;
  if ("command" in source) return cutSegment(await decodeOnce(source, 0), item);
  try {
    const stats = statSync(source.path);
    const wav = stats.isFile() ? await readWavSegment(source.path, stats.size, item) : undefined;
    // A worker can outlive a version of a file. A pipe's time changes as it is read.
    return wav ?? cutSegment(await decodeOnce(source, stats.isFile() ? stats.mtimeMs : 0), item);
  } catch (error) {
    throw readError(source.path, error);
  }
}

function decodeOnce(source: AudioSource, version: number): Promise<Recording> {
  const key = JSON.stringify([source, version]);
  const recording = kept.get(key) ?? decodeSource(source);
  kept.delete(key);
  kept.set(key, recording);
  for (const old of [...kept.keys()].slice(0, -KEPT_RECORDINGS)) kept.delete(old);
  return recording;
}
