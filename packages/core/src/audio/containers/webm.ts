// What Mediabunny does not tell of a WebM or Matroska file: whether it is whole, and its length from its head alone.
import { bigEndian } from "../bytes.ts";
import type { Track } from "../track.ts";

const SEGMENT = 0x18538067;
const INFO = 0x1549a966;
const TIMESTAMP_SCALE = 0x2ad7b1;
const DURATION = 0x4489;
const CLUSTER = 0x1f43b675;
const PARENTS = new Set([SEGMENT, INFO, CLUSTER]);

/** EBML's integers of 1 to 8 bytes: the leading zeros count the bytes that follow. All ones means "unknown". */
function readNumber(bytes: Uint8Array, at: number): { value: number; width: number; unknown: boolean } {
  const width = Math.clz32(bytes[at]) - 23;
  const value = (bytes[at] & (0xff >> width)) * 256 ** (width - 1) + bigEndian(bytes, at + 1, width - 1);
  return { value, width, unknown: value === 128 ** width - 1 };
}

/** Steps into parents without heeding their sizes, which a browser's recorder leaves unknown. */
export function walkWebm(
  bytes: Uint8Array,
  visit?: (id: number, body: Uint8Array) => void,
): Pick<Track, "cutOff" | "damaged"> {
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
    if (PARENTS.has(id) || !overruns) visit?.(id, bytes.subarray(start, at));
  }
  return state;
}

/** 0 if `head` does not tell. */
export function webmSeconds(head: Uint8Array): number {
  let nanoseconds = 1e6;
  let ticks = 0;
  walkWebm(head, (id, body) => {
    const view = new DataView(body.buffer, body.byteOffset, body.length);
    if (id === TIMESTAMP_SCALE) nanoseconds = bigEndian(body, 0, body.length);
    if (id === DURATION && body.length === 4) ticks = view.getFloat32(0);
    if (id === DURATION && body.length === 8) ticks = view.getFloat64(0);
  });
  const seconds = (ticks * nanoseconds) / 1e9;
  return Number.isFinite(seconds) ? seconds : 0;
}
