import { ascii, bigEndian, littleEndian } from "./bytes.ts";
import { checkDuration, checkLayout, isUnsupported, undecodable, unsupported } from "./limits.ts";
import { type Block, mixDown, silenceBeyond } from "./mix.ts";
import { isReadable, type PcmFormat, readChannel } from "./pcm.ts";
import type { Recording } from "./recording.ts";
import { damaged, truncated } from "./warnings.ts";

const EXTENSIBLE = 0xfffe;
const ENCODINGS: Record<number, PcmFormat["encoding"]> = { 1: "signed", 3: "float", 6: "alaw", 7: "ulaw" };
const CODECS: Record<number, WavFormat["codec"]> = { 2: "ms-adpcm", 17: "ima-adpcm", 85: "mp3" };
const OTHER_ENCODINGS: Record<number, string> = { 49: "GSM", 80: "MPEG Layer II" };
const BLOCK_FRAMES = 16_384;
/** Floats are sometimes left at the scale of the integers they came from, but never above it. */
const LARGEST_FLOAT = 2 ** 31;

/** With a `codec`, the samples are compressed in blocks of `blockBytes`, and only the rate and channels hold. */
interface WavFormat extends PcmFormat {
  codec?: "ms-adpcm" | "ima-adpcm" | "mp3";
  blockBytes: number;
}

export interface WavLayout extends WavFormat {
  dataStart: number;
  dataBytes: number;
  cutOff: boolean;
}

/** Reads RIFF, RIFX, RF64 and BW64 headers. Undefined when the samples do not start within `head`. */
export function readWavLayout(head: Uint8Array, fileSize: number, name: string): WavLayout | undefined {
  const little = ascii(head, 0, 4) !== "RIFX";
  const read = little ? littleEndian : bigEndian;
  let format: WavFormat | undefined;
  let longSize: number | undefined;
  for (let at = 12; at + 8 <= head.length; ) {
    const id = ascii(head, at, 4);
    const size = read(head, at + 4, 4);
    const body = at + 8;
    if (id === "data") {
      if (!format) throw undecodable(name, "is a WAV file with no format chunk before its samples");
      const claimed = size === 0xffffffff ? (longSize ?? size) : size;
      const present = fileSize - body;
      // Writers to a pipe leave 0, or a number just under 2 or 4 GiB. A true 0 is followed by chunks that RIFF counts.
      const unset = claimed === 0 ? read(head, 4, 4) + 8 !== fileSize : claimed >= 0x7fff0000;
      const dataBytes = unset ? present : Math.min(claimed, present);
      if (!format.codec) checkDuration(dataBytes / (format.width * format.channels * format.sampleRate), name);
      // Some writers count the header into the length of the data.
      return { ...format, dataStart: body, dataBytes, cutOff: !unset && claimed > fileSize };
    }
    if (body + size > head.length) return undefined;
    if (id === "fmt ") format = readFormat(head.subarray(body, body + size), little, name);
    if (id === "ds64") longSize = read(head, body + 8, 8);
    // An odd chunk should be followed by a zero byte, which some writers forget.
    at = body + size + (size % 2 === 1 && !/^(data|fmt |LIST)$/.test(ascii(head, body + size, 4)) ? 1 : 0);
  }
  return undefined;
}

/** The same, but undefined too for an encoding that another decoder may know. */
export function tryWavLayout(head: Uint8Array, fileSize: number, name: string): WavLayout | undefined {
  try {
    return readWavLayout(head, fileSize, name);
  } catch (error) {
    if (isUnsupported(error)) return undefined;
    throw error;
  }
}

