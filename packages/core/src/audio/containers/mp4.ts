import { ascii, bigEndian } from "../bytes.ts";
import { checkDuration, undecodable } from "../limits.ts";
import { addPacket, type Track } from "../track.ts";
import { boxes, fieldAfterTimes, find, timeWidth, uint32 } from "./mp4-boxes.ts";

/** The object types of MPEG-4 audio and of MPEG-2's AAC-LC. */
const AAC_OBJECT_TYPES = [0x40, 0x67];

/** A packet's place in the file. */
type Extent = [offset: number, size: number];

function audioTrack(movie: Uint8Array): Uint8Array | undefined {
  for (const { type, body } of boxes(movie)) {
    if (type === "trak" && ascii(find(body, "mdia", "hdlr"), 8, 4) === "soun") return body;
  }
  return undefined;
}

export function checkMp4Header(head: Uint8Array, name: string): void {
  const header = find(audioTrack(find(head, "moov")) ?? new Uint8Array(), "mdia", "mdhd");
  const width = timeWidth(header);
  const ticks = bigEndian(header, 8 + 2 * width, width);
  // All ones means "unknown".
  if (ticks < 0xffffffff && fieldAfterTimes(header) > 0) checkDuration(ticks / fieldAfterTimes(header), name);
}

/** The first audio track of an MP4, M4A or QuickTime file, whole or in fragments. */
export function readMp4(bytes: Uint8Array, name: string): Track {
  checkMp4Header(bytes, name);
  const movie = find(bytes, "moov");
  if (movie.length === 0) throw undecodable(name, "is an MP4 file without its index: it was cut off or never finished");
  const trak = audioTrack(movie);
  if (!trak) throw undecodable(name, "is an MP4 file with no audio track");
  const table = find(trak, "mdia", "minf", "stbl");
  const track: Track = {
    ...readCodec(find(table, "stsd"), name),
    ...readGaps(movie, trak),
    packets: [],
    cutOff: false,
    damaged: false,
  };
  for (const box of boxes(bytes)) track.cutOff ||= box.cutOff && (box.type === "moof" || box.type === "mdat");
  const id = fieldAfterTimes(find(trak, "tkhd"));
  let total = 0;
  for (const extents of [tableExtents(table), fragmentExtents(bytes, movie, id)]) {
    for (const [offset, size] of extents) {
      if (offset < 0 || offset + size > bytes.length) return { ...track, cutOff: true };
      total += Math.max(1, size);
      if (total > bytes.length) throw undecodable(name, "has a damaged MP4 index");
      if (size > 0) addPacket(track.packets, bytes.subarray(offset, offset + size), name);
    }
  }
  return track;
}

function readCodec(descriptions: Uint8Array, name: string): Pick<Track, "codec" | "setup"> {
  const [entry] = boxes(descriptions.subarray(8));
  if (!entry) throw undecodable(name, "has a damaged MP4 header");
  // QuickTime's versions 1 and 2 of the entry are longer, and put their boxes one level down.
  const children = entry.body.subarray([28, 44, 64][bigEndian(entry.body, 8, 2)] ?? 28);
  if (entry.type === "Opus") {
    // dOps is an OpusHead without its name, and big-endian. Of its longer fields, only the pre-skip is used.
    const head = new Uint8Array([...new TextEncoder().encode("OpusHead"), ...find(children, "dOps").subarray(0, 268)]);
    head.subarray(10, 12).reverse();
    return { codec: "opus", setup: [head] };
  }
  const esds = find(children, "esds");
  const config = entry.type === "mp4a" && readAacConfig(esds.length > 0 ? esds : find(children, "wave", "esds"));
  if (config) return { codec: "aac", setup: [config] };
  const codec = entry.type === "alac" ? "Apple Lossless" : entry.type.replace(/[^\w-]/g, "");
  throw undecodable(name, `is an MP4 file in an unsupported codec (${codec})`);
}

/** Three nested descriptors, each a tag and a length of 7 bits a byte: the stream, its decoder, the decoder's setup. */
function readAacConfig(esds: Uint8Array): Uint8Array | undefined {
  let at = 4;
  const enter = (tag: number): boolean => {
    if (esds[at++] !== tag) return false;
    while (esds[at] & 0x80) at++;
    at++;
    return true;
  };
  if (!enter(3)) return undefined;
  const flags = esds[at + 2];
  at += flags & 0x80 ? 5 : 3;
  if (flags & 0x40) at += 1 + esds[at];
  if (flags & 0x20) at += 2;
  if (!enter(4) || !AAC_OBJECT_TYPES.includes(esds[at])) return undefined;
  at += 13;
  return enter(5) ? esds.subarray(at) : undefined;
}

