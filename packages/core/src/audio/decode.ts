import { messageOf, WebgopError } from "../errors.ts";
import { ascii } from "./bytes.ts";
import { readFlac, readStreamInfo } from "./containers/flac.ts";
import { checkMp4Header, readMp4 } from "./containers/mp4.ts";
import { checkMpegHeader, findFrames, readMpeg, skipTags } from "./containers/mpeg.ts";
import { readOgg } from "./containers/ogg.ts";
import { checkWebmHeader, readWebm } from "./containers/webm.ts";
import { checkFileSize, HEADER_BYTES, undecodable } from "./limits.ts";
import type { Recording } from "./recording.ts";
import { type Codec, Output, type Track, type TrackDecoder } from "./track.ts";
import { decodeWav, readWavLayout } from "./wav.ts";

type Container = "wav" | "flac" | "ogg" | "webm" | "mp4" | "mpeg";

const SIGNATURES: [Container, RegExp][] = [
  ["wav", /^(RIFF|RIFX|RF64|BW64)....WAVE/s],
  ["flac", /^fLaC/],
  ["ogg", /^OggS/],
  ["webm", /^.\x45\xdf\xa3/s],
  ["mp4", /^\0...ftyp|^\0...(moov|wide|free)/s],
];

/** Formats that people bring and we cannot read, so as to say what the file is. */
const OTHERS: [string, RegExp][] = [
  ["an AIFF file, which is not supported", /^FORM....AIF/s],
  ["a CAF file, which is not supported", /^caff/],
  ["an AMR file, which is not supported", /^#!AMR/],
  ["a WMA file, which is not supported", /^0&\xb2u/],
  ["an AVI file, which is not supported", /^RIFF....AVI /s],
  ["a NIST SPHERE file, which is not supported", /^NIST_1A/],
  ["a Git LFS pointer to a recording that was not downloaded", /^version https:..git-lfs/],
  ["text, not audio", /^(\xef\xbb\xbf)?[\t\n\r -~]+$/],
];

const READERS: Record<Exclude<Container, "wav">, (bytes: Uint8Array, name: string) => Track> = {
  flac: readFlac,
  ogg: readOgg,
  webm: readWebm,
  mp4: readMp4,
  mpeg: readMpeg,
};

const DECODERS: Record<Codec, () => Promise<{ decodeTrack: TrackDecoder }>> = {
  flac: () => import("./codecs/flac.ts"),
  mp3: () => import("./codecs/mp3.ts"),
  vorbis: () => import("./codecs/vorbis.ts"),
  opus: () => import("./codecs/opus.ts"),
  aac: () => import("./codecs/aac/decoder.ts"),
};

function containerOf(bytes: Uint8Array): Container | undefined {
  const start = ascii(bytes, 0, 12);
  return SIGNATURES.find(([, signature]) => signature.test(start))?.[0] ?? (findFrames(bytes) && "mpeg");
}

/**
 * Refuses a file that its size or its first HEADER_BYTES show to be past the limits, so that it need not be read.
 * Passing proves nothing: some formats state their length at the end, or not at all.
 */
export function checkHeader(head: Uint8Array, fileSize: number, name: string): void {
  checkFileSize(fileSize, name);
  const tags = skipTags(head);
  const bytes = head.subarray(tags, tags + HEADER_BYTES);
  const container = containerOf(bytes);
  if (container === "wav") readWavLayout(bytes, fileSize - tags, name);
  else if (container === "flac") readStreamInfo(bytes, name);
  else if (container === "webm") checkWebmHeader(bytes, name);
  else if (container === "mp4") checkMp4Header(bytes, name);
  else if (container === "mpeg") checkMpegHeader(bytes, fileSize - tags, name);
}

/** Decodes a file to mono at its own rate. The content tells the format; `name` is only for messages. */
export async function decodeAudio(file: Uint8Array, name: string): Promise<Recording> {
  checkHeader(file, file.length, name);
  if (file.length === 0) throw undecodable(name, "is empty");
  const bytes = file.subarray(skipTags(file));
  const container = containerOf(bytes);
  if (!container) {
    const start = ascii(bytes, 0, 64);
    const kind = OTHERS.find(([, signature]) => signature.test(start))?.[0];
    throw undecodable(name, `is ${kind ?? "not WAV, FLAC, MP3, Ogg, WebM or M4A audio"}`);
  }
  if (container === "wav") return decodeWav(bytes, name);
  const track = READERS[container](bytes, name);
  if (track.packets.length === 0) throw undecodable(name, "has a header but no audio");
  const { decodeTrack } = await DECODERS[track.codec]();
  const output = new Output(name);
  try {
    await decodeTrack(track, output);
  } catch (error) {
    throw error instanceof WebgopError ? error : undecodable(name, `is damaged (${messageOf(error)})`);
  }
  return output.finish(track);
}
