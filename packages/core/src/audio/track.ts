import { checkDuration } from "./limits.ts";
import type { PcmFormat } from "./pcm.ts";
import type { Edit } from "./timeline.ts";

export type Codec = "flac" | "mp3" | "vorbis" | "opus" | "aac" | "alac" | "pcm" | "ima-adpcm" | "ima4" | "ms-adpcm";

/** Compressed audio, out of its container. */
export interface Track {
  codec: Codec;
  /** What the codec must know before the first packet: its header packets, in order. */
  setup: Uint8Array[];
  packets: Uint8Array[];
  /** For the codecs that have no header of their own. ADPCM needs only the rate and channels. */
  format?: PcmFormat;
  /** When packets are to be played, in seconds from any origin, where the container says. */
  times?: (number | undefined)[];
  /** The stretches to play, in order, in place of all that follows the delay. */
  edits?: Edit[];
  /** Seconds of encoder delay, where the container states it and the codec's own header does not. */
  delay?: number;
  /** Seconds that remain once the delay and the encoder's padding are dropped. */
  duration?: number;
  cutOff: boolean;
  damaged: boolean;
}

/** More than 30 minutes of any encoder's shortest packets, and few enough to list. */
const MAX_PACKETS = 1_000_000;

export function addPacket(packets: Uint8Array[], packet: Uint8Array, name: string): void {
  if (packets.push(packet) > MAX_PACKETS) checkDuration(Number.POSITIVE_INFINITY, name);
}

/** Cuts data into packets of one size. The last may be shorter. */
export function evenPackets(data: Uint8Array, size: number, name: string): Uint8Array[] {
  const packets: Uint8Array[] = [];
  for (let at = 0; size > 0 && at < data.length; at += size) addPacket(packets, data.subarray(at, at + size), name);
  return packets;
}
