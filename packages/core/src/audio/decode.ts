import { messageOf, WebgopError } from "../errors.ts";
import { ascii } from "./bytes.ts";
import { readFlac, readStreamInfo } from "./containers/flac.ts";
import { checkMp4Header } from "./containers/mp4.ts";
import { checkMpegHeader, findFrames, readMpeg, skipTags } from "./containers/mpeg.ts";
import { readOgg } from "./containers/ogg.ts";
import { checkWebmHeader } from "./containers/webm.ts";
import { decodeJoined, splitJoined } from "./joined.ts";
import { checkFileSize, HEADER_BYTES, MAX_AUDIO_SECONDS, undecodable, unsupported } from "./limits.ts";
import type { Recording } from "./recording.ts";
import { type Codec, evenPackets, Output, type Track, type TrackDecoder } from "./track.ts";
import { decodeWav, readWavLayout, tryWavLayout, type WavLayout } from "./wav.ts";

type Container = "wav" | "flac" | "ogg" | "webm" | "mp4" | "mpeg" | "aiff" | "caf";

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

const READERS: Record<Container, (bytes: Uint8Array, name: string) => Track | Promise<Track>> = {
  wav: readCompressedWav,
  flac: readFlac,
  ogg: readOgg,
  webm: async (bytes, name) => (await import("./containers/movie.ts")).readWebm(bytes, name),
  mp4: async (bytes, name) => (await import("./containers/movie.ts")).readMp4(bytes, name),
  mpeg: readMpeg,
  aiff: async (bytes, name) => (await import("./containers/apple.ts")).readAiff(bytes, name),
  caf: async (bytes, name) => (await import("./containers/apple.ts")).readCaf(bytes, name),
};

const adpcm = (): Promise<{ decodeTrack: TrackDecoder }> => import("./codecs/adpcm.ts");

const DECODERS: Record<Codec, () => Promise<{ decodeTrack: TrackDecoder }>> = {
  flac: () => import("./codecs/flac.ts"),
  mp3: () => import("./codecs/mp3.ts"),
  vorbis: () => import("./codecs/vorbis.ts"),
  opus: () => import("./codecs/opus.ts"),
  aac: () => import("./codecs/aac/decoder.ts"),
  alac: () => import("./codecs/alac.ts"),
  pcm: () => import("./codecs/pcm.ts"),
  "ima-adpcm": adpcm,
  ima4: adpcm,
  "ms-adpcm": adpcm,
};

function readCompressedWav(bytes: Uint8Array, name: string): Track {
  const {
    codec = "pcm",
    dataStart,
    dataBytes,
    cutOff,
    ...format
  } = readWavLayout(bytes, bytes.length, name) as WavLayout;
  const data = bytes.subarray(dataStart, dataStart + dataBytes);
  if (codec === "mp3") return { ...readMpeg(data, name), ...(cutOff && { cutOff }) };
  return { codec, format, setup: [], packets: evenPackets(data, format.blockBytes, name), cutOff, damaged: false };
}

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
  const tags = skipTags(head);
  const bytes = head.subarray(tags, tags + HEADER_BYTES);
  const container = containerOf(bytes);
  if (container === "wav") tryWavLayout(bytes, fileSize - tags, name);
  else if (container === "flac") readStreamInfo(bytes, name);
  else if (container === "webm") checkWebmHeader(bytes, name);
  else if (container === "mp4") checkMp4Header(bytes, name);
  else if (container === "mpeg") checkMpegHeader(bytes, fileSize - tags, name);
}

async function decodePart(
  bytes: Uint8Array,
  container: Container,
  name: string,
  maxSeconds: number,
): Promise<Recording> {
  if (container === "wav" && !readWavLayout(bytes, bytes.length, name)?.codec) return decodeWav(bytes, name);
  const track = await READERS[container](bytes, name);
  if (track.packets.length === 0) throw undecodable(name, "has a header but no audio");
  const { decodeTrack } = await DECODERS[track.codec]();
  const output = new Output(name, maxSeconds);
  try {
    await decodeTrack(track, output);
  } catch (error) {
    throw error instanceof WebgopError ? error : undecodable(name, `is damaged (${messageOf(error)})`);
  }
  return output.finish(track);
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
  return decodeJoined(
    splitJoined(bytes, container, name),
    (part) => decodePart(part, container, name, limit),
    name,
    limit,
  );
}
