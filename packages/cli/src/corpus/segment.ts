import { ascii } from "@webgop/core/audio/bytes";
import { checkDuration, checkFileSize, HEADER_BYTES } from "@webgop/core/audio/limits";
import type { Recording } from "@webgop/core/audio/recording";
import { truncated } from "@webgop/core/audio/warnings";
import { decodeWav, tryWavLayout } from "@webgop/core/audio/wav";
import { WebgopError } from "@webgop/core/errors";
import type { Warning } from "@webgop/core/result/result";
import { readRange, sourceName } from "./audio-bytes.ts";
import type { CorpusItem } from "./entry.ts";

/** Kaldi's extract-segments lets a segment end this many seconds after its recording. */
const MAX_OVERSHOOT = 0.5;

/** The samples that an item names, in a recording of `length` samples. */
function rangeOf(item: CorpusItem, length: number, rate: number): { from: number; to: number; warnings: Warning[] } {
  const duration = length / rate;
  const { start = 0, end = duration } = item;
  const [from, to] = [Math.max(0, Math.round(start * rate)), Math.min(length, Math.round(end * rate))];
  if (from >= to) {
    const fault = `${sourceName(item.source)} is ${duration.toFixed(2)} s long, and has nothing from ${start} to ${end}`;
    throw new WebgopError("bad-manifest", `${fault}. Correct the times of ${item.id}, which are seconds.`);
  }
  return { from, to, warnings: end > duration + MAX_OVERSHOOT ? [truncated(duration)] : [] };
}

/** The part of a recording that an item names, in an array of its own. */
export function cutSegment({ samples, sampleRate, warnings }: Recording, item: CorpusItem): Recording {
  const range = rangeOf(item, samples.length, sampleRate);
  return { samples: samples.slice(range.from, range.to), sampleRate, warnings: [...warnings, ...range.warnings] };
}

/** Reads a segment's own bytes and no others, so a WAV file may be hours long. Undefined for any other format. */
export async function readWavSegment(path: string, fileSize: number, item: CorpusItem): Promise<Recording | undefined> {
  const head = await readRange(path, 0, HEADER_BYTES);
  // Given the head's size for the file's, the layout escapes the limit on duration, which is the segment's to meet.
  const layout = ascii(head, 8, 4) === "WAVE" ? tryWavLayout(head, head.length, path) : undefined;
  if (!layout || layout.codec) return undefined;
  const { dataStart, sampleRate, little } = layout;
  const header = new DataView(head.buffer);
  const stride = layout.width * layout.channels;
  // Writers to a pipe leave the length at 0, or at 2 GiB or more.
  const claimed = header.getUint32(dataStart - 4, little);
  // Another file may follow this one.
  if (claimed > 0 && ascii(await readRange(path, dataStart + claimed, 4), 0, 4) === "RIFF") return undefined;
  const dataBytes = Math.min(claimed === 0 || claimed >= 0x7fff0000 ? fileSize : claimed, fileSize - dataStart);
  const { from, to, warnings } = rangeOf(item, Math.floor(dataBytes / stride), sampleRate);
  const name = `${item.id} in ${path}`;
  checkDuration((to - from) / sampleRate, name);
  checkFileSize((to - from) * stride, name);

  // The bytes before the segment make room for a header that describes it alone.
  const bytes = await readRange(path, from * stride, dataStart + (to - from) * stride);
  header.setUint32(dataStart - 4, (to - from) * stride, little);
  bytes.set(head.subarray(0, dataStart));
  const recording = decodeWav(bytes, name);
  return { ...recording, warnings: [...recording.warnings, ...warnings] };
}
