import { checkLayout, unsupported } from "../limits.ts";
import type { Output } from "../output.ts";
import { isReadable, type PcmFormat, readChannel } from "../pcm.ts";
import type { Track } from "../track.ts";

const BLOCK_FRAMES = 16_384;

export function decodeTrack(track: Track, output: Output): void {
  const format = track.format as PcmFormat;
  const { channels, sampleRate, width } = format;
  checkLayout(sampleRate, channels, output.name);
  if (!isReadable(format)) throw unsupported(output.name, `claims samples of ${8 * width} bits`);
  for (const packet of output.packetsOf(track)) {
    const view = new DataView(packet.buffer, packet.byteOffset, packet.length);
    const frames = Math.floor(packet.length / (width * channels));
    for (let frame = 0; frame < frames; frame += BLOCK_FRAMES) {
      const block = Array.from({ length: channels }, () => new Float32Array(Math.min(BLOCK_FRAMES, frames - frame)));
      for (const [c, out] of block.entries()) readChannel(view, (frame * channels + c) * width, format, out);
      output.add(block, sampleRate);
    }
  }
}