function readFormat(chunk: Uint8Array, little: boolean, name: string): WavFormat {
  const read = little ? littleEndian : bigEndian;
  const short = read(chunk, 0, 2);
  if (chunk.length < (short === EXTENSIBLE ? 26 : 16)) throw undecodable(name, "has a damaged WAV header");
  // Big-endian writers differ on the order of the bytes in the subformat's GUID.
  const tags = short === EXTENSIBLE ? [read(chunk, 24, 2), read(chunk, 26, 2), littleEndian(chunk, 24, 2)] : [short];
  const tag = tags.find((each) => each in ENCODINGS || each in CODECS);
  if (tag === undefined) {
    throw unsupported(name, `is a WAV file in an unsupported encoding (${OTHER_ENCODINGS[tags[0]] ?? tags[0]})`);
  }
  const [channels, sampleRate, blockBytes, bits] = [
    read(chunk, 2, 2),
    read(chunk, 4, 4),
    read(chunk, 12, 2),
    read(chunk, 14, 2),
  ];
  checkLayout(sampleRate, channels, name);
  const width = Math.ceil(bits / 8);
  const encoding = tag === 1 && width === 1 ? "unsigned" : (ENCODINGS[tag] ?? "signed");
  const format: WavFormat = { encoding, channels, sampleRate, width, little, blockBytes, codec: CODECS[tag] };
  if (format.codec === "mp3") return format;
  if (format.codec ? bits !== 4 : !isReadable(format)) throw unsupported(name, `claims samples of ${bits} bits`);
  if (blockBytes > width * channels && bits === 24) {
    throw undecodable(name, "pads its 24-bit samples without saying on which side");
  }
  return format;
}

/** A recorder that is stopped abruptly leaves an old length in the header, and players stop there. */
function unlistedSeconds(bytes: Uint8Array, layout: WavLayout): number {
  const end = layout.dataStart + layout.dataBytes;
  const isChunk = (at: number): boolean =>
    /^(ID3|TAG|APET)/.test(ascii(bytes, at, 4)) ||
    (/^[\w ]{4}$/.test(ascii(bytes, at, 4)) &&
      (layout.little ? littleEndian : bigEndian)(bytes, at + 4, 4) <= bytes.length);
  if (isChunk(end) || isChunk(end + 1) || bytes.subarray(end).every((byte) => byte === 0)) return 0;
  return (bytes.length - end) / (layout.width * layout.channels * layout.sampleRate);
}

/** A WAV file that has no `codec`. */
export function decodeWav(bytes: Uint8Array, name: string): Recording {
  const layout = readWavLayout(bytes, bytes.length, name);
  const frames = layout ? Math.floor(layout.dataBytes / (layout.width * layout.channels)) : 0;
  if (!layout || frames === 0) throw undecodable(name, "has a WAV header but no samples");
  const { channels, sampleRate, width, dataStart } = layout;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let invalid = 0;
  const read = (frame: number, channel: number, out: Float32Array): Float32Array => {
    readChannel(view, dataStart + (frame * channels + channel) * width, layout, out);
    if (layout.encoding === "float") invalid += silenceBeyond(out, LARGEST_FLOAT);
    return out;
  };
  function* blocks(): Iterable<Block> {
    const buffers = Array.from({ length: channels }, () => new Float32Array(Math.min(frames, BLOCK_FRAMES)));
    invalid = 0;
    for (let frame = 0; frame < frames; frame += BLOCK_FRAMES) {
      yield buffers.map((buffer, channel) => read(frame, channel, buffer.subarray(0, frames - frame)));
    }
  }
  const samples = channels === 1 ? read(0, 0, new Float32Array(frames)) : mixDown(blocks, channels, frames);
  if (invalid > 0.1 * frames * channels) throw undecodable(name, "is full of samples that are not finite numbers");
  if (layout.encoding === "float") fitFullScale(samples);
  const cutOff = layout.cutOff || unlistedSeconds(bytes, layout) > 0.1;
  const warnings = [...(cutOff ? [truncated(frames / sampleRate)] : []), ...(invalid > 0 ? [damaged()] : [])];
  return { samples, sampleRate, warnings };
}

function fitFullScale(samples: Float32Array): void {
  let peak = 0;
  for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]));
  if (peak > 1) for (let i = 0; i < samples.length; i++) samples[i] /= peak;
}
