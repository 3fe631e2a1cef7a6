import { ascii, bigEndian, littleEndian } from "./bytes.ts";
import { checkDuration, checkLayout, undecodable } from "./limits.ts";
import { type Block, mixDown, silenceBeyond } from "./mix.ts";
import type { Recording } from "./recording.ts";
import { damaged, truncated } from "./warnings.ts";

const PCM = 1;
const FLOAT = 3;
const A_LAW = 6;
const MU_LAW = 7;
const EXTENSIBLE = 0xfffe;
const WIDTHS: Record<number, number[]> = { [PCM]: [1, 2, 3, 4], [FLOAT]: [4, 8], [A_LAW]: [1], [MU_LAW]: [1] };
const OTHER_ENCODINGS: Record<number, string> = { 2: "ADPCM", 17: "IMA ADPCM", 49: "GSM", 85: "MP3" };
const BLOCK_FRAMES = 16_384;
/** Floats are sometimes left at the scale of the integers they came from, but never above it. */
const LARGEST_FLOAT = 2 ** 31;

interface Format {
  encoding: number;
  channels: number;
  sampleRate: number;
  /** Bytes in one sample of one channel. */
  width: number;
  little: boolean;
}

export interface WavLayout extends Format {
  dataStart: number;
  frames: number;
  cutOff: boolean;
}

/** Reads RIFF, RIFX, RF64 and BW64 headers. Undefined when the samples do not start within `head`. */
export function readWavLayout(head: Uint8Array, fileSize: number, name: string): WavLayout | undefined {
  const little = ascii(head, 0, 4) !== "RIFX";
  const read = little ? littleEndian : bigEndian;
  let format: Format | undefined;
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
      const frames = Math.floor((unset ? present : Math.min(claimed, present)) / (format.width * format.channels));
      checkDuration(frames / format.sampleRate, name);
      // Some writers count the header into the length of the data.
      return { ...format, dataStart: body, frames, cutOff: !unset && claimed > fileSize };
    }
    if (body + size > head.length) return undefined;
    if (id === "fmt ") format = readFormat(head.subarray(body, body + size), little, name);
    if (id === "ds64") longSize = read(head, body + 8, 8);
    // An odd chunk should be followed by a zero byte, which some writers forget.
    at = body + size + (size % 2 === 1 && !/^(data|fmt |LIST)$/.test(ascii(head, body + size, 4)) ? 1 : 0);
  }
  return undefined;
}

function readFormat(chunk: Uint8Array, little: boolean, name: string): Format {
  const read = little ? littleEndian : bigEndian;
  const tag = read(chunk, 0, 2);
  if (chunk.length < (tag === EXTENSIBLE ? 26 : 16)) throw undecodable(name, "has a damaged WAV header");
  const encoding = tag === EXTENSIBLE ? read(chunk, 24, 2) : tag;
  const channels = read(chunk, 2, 2);
  const sampleRate = read(chunk, 4, 4);
  const bits = read(chunk, 14, 2);
  if (!WIDTHS[encoding]) {
    throw undecodable(name, `is a WAV file in an unsupported encoding (${OTHER_ENCODINGS[encoding] ?? encoding})`);
  }
  checkLayout(sampleRate, channels, name);
  const width = Math.ceil(bits / 8);
  if (!WIDTHS[encoding].includes(width)) throw undecodable(name, `claims samples of ${bits} bits`);
  if (read(chunk, 12, 2) > width * channels && bits === 24) {
    throw undecodable(name, "pads its 24-bit samples without saying on which side");
  }
  return { encoding, channels, sampleRate, width, little };
}

export function decodeWav(bytes: Uint8Array, name: string): Recording {
  const layout = readWavLayout(bytes, bytes.length, name);
  if (!layout || layout.frames === 0) throw undecodable(name, "has a WAV header but no samples");
  const { channels, frames, sampleRate, width, dataStart } = layout;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let invalid = 0;
  const read = (frame: number, channel: number, out: Float32Array): Float32Array => {
    readChannel(view, dataStart + (frame * channels + channel) * width, layout, out);
    if (layout.encoding === FLOAT) invalid += silenceBeyond(out, LARGEST_FLOAT);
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
  if (layout.encoding === FLOAT) fitFullScale(samples);
  const warnings = [...(layout.cutOff ? [truncated(frames / sampleRate)] : []), ...(invalid > 0 ? [damaged()] : [])];
  return { samples, sampleRate, warnings };
}

function readChannel(view: DataView, start: number, format: Format, out: Float32Array): void {
  const { encoding, width, little } = format;
  const step = width * format.channels;
  const count = out.length;
  if (width === 1) {
    const table = BYTE_VALUES[encoding];
    for (let i = 0; i < count; i++) out[i] = table[view.getUint8(start + i * step)];
  } else if (width === 2 && little && (view.byteOffset + start) % 2 === 0) {
    readShorts(
      new Int16Array(view.buffer, view.byteOffset + start, (count - 1) * format.channels + 1),
      format.channels,
      out,
    );
  } else if (width === 2) {
    for (let i = 0; i < count; i++) out[i] = view.getInt16(start + i * step, little) * 2 ** -15;
  } else if (width === 3) {
    const [high, low] = little ? [start + 1, start] : [start, start + 2];
    for (let i = 0; i < count; i++) {
      out[i] = ((view.getInt16(high + i * step, little) << 8) | view.getUint8(low + i * step)) * 2 ** -23;
    }
  } else if (encoding === PCM) {
    for (let i = 0; i < count; i++) out[i] = view.getInt32(start + i * step, little) * 2 ** -31;
  } else if (width === 4) {
    for (let i = 0; i < count; i++) out[i] = view.getFloat32(start + i * step, little);
  } else {
    for (let i = 0; i < count; i++) out[i] = view.getFloat64(start + i * step, little);
  }
}

/** The commonest samples by far, four at a time. */
function readShorts(shorts: Int16Array, step: number, out: Float32Array): void {
  const scale = 2 ** -15;
  let [i, at] = [0, 0];
  for (const end = out.length - 3; i < end; i += 4, at += 4 * step) {
    out[i] = shorts[at] * scale;
    out[i + 1] = shorts[at + step] * scale;
    out[i + 2] = shorts[at + 2 * step] * scale;
    out[i + 3] = shorts[at + 3 * step] * scale;
  }
  for (; i < out.length; i++, at += step) out[i] = shorts[at] * scale;
}

/** One-byte samples: offset binary, and the two companding laws of ITU-T G.711. */
const BYTE_VALUES: Record<number, Float32Array> = {
  [PCM]: Float32Array.from({ length: 256 }, (_, byte) => (byte - 128) / 128),
  [MU_LAW]: Float32Array.from({ length: 256 }, (_, byte) => {
    const code = ~byte;
    const magnitude = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
    return (code & 128 ? -magnitude : magnitude) / 32768;
  }),
  [A_LAW]: Float32Array.from({ length: 256 }, (_, byte) => {
    const code = byte ^ 0x55;
    const segment = (code >> 4) & 7;
    const step = ((code & 15) << 4) + 8;
    const magnitude = segment === 0 ? step : (step + 256) << (segment - 1);
    return (code & 128 ? magnitude : -magnitude) / 32768;
  }),
};

function fitFullScale(samples: Float32Array): void {
  let peak = 0;
  for (let i = 0; i < samples.length; i++) peak = Math.max(peak, Math.abs(samples[i]));
  if (peak > 1) for (let i = 0; i < samples.length; i++) samples[i] /= peak;
}
