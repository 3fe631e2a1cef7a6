export interface PcmFormat {
  encoding: "signed" | "unsigned" | "float" | "ulaw" | "alaw";
  channels: number;
  sampleRate: number;
  /** Bytes in one sample of one channel. */
  width: number;
  little: boolean;
}

const WIDTHS = { signed: [1, 2, 3, 4], unsigned: [1], float: [4, 8], ulaw: [1], alaw: [1] };

export const isReadable = ({ encoding, width }: PcmFormat): boolean => WIDTHS[encoding].includes(width);

/** Fills `out` with one channel of interleaved samples, from the byte `start`. */
export function readChannel(view: DataView, start: number, format: PcmFormat, out: Float32Array): void {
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
  } else if (encoding === "signed") {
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

/** One-byte samples: linear ones, and the two companding laws of ITU-T G.711. */
const BYTE_VALUES: Record<string, Float32Array> = {
  signed: Float32Array.from({ length: 256 }, (_, byte) => ((byte << 24) >> 24) / 128),
  unsigned: Float32Array.from({ length: 256 }, (_, byte) => (byte - 128) / 128),
  ulaw: Float32Array.from({ length: 256 }, (_, byte) => {
    const code = ~byte;
    const magnitude = ((((code & 15) << 3) + 132) << ((code >> 4) & 7)) - 132;
    return (code & 128 ? -magnitude : magnitude) / 32768;
  }),
  alaw: Float32Array.from({ length: 256 }, (_, byte) => {
    const code = byte ^ 0x55;
    const segment = (code >> 4) & 7;
    const step = ((code & 15) << 4) + 8;
    const magnitude = segment === 0 ? step : (step + 256) << (segment - 1);
    return (code & 128 ? magnitude : -magnitude) / 32768;
  }),
};
