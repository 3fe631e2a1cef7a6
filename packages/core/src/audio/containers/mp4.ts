// What Mediabunny does not tell of an MP4 or QuickTime file: its edits, whether it is whole, and ALAC's setup.
import { ascii, bigEndian } from "../bytes.ts";
import { undecodable } from "../limits.ts";
import type { Edit } from "../timeline.ts";
import type { Track } from "../track.ts";
import { boxes, fieldAfterTimes, find, timeWidth, uint32 } from "./mp4-boxes.ts";

const NORMAL_SPEED = 0x10000;

function audioTrack(movie: Uint8Array, id?: number): Uint8Array {
  for (const { type, body } of boxes(movie)) {
    if (type !== "trak" || ascii(find(body, "mdia", "hdlr"), 8, 4) !== "soun") continue;
    if (id === undefined || fieldAfterTimes(find(body, "tkhd")) === id) return body;
  }
  return new Uint8Array();
}

/** 0 if `head` does not tell. */
export function mp4Seconds(head: Uint8Array): number {
  const header = find(audioTrack(find(head, "moov")), "mdia", "mdhd");
  const width = timeWidth(header);
  const ticks = bigEndian(header, 8 + 2 * width, width);
  // All ones means "unknown".
  return ticks < 0xffffffff && fieldAfterTimes(header) > 0 ? ticks / fieldAfterTimes(header) : 0;
}

export function checkMp4Index(bytes: Uint8Array, name: string): void {
  if (find(bytes, "moov").length > 0) return;
  throw undecodable(name, "is an MP4 file without its index: it was cut off or never finished");
}

/** The facts of the track `id`. Its `setup` is of use only if it holds ALAC. */
export function mp4Facts(bytes: Uint8Array, id: number): Omit<Track, "codec" | "packets"> {
  const movie = find(bytes, "moov");
  const trak = audioTrack(movie, id);
  const scale = fieldAfterTimes(find(trak, "mdia", "mdhd"));
  const { edits, damaged } = readEdits(movie, trak, scale);
  const [entry] = boxes(find(trak, "mdia", "minf", "stbl", "stsd").subarray(8));
  // QuickTime's versions 1 and 2 of the entry are longer, and put their boxes one level down.
  const children = entry?.body.subarray([28, 44, 64][bigEndian(entry.body, 8, 2)] ?? 28) ?? new Uint8Array();
  const setup = [find(children, "alac"), find(children, "wave", "alac")].filter((box) => box.length > 0);
  let cutOff = false;
  for (const box of boxes(bytes)) cutOff ||= box.cutOff && (box.type === "moof" || box.type === "mdat");
  const facts = { setup: setup.map((box) => box.subarray(4)), cutOff, damaged, edits };
  const [first] = edits ?? [];
  // An edit from the very start says nothing of the encoder's delay, which Apple then gives in a tag.
  return first?.start ? { ...facts, delay: 0 } : { ...facts, ...readGapless(movie, scale) };
}

function readEdits(movie: Uint8Array, trak: Uint8Array, scale: number): { edits?: Edit[]; damaged: boolean } {
  const list = find(trak, "edts", "elst");
  const [width, movieScale] = [timeWidth(list), fieldAfterTimes(find(movie, "mvhd"))];
  const edits: Edit[] = [];
  let damaged = false;
  for (let at = 8; scale > 0 && movieScale > 0 && at + 2 * width + 4 <= list.length; at += 2 * width + 4) {
    const duration = bigEndian(list, at, width) / movieScale;
    // A negative start marks an empty edit. At the beginning, it only delays the sound against a picture.
    if (list[at + width] >= 0x80) {
      if (edits.length > 0) edits.push({ duration });
      continue;
    }
    damaged ||= uint32(list, at + 2 * width) !== NORMAL_SPEED;
    edits.push({ start: bigEndian(list, at + width, width) / scale, duration });
  }
  const last = edits.at(-1);
  // Fragments may go on past what the index knew of.
  if (last?.start !== undefined && (last.duration === 0 || find(movie, "mvex").length > 0)) {
    last.duration = Number.POSITIVE_INFINITY;
  }
  return { edits: last && edits, damaged };
}

function readGapless(movie: Uint8Array, scale: number): Pick<Track, "delay" | "duration" | "edits"> {
  for (const { type, body } of boxes(find(find(movie, "udta", "meta").subarray(4), "ilst"))) {
    if (type !== "----" || ascii(find(body, "name"), 4, 8) !== "iTunSMPB") continue;
    const fields = /^ ?\p{AHex}+ (\p{AHex}+) \p{AHex}+ (\p{AHex}+)/u.exec(ascii(find(body, "data"), 8, 64));
    if (!fields || scale === 0) continue;
    const [delay, duration] = fields.slice(1).map((field) => Number.parseInt(field, 16) / scale);
    return { delay, duration };
  }
  return {};
}
