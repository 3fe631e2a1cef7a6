import { ascii } from "./bytes.ts";

export type Container = "wav" | "flac" | "ogg" | "webm" | "mp4" | "mpeg" | "aiff" | "caf";

/** A file's first byte, and enough of what follows that sound never matches it by chance. */
const OPENINGS: Record<string, [number, RegExp]> = {
  wav: [0x52, /^(RIF[FX]|RF64)....WAVE/s],
  flac: [0x66, /^fLaC[\0\x80]\0\0"/],
  webm: [0x1a, /^.\x45\xdf\xa3.*\x42\x82.{1,8}(webm|matroska)/s],
  aiff: [0x46, /^FORM....AIF[FC]/s],
  caf: [0x63, /^caff\0.\0\0desc/],
};

/** Where another file of the same kind starts within this one, for the containers that a search can tell. */
export function* laterOpenings(bytes: Uint8Array, container: Container): Iterable<number> {
  if (!(container in OPENINGS)) return;
  const [first, opening] = OPENINGS[container];
  const [second, third] = [bytes[1], bytes[2]];
  for (let at = bytes.indexOf(first, 1); at >= 0; at = bytes.indexOf(first, at + 1)) {
    if (bytes[at + 1] === second && bytes[at + 2] === third && opening.test(ascii(bytes, at, 64))) yield at;
  }
}
