import { statSync } from "node:fs";
import { decodeAudio } from "@webgop/core/audio/decode";
import type { Recording } from "@webgop/core/audio/recording";
import { WebgopError } from "@webgop/core/errors";
import type { Utterance } from "@webgop/core/scoring/options";
import { readAudioBytes, sourceName } from "./audio-bytes.ts";
import type { AudioSource, CorpusItem } from "./entry.ts";

export { readAudioBytes };

/** Kaldi's extract-segments lets a segment end this many seconds after its recording. */
const MAX_OVERSHOOT = 0.5;

/** Corpora list a recording's segments together, so keeping the last recording saves every repeat. */
let kept: { key: string; recording: Promise<Recording> } | undefined;

/** A file, a named pipe, or "-" for standard input. */
export function loadRecording(path: string): Promise<Recording> {
  return decodeSource({ path });
}

export async function loadUtterance(item: CorpusItem): Promise<Utterance> {
  const { source, start, end, ...utterance } = item;
  if (start === undefined && end === undefined) return { ...utterance, recording: await decodeSource(source) };
  const key = JSON.stringify([source, "path" in source && versionOf(source.path)]);
  if (kept?.key !== key) kept = { key, recording: decodeSource(source) };
  return { ...utterance, recording: cutSegment(await kept.recording, item) };
}

/** The part of a recording that an item names, in an array of its own. */
export function cutSegment({ samples, sampleRate, warnings }: Recording, item: CorpusItem): Recording {
  const duration = samples.length / sampleRate;
  const { start = 0, end = duration } = item;
  const length = `${sourceName(item.source)} is ${duration.toFixed(2)} s long`;
  if (start >= duration) {
    throw new WebgopError("bad-manifest", `${length}, but ${item.id} starts at ${start} s. Give its times in seconds.`);
  }
  const overshoot = { code: "truncated", message: `${length}, but ${item.id} ends at ${end} s. It was cut short.` };
  return {
    samples: samples.slice(Math.round(start * sampleRate), Math.round(end * sampleRate)),
    sampleRate,
    warnings: end > duration + MAX_OVERSHOOT ? [...warnings, overshoot] : [...warnings],
  };
}

async function decodeSource(source: AudioSource): Promise<Recording> {
  return decodeAudio(await readAudioBytes(source), sourceName(source));
}

/** A worker outlives the files that it has read. */
function versionOf(path: string): number[] {
  try {
    const { mtimeMs, size } = statSync(path);
    return [mtimeMs, size];
  } catch {
    return [];
  }
}
