import { ascii, join, littleEndian } from "../bytes.ts";
import { checkDuration, unsupported } from "../limits.ts";
import { addPacket, type Track } from "../track.ts";

const CONTINUED = 1;
const FIRST = 2;
const LAST = 4;
/** A page's checksum covers up to 64 kB, so a file full of false starts must not be searched to its end. */
const MAX_BAD_PAGES = 1000;

interface Page {
  at: number;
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
        yield {
          at,
          flags: field(5, 1),
          granule: field(6, 8),
          stream: field(14, 4),
          sequence: field(18, 4),
          lacing,
          body,
        };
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

/** How each codec's first packet starts, and how many packets precede the audio. FLAC's decoder skips its other ones. */
const CODECS = [
  { codec: "opus", start: "OpusHead", headers: 2 },
  { codec: "vorbis", start: "\x01vorbis", headers: 3 },
  { codec: "flac", start: "\x7fFLAC", headers: 1 },
] as const;

function codecOf({ flags, body }: Page): (typeof CODECS)[number] | undefined {
  return flags & FIRST ? CODECS.find(({ start }) => ascii(body, 0, start.length) === start) : undefined;
}

/** Where each link of a chain starts, after the first. The streams of one link all begin before any goes on. */
export function oggLinks(bytes: Uint8Array): number[] {
  const starts: number[] = [];
  let begun = false;
  for (const { flags, at } of readPages(bytes)) {
    if (begun && flags & FIRST) starts.push(at);
    begun = !(flags & FIRST);
  }
  return starts;
}

/** The first audio stream of one link. */
export function readOgg(bytes: Uint8Array, name: string): Track {
  const packets: Uint8Array[] = [];
  let first: Page | undefined;
  let last: Page | undefined;
  const granules: number[] = [];
  let damaged = false;
  let firstGranule = 0;
  let parts: Uint8Array[] | undefined = [];
  for (const page of readPages(bytes)) {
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
    if (page.granule < 2 ** 53 && page.granule > 0) {
      firstGranule ||= page.granule;
      granules[packets.length] = page.granule;
    }
    last = page;
  }
  const kind = first && codecOf(first);
  if (!kind || !last || packets.length === 0)
    throw unsupported(name, "is an Ogg file with no Opus, Vorbis or FLAC audio");
  const { codec, headers } = kind;
  const setup = packets.splice(0, headers);
  const track: Track = { codec, setup, packets, cutOff: !(last.flags & LAST), damaged };
  if (codec === "flac") return { ...track, setup: [setup[0].subarray(9)] };
  const rate = codec === "opus" ? 48_000 : littleEndian(setup[0], 12, 4);
  track.times = granules.slice(headers).map((granule) => granule / rate);
  if (last.granule < 2 ** 53 && rate > 0) {
    // A stream cut from a broadcast starts at a large granule.
    checkDuration((last.granule - firstGranule) / rate, name);
    track.duration = (last.granule - (codec === "opus" ? littleEndian(setup[0], 10, 2) : 0)) / rate;
  }
  return track;
}
