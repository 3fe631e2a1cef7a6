import { OggVorbisDecoder } from "@wasm-audio-decoders/ogg-vorbis";
import { littleEndian } from "../bytes.ts";
import { checkLayout, undecodable } from "../limits.ts";
import type { Output } from "../output.ts";
import type { Track } from "../track.ts";

type Pages = Parameters<OggVorbisDecoder["decodeOggPages"]>[0];

export async function decodeTrack(track: Track, output: Output): Promise<void> {
  const [identification, , vorbisSetup] = track.setup;
  if (identification?.[0] !== 1 || vorbisSetup?.[0] !== 5)
    throw undecodable(output.name, "has a damaged Vorbis header");
  checkLayout(littleEndian(identification, 12, 4), identification[11] ?? 0, output.name);
  const decoder = new OggVorbisDecoder();
  await decoder.ready;
  // The decoder takes packets only in the shape of parsed Ogg pages, of which it reads these fields.
  const page = (data: Uint8Array, packets: Uint8Array[]): Pages =>
    [{ data, codecFrames: packets.map((packet) => ({ data: packet, header: { vorbisSetup } })) }] as unknown as Pages;
  try {
    await decoder.decodeOggPages(page(identification, []));
    for (const packet of output.packetsOf(track)) {
      const decoded = await decoder.decodeOggPages(page(new Uint8Array(), [packet]));
      if (decoded.errors.length > 0) output.lose();
      output.add(decoded.channelData, decoded.sampleRate);
    }
  } finally {
    decoder.free();
  }
}
