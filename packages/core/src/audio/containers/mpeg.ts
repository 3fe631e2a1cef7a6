// MP3 and ADTS (.aac) files: frames one after another, each with a header, and tags around them.
import { ascii, bigEndian } from "../bytes.ts";
import { checkDuration, HEADER_BYTES, undecodable, unsupported } from "../limits.ts";
import { addPacket, type Track } from "../track.ts";

interface Frame {
  codec: "mp3" | "aac";
  at: number;
  length: number;
  sampleRate: number;
  samples: number;
}

const MPEG1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const MPEG1_RATES = [44_100, 48_000, 32_000];
const ADTS_RATES = [96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000, 7350];
/** Samples. Every MP3 decoder adds the first. The second is LAME's, the best guess when no tag states it. */
export const DECODER_DELAY = 529;
export const ENCODER_DELAY = 576;

/** Where the audio starts, past any ID3v2 tags. */
export function skipTags(bytes: Uint8Array, from = 0): number {
  let at = from;
  while (ascii(bytes, at, 3) === "ID3") {
    const size = bytes.subarray(at + 6, at + 10).reduce((sum, byte) => sum * 128 + (byte & 127), 0);
    at += size + (bytes[at + 5] & 0x10 ? 20 : 10);
  }
  return at;
}

function frameAt(bytes: Uint8Array, at: number): Frame | undefined {
  if (bytes[at] !== 0xff || at + 6 > bytes.length) return undefined;
  const kind = bytes[at + 1];
  const rates = bytes[at + 2];
  if ((kind & 0xf6) === 0xf0) {
    const sampleRate = ADTS_RATES[(rates >> 2) & 15];
    const length = (bigEndian(bytes, at + 3, 3) >> 5) & 0x1fff;
    const oneBlock = (bytes[at + 6] & 3) === 0;
    return sampleRate && oneBlock && length > 7 ? { codec: "aac", at, length, sampleRate, samples: 1024 } : undefined;
  }
  if ((kind & 0xe6) !== 0xe2) return undefined;
  const version = (kind >> 3) & 3;
  const kilobits = (version === 3 ? MPEG1_KILOBITS : MPEG2_KILOBITS)[rates >> 4];
  const sampleRate = MPEG1_RATES[(rates >> 2) & 3] * [0.25, 0, 0.5, 1][version];
  if (!kilobits || !sampleRate) return undefined;
  const samples = version === 3 ? 1152 : 576;
  const length = Math.floor((125 * kilobits * samples) / sampleRate) + ((rates >> 1) & 1);
  return { codec: "mp3", at, length, sampleRate, samples };
}

/** A header's bits are common in other data, so it counts only when two more like it follow. */
export function findFrames(bytes: Uint8Array, from = 0, to = HEADER_BYTES): Frame | undefined {
  for (let at = bytes.indexOf(0xff, from); at >= 0 && at < to; at = bytes.indexOf(0xff, at + 1)) {
    const first = frameAt(bytes, at);
    const second = first && following(bytes, first);
    if (second && following(bytes, second)) return first;
  }
  return undefined;
}

function following(bytes: Uint8Array, frame: Frame): Frame | undefined {
  const next = frameAt(bytes, frame.at + frame.length);
  return next?.codec === frame.codec && next.sampleRate === frame.sampleRate ? next : undefined;
}

/** An encoder's first frame may hold no sound but a Xing or Info tag, with the length and LAME's gapless counts. */
function readInfoTag(bytes: Uint8Array, frame: Frame): { frames: number; delay: number; padding: number } | undefined {
  const mono = bytes[frame.at + 3] >> 6 === 3;
  const tag = frame.at + 4 + (frame.samples === 1152 ? (mono ? 17 : 32) : mono ? 9 : 17);
  if (frame.codec !== "mp3" || !/^(Xing|Info)$/.test(ascii(bytes, tag, 4))) return undefined;
  const flags = bytes[tag + 7];
  const frames = flags & 1 ? bigEndian(bytes, tag + 8, 4) : 0;
  const encoder = [4, 4, 100, 4].reduce((at, size, bit) => at + (flags & (1 << bit) ? size : 0), tag + 8);
  const gaps = /^(LAME|Lav[fc])/.test(ascii(bytes, encoder, 4))
    ? bigEndian(bytes, encoder + 21, 3)
    : ENCODER_DELAY << 12;
  return { frames, delay: gaps >> 12, padding: gaps & 0xfff };
}

/** Goes by the Info tag or, at a constant bit rate, by the size. Otherwise 0. */
export function mpegSeconds(head: Uint8Array, fileSize: number): number {
  const first = findFrames(head);
  if (!first) return 0;
  let frames = readInfoTag(head, first)?.frames;
  if (!frames) {
    for (let frame: Frame | undefined = first; frame; frame = following(head, frame)) {
      if (Math.abs(frame.length - first.length) > 1) return 0;
    }
    frames = fileSize / (first.length + 1);
  }
  return (frames * first.samples) / first.sampleRate;
}

/** An AudioSpecificConfig: profile, rate index, and no word on channels. */
export function aacConfig(profile: number, sampleRate: number): Uint8Array {
  const config = (profile << 11) | ((ADTS_RATES.indexOf(sampleRate) & 15) << 7);
  return Uint8Array.of(config >> 8, config);
}

export function readMpeg(bytes: Uint8Array, name: string): Track {
  const first = findFrames(bytes);
  if (!first) throw unsupported(name, "holds no MP3 or AAC frames");
  const { codec, samples, sampleRate } = first;
  const info = readInfoTag(bytes, first);
  const track: Track = { codec, setup: [], packets: [], cutOff: false, damaged: false };
  for (let frame: Frame | undefined = first; frame; ) {
    const end: number = frame.at + frame.length;
    if (end > bytes.length) {
      track.cutOff = true;
      break;
    }
    const adtsHeader = bytes[frame.at + 1] & 1 ? 7 : 9;
    if (frame !== first || !info)
      addPacket(track.packets, bytes.subarray(frame.at + (codec === "aac" ? adtsHeader : 0), end), name);
    checkDuration((track.packets.length * samples) / sampleRate, name);
    frame = following(bytes, frame);
    if (frame) continue;
    // Files joined end to end have tags between them. Anything else between frames is damage.
    const resume = skipTags(bytes, ascii(bytes, end, 3) === "TAG" ? end + 128 : end);
    frame = findFrames(bytes, resume, bytes.length);
    if (frame && (frame.codec !== codec || frame.sampleRate !== sampleRate)) {
      throw undecodable(name, "changes its sample rate part of the way through");
    }
    if (frame && frame.at > resume) track.damaged = true;
  }
  if (codec === "aac") {
    return { ...track, setup: [aacConfig((bytes[first.at + 2] >> 6) + 1, sampleRate)] };
  }
  track.delay = ((info?.delay ?? ENCODER_DELAY) + DECODER_DELAY) / sampleRate;
  if (info?.frames) {
    track.duration = (info.frames * samples - info.delay - info.padding) / sampleRate;
    // Some encoders count the tag's own frame.
    track.cutOff ||= !track.damaged && track.packets.length < info.frames - 1;
  }
  return track;
}
