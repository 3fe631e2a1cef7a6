import { OpusDecoder } from "opus-decoder";
import { ascii, littleEndian } from "../bytes.ts";
import { checkLayout, undecodable } from "../limits.ts";
import type { Output } from "../output.ts";
import type { Track } from "../track.ts";
import { quietly } from "./quietly.ts";

const RATE = 48_000;

export async function decodeTrack(track: Track, output: Output): Promise<void> {
  const [head] = track.setup;
  if (head.length < 19 || ascii(head, 0, 8) !== "OpusHead") throw undecodable(output.name, "has a damaged Opus header");
  const channels = head[9];
  checkLayout(RATE, channels, output.name);
  track.delay ??= littleEndian(head, 10, 2) / RATE;
  const channelMappingTable = [...head.subarray(21, 21 + channels)];
  const streams = head[18] === 0 ? {} : { streamCount: head[19], coupledStreamCount: head[20], channelMappingTable };
  const decoder = new OpusDecoder({ channels, ...streams });
  await decoder.ready;
  try {
    let packetSamples = 0;
    for (const packet of output.packetsOf(track)) {
      // libopus would conceal an empty packet with 120 ms, whatever it stood for.
      const decoded = packet.length > 0 ? quietly(() => decoder.decodeFrame(packet)) : undefined;
      if (decoded?.samplesDecoded) {
        packetSamples = decoded.samplesDecoded;
        output.add(decoded.channelData, RATE);
      } else output.lose(packetSamples);
    }
  } finally {
    decoder.free();
  }
}