/** The encoder's delay and the true length, from an edit list or from Apple's iTunSMPB tag. */
function readGaps(movie: Uint8Array, trak: Uint8Array): Pick<Track, "delay" | "duration"> {
  const scale = fieldAfterTimes(find(trak, "mdia", "mdhd"));
  if (scale === 0) return {};
  const edits = find(trak, "edts", "elst");
  const width = timeWidth(edits);
  for (let at = 8; at + 2 * width <= edits.length; at += 2 * width + 4) {
    // A negative start marks an empty edit, which only delays the sound against a picture.
    if (edits[at + width] >= 0x80) continue;
    const duration = bigEndian(edits, at, width) / fieldAfterTimes(find(movie, "mvhd"));
    const delay = bigEndian(edits, at + width, width) / scale;
    if (delay > 0) return { delay, duration: Number.isFinite(duration) ? duration : undefined };
  }
  for (const { type, body } of boxes(find(find(movie, "udta", "meta").subarray(4), "ilst"))) {
    if (type !== "----" || ascii(find(body, "name"), 4, 8) !== "iTunSMPB") continue;
    const fields = /^ ?\p{AHex}+ (\p{AHex}+) \p{AHex}+ (\p{AHex}+)/u.exec(ascii(find(body, "data"), 8, 64));
    if (fields)
      return { delay: Number.parseInt(fields[1], 16) / scale, duration: Number.parseInt(fields[2], 16) / scale };
  }
  return {};
}

/** Packets lie in chunks: stco says where each chunk is, stsc how many packets runs of chunks hold, stsz their sizes. */
function* tableExtents(table: Uint8Array): Iterable<Extent> {
  const sizes = find(table, "stsz");
  const runs = find(table, "stsc");
  const wide = find(table, "co64");
  const [offsets, width] = wide.length > 0 ? [wide, 8] : [find(table, "stco"), 4];
  const sameSize = uint32(sizes, 4);
  const count = sameSize > 0 ? uint32(sizes, 8) : Math.min(uint32(sizes, 8), (sizes.length - 12) >> 2);
  for (let chunk = 0, run = 8, packet = 0; 8 + (chunk + 1) * width <= offsets.length; chunk++) {
    while (run + 24 <= runs.length && uint32(runs, run + 12) <= chunk + 1) run += 12;
    let offset = bigEndian(offsets, 8 + chunk * width, width);
    for (const end = Math.min(count, packet + uint32(runs, run + 4)); packet < end; packet++) {
      const size = sameSize || uint32(sizes, 12 + 4 * packet);
      yield [offset, size];
      offset += size;
    }
  }
}

/** In tfhd and trun, flags say which fields are present. */
function* fragmentExtents(bytes: Uint8Array, movie: Uint8Array, id: number): Iterable<Extent> {
  let movieSize = 0;
  for (const { type, body } of boxes(find(movie, "mvex"))) {
    if (type === "trex" && uint32(body, 4) === id) movieSize = uint32(body, 16);
  }
  for (const fragment of boxes(bytes)) {
    if (fragment.type !== "moof" || fragment.cutOff) continue;
    for (const { type, body } of boxes(fragment.body)) {
      const header = find(body, "tfhd");
      if (type !== "traf" || uint32(header, 4) !== id) continue;
      const flags = uint32(header, 0);
      const base = flags & 1 ? bigEndian(header, 8, 8) : fragment.start;
      const defaultSize =
        flags & 0x10 ? uint32(header, 8 + (flags & 1 ? 8 : 0) + 4 * countBits(flags & 0xa)) : movieSize;
      yield* runExtents(body, base, defaultSize);
    }
  }
}

function* runExtents(traf: Uint8Array, base: number, defaultSize: number): Iterable<Extent> {
  let offset = base;
  for (const { type, body } of boxes(traf)) {
    if (type !== "trun") continue;
    const flags = uint32(body, 0);
    if (flags & 1) offset = base + (uint32(body, 8) | 0);
    const stride = 4 * countBits(flags & 0xf00);
    const count = uint32(body, 4);
    for (let i = 0, at = 8 + 4 * countBits(flags & 5); i < count && at + stride <= body.length; i++, at += stride) {
      const size = flags & 0x200 ? uint32(body, flags & 0x100 ? at + 4 : at) : defaultSize;
      if (size === 0 && stride === 0) break;
      yield [offset, size];
      offset += size;
    }
  }
}

function countBits(flags: number): number {
  return flags === 0 ? 0 : 1 + countBits(flags & (flags - 1));
}
