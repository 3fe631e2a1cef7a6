import { FLACDecoder } from "@wasm-audio-decoders/flac";
import { readFrameHeader, readStreamInfo } from "../containers/flac.ts";
import { undecodable } from "../limits.ts";
import type { Output } from "../output.ts";
import type { Track } from "../track.ts";
import { quietly } from "./quietly.ts";

/** libFLAC does not recover from a bad frame, so each costs a new instance. */
const MAX_BAD_FRAMES = 50;
/** The wrapper's input limit. What follows a last frame (a tag, say) is cut to fit. */
const MAX_FRAME_BYTES = 65_535 * 8;

export async function decodeTrack(track: Track, output: Output): Promise<void> {
  const info = readStreamInfo(track.setup[0], output.name);
  const decoder = new FLACDecoder();
  await decoder.ready;
  try {
    let position: number | undefined;
    let badFrames = 0;
    for (const packet of output.packetsOf(track)) {
      const header = readFrameHeader(packet, 0, info);
      if (!header) continue;
      if (position !== undefined && header.firstSample > position) {
        output.lose(header.firstSample - position);
      }
      // A stream cut from a longer one starts at any sample, and states no length.
      if (position === undefined && header.firstSample > 0 && info.samples > 0) output.lose();
      position = header.firstSample;
      const frame = packet.subarray(0, MAX_FRAME_BYTES);
      const { channelData, samplesDecoded, bitDepth } = await quietly(() => decoder.decodeFrames([frame]));
      if (samplesDecoded === header.samples) {
        if (bitDepth <= 16) for (const channel of channelData) rescale(channel, 2 ** (bitDepth - 1));
        output.add(channelData, info.sampleRate);
        position += samplesDecoded;
      } else if (packet === track.packets.at(-1)) {
        track.cutOff = true;
      } else {
        if (++badFrames > MAX_BAD_FRAMES) throw undecodable(output.name, "is a badly damaged FLAC file");
        await decoder.reset();
      }
    }
  } finally {
    decoder.free();
  }
}

/** The wrapper divides by 32,767 where WAV readers divide by 32,768. Lossless files should give the very same samples. */
function rescale(samples: Float32Array, fullScale: number): void {
  const step = 1 / fullScale;
  for (let i = 0; i < samples.length; i++) samples[i] = Math.floor(samples[i] * (fullScale - 1) + 0.5) * step;
}
