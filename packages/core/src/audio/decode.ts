import { ascii } from "./bytes.ts";
import { readStreamInfo } from "./containers/flac.ts";
import { mp4Seconds } from "./containers/mp4.ts";
import { findFrames, mpegSeconds, skipTags } from "./containers/mpeg.ts";
import { webmSeconds } from "./containers/webm.ts";
import { checkDuration, checkFileSize, HEADER_BYTES, MAX_AUDIO_SECONDS, undecodable, unsupported } from "./limits.ts";
import { type Container, laterOpenings } from "./openings.ts";
import type { Recording } from "./recording.ts";
import { decodeWav, readWavLayout, tryWavLayout } from "./wav.ts";

const SIGNATURES: [Container, RegExp][] = [
  ["wav", /^(RIFF|RIFX|RF64|BW64)....WAVE/s],
  ["flac", /^fLaC/],
  ["ogg", /^OggS/],
  ["webm", /^.\x45\xdf\xa3/s],
  ["mp4", /^\0...ftyp|^\0...(moov|wide|free)/s],
  ["aiff", /^FORM....AIF[FC]/s],
  ["caf", /^caff/],
];

/** Formats that people bring and we cannot read, so as to say what the file is. */
const OTHERS: [string, RegExp][] = [
  ["an AMR file", /^#!AMR/],
  ["a WMA file", /^0&\xb2u/],
  ["an AVI file", /^RIFF....AVI /s],
  ["a NIST SPHERE file", /^NIST_1A/],
];
const NOT_AUDIO: [string, RegExp][] = [
  ["a Git LFS pointer to a recording that was not downloaded", /^version https:..git-lfs/],
  ["text, not audio", /^(\xef\xbb\xbf)?[\t\n\r -~]+$/],
];

function containerOf(bytes: Uint8Array): Container | undefined {
  const start = ascii(bytes, 0, 12);
  const signed = SIGNATURES.find(([, signature]) => signature.test(start))?.[0];
  // Other containers hold MP3 frames too, with their own bytes between.
  return signed ?? (OTHERS.some(([, signature]) => signature.test(start)) ? undefined : findFrames(bytes) && "mpeg");
}

/**
 * Refuses a file that its size or its first HEADER_BYTES show to be past the limits, so that it need not be read.
 * Passing proves nothing: some formats state their length at the end, or not at all.
 */
export function checkHeader(head: Uint8Array, fileSize: number, name: string): void {
  checkFileSize(fileSize, name);
  checkDuration(statedSeconds(head, fileSize, name), name);
}

/** A file's length by its first HEADER_BYTES, or 0 if they do not tell. */
export function statedSeconds(head: Uint8Array, fileSize: number, name: string): number {
  const tags = skipTags(head);
  const bytes = head.subarray(tags, tags + HEADER_BYTES);
  const container = containerOf(bytes);
  if (container === "wav") {
    const wav = tryWavLayout(bytes, fileSize - tags, name);
    return wav && !wav.codec ? wav.dataBytes / (wav.width * wav.channels * wav.sampleRate) : 0;
  }
  if (container === "flac") {
    const { samples, sampleRate } = readStreamInfo(bytes, name);
    return samples / sampleRate;
  }
  if (container === "webm") return webmSeconds(bytes);
  if (container === "mp4") return mp4Seconds(bytes);
  return container === "mpeg" ? mpegSeconds(bytes, fileSize - tags) : 0;
}

/**
 * Decodes a file to mono at its own rate, and stops past `maxSeconds`. The content tells the format; `name` is only for
 * messages.
 */
export async function decodeAudio(file: Uint8Array, name: string, maxSeconds = MAX_AUDIO_SECONDS): Promise<Recording> {
  checkHeader(file, file.length, name);
  if (file.length === 0) throw undecodable(name, "is empty");
  const bytes = file.subarray(skipTags(file));
  const container = containerOf(bytes);
  if (!container) {
    const start = ascii(bytes, 0, 64);
    const [other, text] = [OTHERS, NOT_AUDIO].map((kinds) => kinds.find(([, signature]) => signature.test(start))?.[0]);
    if (text && !other) throw undecodable(name, `is ${text}`);
    throw unsupported(
      name,
      other ? `is ${other}, which is not supported` : "is not audio in a format that WebGOP reads",
    );
  }
  const limit = Math.min(maxSeconds, MAX_AUDIO_SECONDS);
  const [joined] = container === "wav" ? laterOpenings(bytes, container) : [];
  if (container !== "wav" || joined || readWavLayout(bytes, bytes.length, name)?.codec) {
    return (await import("./unpack.ts")).unpack(bytes, container, name, limit);
  }
  const recording = decodeWav(bytes, name);
  checkDuration(recording.samples.length / recording.sampleRate, name, limit);
  return recording;
}
