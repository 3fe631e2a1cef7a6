import { ascii, littleEndian } from "../bytes.ts";
import { checkDuration, undecodable } from "../limits.ts";
import { addPacket, type Track } from "../track.ts";

const CONTINUED = 1;
const FIRST = 2;
const LAST = 4;
/** A page's checksum covers up to 64 kB, so a file full of false starts must not be searched to its end. */
const MAX_BAD_PAGES = 1000;

interface Page {
  flags: number;
  /** Samples decoded by the end of this page. */
  granule: number;
  stream: number;
  sequence: number;
  /** The lengths of its segments. One under 255 ends a packet. */
  lacing: Uint8Array;
  body: Uint8Array;
}

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 24;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc < 0 ? 0x04c11db7 : 0);
  return crc;
});

/** The whole pages whose checksums hold. */
function* readPages(bytes: Uint8Array): Iterable<Page> {
  for (let at = 0, bad = 0; at >= 0 && at + 27 <= bytes.length && bad < MAX_BAD_PAGES; ) {
    if (bytes[at + 1] === 0x67 && ascii(bytes, at, 4) === "OggS") {
      const lacing = bytes.subarray(at + 27, at + 27 + bytes[at + 26]);
      const bodyStart = at + 27 + bytes[at + 26];
      const end = lacing.reduce((sum, length) => sum + length, bodyStart);
      const field = (offset: number, length: number): number => littleEndian(bytes, at + offset, length);
      if (end <= bytes.length && checksum(bytes.subarray(at, end)) === field(22, 4)) {
        const body = bytes.subarray(bodyStart, end);
        yield { flags: field(5, 1), granule: field(6, 8), stream: field(14, 4), sequence: field(18, 4), lacing, body };
        at = end;
        continue;
      }
      bad++;
    }
    at = bytes.indexOf(0x4f, at + 1);
  }
}

function checksum(page: Uint8Array): number {
  let crc = 0;
  for (let i = 0; i < page.length; i++) crc = (crc << 8) ^ CRC_TABLE[(crc >>> 24) ^ (i >= 22 && i < 26 ? 0 : page[i])];
  return crc >>> 0;
}

function codecOf({ flags, body }: Page): "opus" | "vorbis" | undefined {
  if (!(flags & FIRST)) return undefined;
  return ascii(body, 0, 8) === "OpusHead" ? "opus" : ascii(body, 0, 7) === "\x01vorbis" ? "vorbis" : undefined;
}

/** The first Opus or Vorbis stream. */
export function readOgg(bytes: Uint8Array, name: string): Track {
  const packets: Uint8Array[] = [];
  let first: Page | undefined;
  let last: Page | undefined;
  let damaged = false;
  let firstGranule = 0;
  let parts: Uint8Array[] | undefined = [];
  for (const page of readPages(bytes)) {
    if (codecOf(page) && last && last.flags & LAST) throw undecodable(name, "is several Ogg files joined end to end");
    if (codecOf(page)) first ??= page;
    if (page.stream !== first?.stream) continue;
    if (last && page.sequence !== last.sequence + 1) {
      damaged = true;
      parts = undefined;
    }
    if (!(page.flags & CONTINUED)) parts = [];
    let start = 0;
    let end = 0;
    for (const length of page.lacing) {
      end += length;
      if (length === 255) continue;
      if (parts) addPacket(packets, join([...parts, page.body.subarray(start, end)]), name);
      parts = [];
      start = end;
    }
    if (end > start) parts?.push(page.body.subarray(start, end));
    if (page.granule < 2 ** 53) firstGranule ||= page.granule;
    last = page;
  }
  const codec = first && codecOf(first);
  if (!codec || !last || packets.length === 0) throw undecodable(name, "is an Ogg file with no Opus or Vorbis audio");
  const setup = packets.splice(0, codec === "opus" ? 2 : 3);
  const track: Track = { codec, setup, packets, cutOff: !(last.flags & LAST), damaged };
  const rate = codec === "opus" ? 48_000 : littleEndian(setup[0], 12, 4);
  if (last.granule < 2 ** 53 && rate > 0) {
    // A stream cut from a broadcast starts at a large granule.
    checkDuration((last.granule - firstGranule) / rate, name);
    track.duration = (last.granule - (codec === "opus" ? littleEndian(setup[0], 10, 2) : 0)) / rate;
  }
  return track;
}

function join(parts: Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0];
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
