import { ascii } from "./bytes.ts";
import { HEADER_BYTES, undecodable } from "./limits.ts";
import { type PcmFormat, readChannel } from "./pcm.ts";
import { readWavLayout } from "./wav.ts";

export const RAW_ENCODINGS = ["s16le", "f32le"] as const;

export function rawFormat(sampleRate: number, name: (typeof RAW_ENCODINGS)[number] = "s16le"): PcmFormat {
  const isFloat = name === "f32le";
  return { encoding: isFloat ? "float" : "signed", width: isFloat ? 4 : 2, channels: 1, sampleRate, little: true };
}

const COMPRESSED = /^(fLaC|OggS|ID3.\0|.\x45\xdf\xa3|\0...ftyp|FORM....AIF)/s;

/** Decodes PCM that arrives in pieces of any size. A WAV header at its start says what it is; else `raw` does. */
export class PcmStream {
  /** Known once the first samples are. */
  format?: PcmFormat;
  private held = new Uint8Array(0);
  /** Bytes of samples still to come, if the header says. What follows them is tags. */
  private left = Infinity;

  constructor(
    private readonly name: string,
    private readonly raw?: PcmFormat,
  ) {}

  /** The mono samples that these bytes complete. */
  push(bytes: Uint8Array): Float32Array {
    const all = new Uint8Array(this.held.length + bytes.length);
    all.set(this.held);
    all.set(bytes, this.held.length);
    this.held = all;
    this.format ??= this.readHeader();
    const { format, held } = this;
    if (!format) return new Float32Array(0);
    const frameBytes = format.width * format.channels;
    const samples = new Float32Array(Math.floor(Math.min(held.length, this.left) / frameBytes));
    const channel = new Float32Array(samples.length);
    for (let c = 0; c < format.channels && samples.length > 0; c++) {
      readChannel(new DataView(held.buffer, held.byteOffset, held.length), c * format.width, format, channel);
      for (let i = 0; i < samples.length; i++) samples[i] += channel[i] / format.channels;
    }
    this.left -= samples.length * frameBytes;
    this.held = held.slice(this.left < frameBytes ? held.length : samples.length * frameBytes);
    return samples;
  }

  private readHeader(): PcmFormat | undefined {
    const { held, name } = this;
    if (held.length < 12) return undefined;
    const start = ascii(held, 0, 12);
    const notPcm = (): Error => undecodable(name, "is not plain PCM, which is all that can be read as it arrives");
    if (!/^RIF[FX]....WAVE/s.test(start)) {
      if (!this.raw || COMPRESSED.test(start)) throw notPcm();
      return this.raw;
    }
    const layout = readWavLayout(held, held.length, name);
    if (!layout && held.length > HEADER_BYTES) throw undecodable(name, "has a damaged WAV header");
    if (!layout) return undefined;
    if (layout.codec) throw notPcm();
    const stated = new DataView(held.buffer).getUint32(layout.dataStart - 4, layout.little);
    if (stated > 0 && stated < 0x7fff0000) this.left = stated;
    this.held = held.subarray(layout.dataStart);
    return layout;
  }
}
