import { messageOf, WebgopError } from "../errors.ts";
import { ascii } from "./bytes.ts";
import { readFlac } from "./containers/flac.ts";
import { checkFileSize, undecodable } from "./limits.ts";
import type { Recording } from "./recording.ts";
import { Output } from "./track.ts";
import { decodeWav, readWavLayout } from "./wav.ts";

export function checkHeader(head: Uint8Array, fileSize: number, name: string): void {
  checkFileSize(fileSize, name);
  if (ascii(head, 8, 4) === "WAVE") readWavLayout(head, fileSize, name);
}

export async function decodeAudio(bytes: Uint8Array, name: string): Promise<Recording> {
  checkFileSize(bytes.length, name);
  if (ascii(bytes, 8, 4) === "WAVE") return decodeWav(bytes, name);
  if (ascii(bytes, 0, 4) !== "fLaC") throw undecodable(name, "is not in a known audio format");
  const track = readFlac(bytes, name);
  const output = new Output(name);
  const { decodeTrack } = await import("./codecs/flac.ts");
  try {
    await decodeTrack(track, output);
  } catch (error) {
    throw error instanceof WebgopError ? error : undecodable(name, `is damaged (${messageOf(error)})`);
  }
  return output.finish(track);
}
