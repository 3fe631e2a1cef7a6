// Every file but one plain WAV. This loads only for them.
import { messageOf, WebgopError } from "../errors.ts";
import { readFlac } from "./containers/flac.ts";
import { readMpeg } from "./containers/mpeg.ts";
import { readOgg } from "./containers/ogg.ts";
import { decodeJoined, splitJoined } from "./joined.ts";
import { undecodable } from "./limits.ts";
import type { Container } from "./openings.ts";
import { Output, type TrackDecoder } from "./output.ts";
import type { Recording } from "./recording.ts";
import { type Codec, evenPackets, type Track } from "./track.ts";
import { decodeWav, readWavLayout, type WavLayout } from "./wav.ts";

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

export function unpack(bytes: Uint8Array, container: Container, name: string, maxSeconds: number): Promise<Recording> {
  const decode = (part: Uint8Array): Promise<Recording> => decodePart(part, container, name, maxSeconds);
  return decodeJoined(splitJoined(bytes, container, name), decode, name, maxSeconds);
}
