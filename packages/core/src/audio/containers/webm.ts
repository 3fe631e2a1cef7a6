import { ascii, bigEndian } from "../bytes.ts";
import { checkDuration, undecodable } from "../limits.ts";
import { addPacket, type Codec, type Track } from "../track.ts";

const SEGMENT = 0x18538067;
const INFO = 0x1549a966;
const TIMESTAMP_SCALE = 0x2ad7b1;
const DURATION = 0x4489;
const TRACKS = 0x1654ae6b;
const TRACK_ENTRY = 0xae;
const TRACK_NUMBER = 0xd7;
const CODEC_ID = 0x86;
const CODEC_PRIVATE = 0x63a2;
const CODEC_DELAY = 0x56aa;
const CLUSTER = 0x1f43b675;
const BLOCK_GROUP = 0xa0;
const BLOCK = 0xa1;
const SIMPLE_BLOCK = 0xa3;
const PARENTS = new Set([SEGMENT, INFO, TRACKS, TRACK_ENTRY, CLUSTER, BLOCK_GROUP]);
const CODECS = new Map<string, Codec>([
  ["A_OPUS", "opus"],
  ["A_VORBIS", "vorbis"],
  ["A_AAC", "aac"],
]);
const XIPH_LACING = 1;
const FIXED_LACING = 2;

interface Entry {
  number?: number;
  codec?: string;
  setup?: Uint8Array;
  delay?: number;
}

/** EBML's integers of 1 to 8 bytes: the leading zeros count the bytes that follow. All ones means "unknown". */
function readNumber(bytes: Uint8Array, at: number): { value: number; width: number; unknown: boolean } {
  const width = Math.clz32(bytes[at]) - 23;
  const value = (bytes[at] & (0xff >> width)) * 256 ** (width - 1) + bigEndian(bytes, at + 1, width - 1);
  return { value, width, unknown: value === 128 ** width - 1 };
}

/** Steps into parents without heeding their sizes, which a browser's recorder leaves unknown. */
function walk(bytes: Uint8Array, visit: (id: number, body: Uint8Array) => void): Pick<Track, "cutOff" | "damaged"> {
  const state = { cutOff: false, damaged: false };
  for (let at = 0; at < bytes.length; ) {
    const idWidth = Math.clz32(bytes[at]) - 23;
    if (idWidth > 4 || bytes[at + idWidth] === 0) {
      state.damaged = true;
      do at = bytes.indexOf(CLUSTER >> 24, at + 1);
      while (at >= 0 && bigEndian(bytes, at, 4) !== CLUSTER);
      if (at < 0) break;
      continue;
    }
    const id = bigEndian(bytes, at, idWidth);
    const size = readNumber(bytes, at + idWidth);
    const start = at + idWidth + size.width;
    const overruns = start + (size.unknown && PARENTS.has(id) ? 0 : size.value) > bytes.length;
    state.cutOff ||= overruns;
    at = PARENTS.has(id) ? start : start + size.value;
    if (PARENTS.has(id) || !overruns) visit(id, bytes.subarray(start, at));
  }
  return state;
}

export function checkWebmHeader(head: Uint8Array, name: string): void {
  let nanoseconds = 1e6;
  let ticks = 0;
  walk(head, (id, body) => {
    const view = new DataView(body.buffer, body.byteOffset, body.length);
    if (id === TIMESTAMP_SCALE) nanoseconds = bigEndian(body, 0, body.length);
    if (id === DURATION && body.length === 4) ticks = view.getFloat32(0);
    if (id === DURATION && body.length === 8) ticks = view.getFloat64(0);
  });
  const seconds = (ticks * nanoseconds) / 1e9;
  if (Number.isFinite(seconds)) checkDuration(seconds, name);
}

/** The first audio track of a WebM or Matroska file. */
export function readWebm(bytes: Uint8Array, name: string): Track {
  const packets: Uint8Array[] = [];
  let entry: Entry = {};
  let audio: Entry | undefined;
  let badLacing = false;
  const { cutOff, damaged } = walk(bytes, (id, body) => {
    if (id === TRACK_ENTRY) entry = {};
    else if (id === TRACK_NUMBER) entry.number = bigEndian(body, 0, body.length);
    else if (id === CODEC_PRIVATE) entry.setup = body;
    else if (id === CODEC_DELAY) entry.delay = bigEndian(body, 0, body.length) / 1e9;
    else if (id === CODEC_ID) {
      entry.codec = ascii(body, 0, 32).replace(/[^\w/]/g, "");
      if (entry.codec.startsWith("A_")) audio ??= entry;
    } else if (id === SIMPLE_BLOCK || id === BLOCK) {
      const { value, width } = readNumber(body, 0);
      if (value !== audio?.number) return;
      const lacing = (body[width + 2] >> 1) & 3;
      const frames = lacing === 0 ? [body.subarray(width + 3)] : unlace(body.subarray(width + 3), lacing);
      badLacing ||= frames.length === 0;
      for (const frame of frames) addPacket(packets, frame, name);
    }
  });
  if (!audio?.codec) throw undecodable(name, "is a WebM file with no audio track");
  const codec = CODECS.get(audio.codec);
  if (!codec) throw undecodable(name, `is a WebM file in an unsupported codec (${audio.codec})`);
  if (!audio.setup) throw undecodable(name, "has a damaged WebM header");
  const setup = codec === "vorbis" ? unlace(audio.setup, XIPH_LACING) : [audio.setup];
  // Opus and Vorbis know their own delay, and some muxers copy it here at the wrong rate.
  const delay = codec === "aac" ? audio.delay : undefined;
  return { codec, setup, packets, delay, cutOff, damaged: damaged || badLacing };
}

/** Several frames in one block: their count less one, the sizes of all but the last, then the frames. */
function unlace(block: Uint8Array, lacing: number): Uint8Array[] {
  const sizes: number[] = [];
  let at = 1;
  for (let i = 0; i < block[0]; i++) {
    let size = 0;
    if (lacing === FIXED_LACING) size = Math.floor((block.length - 1) / (block[0] + 1));
    else if (lacing === XIPH_LACING) {
      do size += block[at];
      while (block[at++] === 255);
    } else {
      const { value, width } = readNumber(block, at);
      size = i === 0 ? value : sizes[i - 1] + value - (2 ** (7 * width - 1) - 1);
      at += width;
    }
    sizes.push(size);
  }
  const frames: Uint8Array[] = [];
  for (const size of sizes) {
    if (!(size >= 0 && at + size <= block.length)) return [];
    frames.push(block.subarray(at, at + size));
    at += size;
  }
  return [...frames, block.subarray(at)];
}
