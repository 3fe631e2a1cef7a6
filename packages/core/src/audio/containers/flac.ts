import { bigEndian } from "../bytes.ts";
import { checkDuration, checkLayout, undecodable } from "../limits.ts";
import { addPacket, type Track } from "../track.ts";

export interface StreamInfo {
  blockSize: number;
  sampleRate: number;
  channels: number;
  /** 0 when the encoder wrote to a pipe. */
  samples: number;
}

export interface FrameHeader {
  firstSample: number;
  samples: number;
}

/** `header` starts at "fLaC". */
export function readStreamInfo(header: Uint8Array, name: string): StreamInfo {
  if (header.length < 42 || (header[4] & 0x7f) !== 0) throw undecodable(name, "has a damaged FLAC header");
  const info = {
    blockSize: bigEndian(header, 10, 2),
    sampleRate: bigEndian(header, 18, 3) >> 4,
    channels: ((header[20] >> 1) & 7) + 1,
    samples: bigEndian(header, 21, 5) % 2 ** 36,
  };
  checkLayout(info.sampleRate, info.channels, name);
  checkDuration(info.samples / info.sampleRate, name);
  return info;
}

/** Frames state no length, so each ends where the next one's header is found. */
export function readFlac(bytes: Uint8Array, name: string): Track {
  const info = readStreamInfo(bytes, name);
  let at = 4;
  for (let last = false; !last && at < bytes.length; at += 4 + bigEndian(bytes, at + 1, 3)) last = bytes[at] >= 0x80;
  const packets: Uint8Array[] = [];
  let nextSample = 0;
  for (let frame = findFrame(bytes, at, 0, info); frame; ) {
    nextSample = frame.firstSample + frame.samples;
    const next = findFrame(bytes, frame.at + 6, nextSample, info);
    addPacket(packets, bytes.subarray(frame.at, next?.at), name);
    frame = next;
  }
  return { codec: "flac", setup: [bytes.subarray(0, 42)], packets, cutOff: nextSample < info.samples, damaged: false };
}

/** The frame that starts at `sample` or, where damage took it, the first later one. */
function findFrame(
  bytes: Uint8Array,
  from: number,
  sample: number,
  info: StreamInfo,
): (FrameHeader & { at: number }) | undefined {
  const longestFrame = 5 * info.blockSize * info.channels + 64;
  let later: (FrameHeader & { at: number }) | undefined;
  for (let at = bytes.indexOf(0xff, from); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
    if (later && at > from + longestFrame) break;
    const header = readFrameHeader(bytes, at, info);
    if (header?.firstSample === sample) return { ...header, at };
    if (header && header.firstSample > sample && (info.samples === 0 || header.firstSample < info.samples)) {
      later ??= { ...header, at };
    }
  }
  return later;
}

export function readFrameHeader(bytes: Uint8Array, start: number, info: StreamInfo): FrameHeader | undefined {
  if (bytes[start] !== 0xff || bytes[start + 1] >> 1 !== 0x7c) return undefined;
  const sizeCode = bytes[start + 2] >> 4;
  const rateCode = bytes[start + 2] & 15;
  const layout = bytes[start + 3] >> 4;
  if (sizeCode === 0 || layout > 10 || (layout < 8 ? layout + 1 : 2) !== info.channels) return undefined;
  // The frame's number, or its first sample's, coded as in UTF-8.
  let at = start + 4;
  const ones = Math.clz32(~(bytes[at] << 24));
  let number = bytes[at++] & (0x7f >> ones);
  for (let i = 1; i < ones; i++) number = number * 64 + (bytes[at++] & 63);
  let samples = sizeCode === 1 ? 192 : sizeCode < 6 ? 144 << sizeCode : 1 << sizeCode;
  if (sizeCode === 6 || sizeCode === 7) {
    samples = bigEndian(bytes, at, sizeCode - 5) + 1;
    at += sizeCode - 5;
  }
  if (rateCode >= 12) at += rateCode === 12 ? 1 : 2;
  let crc = 0;
  for (let i = start; i < at; i++) {
    crc ^= bytes[i];
    for (let bit = 0; bit < 8; bit++) crc = crc & 0x80 ? (crc << 1) ^ 0x107 : crc << 1;
  }
  if (crc !== bytes[at]) return undefined;
  return { firstSample: bytes[start + 1] & 1 ? number : number * info.blockSize, samples };
}
