import { ascii, bigEndian } from "../bytes.ts";

export interface Box {
  type: string;
  /** What the parent holds of it, which is less than it claims when `cutOff`. */
  body: Uint8Array;
  cutOff: boolean;
}

export function* boxes(parent: Uint8Array): Iterable<Box> {
  for (let at = 0; at + 8 <= parent.length; ) {
    const short = bigEndian(parent, at, 4);
    const header = short === 1 ? 16 : 8;
    const size = short === 1 ? bigEndian(parent, at + 8, 8) : short || parent.length - at;
    if (size < header) return;
    const body = parent.subarray(at + header, at + size);
    yield { type: ascii(parent, at + 4, 4), body, cutOff: at + size > parent.length };
    at += size;
  }
}

/** The body of the first box along a path of types. Empty when there is none, so that its fields read as zeros. */
export function find(parent: Uint8Array, ...path: string[]): Uint8Array {
  if (path.length === 0) return parent;
  for (const { type, body } of boxes(parent)) if (type === path[0]) return find(body, ...path.slice(1));
  return new Uint8Array();
}

export function uint32(body: Uint8Array, at: number): number {
  return bigEndian(body, at, 4);
}

/** Bytes in a box's times, which version 1 widens. */
export function timeWidth(body: Uint8Array): number {
  return body[0] === 1 ? 8 : 4;
}

/** In mvhd, mdhd and tkhd, the field after the times of creation and change: a time scale, or a track's id. */
export function fieldAfterTimes(body: Uint8Array): number {
  return uint32(body, 4 + 2 * timeWidth(body));
}
