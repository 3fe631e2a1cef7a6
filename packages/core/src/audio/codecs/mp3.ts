import { MPEGDecoder } from "mpg123-decoder";
import { DECODER_DELAY, ENCODER_DELAY } from "../containers/mpeg.ts";
import type { Output } from "../output.ts";
import type { Track } from "../track.ts";
import { quietly } from "./quietly.ts";

export async function decodeTrack(track: Track, output: Output): Promise<void> {
  // The container has read the encoder's delay, and kept its tag out of the packets.
  const decoder = new MPEGDecoder({ enableGapless: false });
  await decoder.ready;
  try {
    // mpg123 always gives two channels.
    const channels = track.packets.every((frame) => frame[3] >> 6 === 3) ? 1 : 2;
    for (const frame of output.packetsOf(track)) {
      const { channelData, sampleRate, errors } = quietly(() => decoder.decodeFrame(frame));
      // Where no tag states the delay, LAME's is the best guess.
      if (channelData[0]?.length) track.delay ??= (ENCODER_DELAY + DECODER_DELAY) / sampleRate;
      if (errors.length > 0) output.lose();
      output.add(channelData.slice(0, channels), sampleRate);
    }
  } finally {
    decoder.free();
  }
}
