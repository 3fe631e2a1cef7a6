import type { Samples } from "@webgop/core/api/scorer";
import { clamp } from "@webgop/core/math/numeric";

const HEADER_BYTES = 44;

/** 16-bit mono, which every program plays. */
export function wavFile({ samples, sampleRate }: Samples, name: string): File {
  const bytes = new Uint8Array(HEADER_BYTES + 2 * samples.length);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(`RIFF....WAVEfmt ${".".repeat(20)}data`));
  // The format's size; PCM and one channel; two rates; a frame's bytes and a sample's bits.
  const format = [16, 1 | (1 << 16), sampleRate, 2 * sampleRate, 2 | (16 << 16)];
  for (const [i, value] of format.entries()) view.setUint32(16 + 4 * i, value, true);
  view.setUint32(4, bytes.length - 8, true);
  view.setUint32(40, bytes.length - HEADER_BYTES, true);
  for (let i = 0; i < samples.length; i++) {
    view.setInt16(HEADER_BYTES + 2 * i, clamp(Math.round(32768 * samples[i]), -32768, 32767), true);
  }
  return new File([bytes], name, { type: "audio/wav" });
}
