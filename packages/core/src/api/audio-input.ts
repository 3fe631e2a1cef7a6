import { checkFileSize } from "../audio/limits.ts";
import { messageOf, WebgopError } from "../errors.ts";
import type { AudioInput, LexiconInput, Samples } from "./scorer.ts";

/** Unlike `instanceof`, this holds for values from an iframe or from a test runner's sandbox. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isSamples(audio: unknown): audio is Samples {
  return kindOf(audio) === "Object" && "samples" in (audio as object);
}

export function isPlace(input: AudioInput | LexiconInput): input is string | URL {
  return typeof input === "string" || kindOf(input) === "URL";
}

function fileNameOf(audio: AudioInput): string | undefined {
  if (isPlace(audio)) return String(audio);
  return kindOf(audio) === "File" ? (audio as File).name : undefined;
}

/** What messages call it. */
export function nameOf(audio: AudioInput): string {
  return fileNameOf(audio) || "The recording";
}

/** A result's id: the file's name, less its folder and extension. */
export function idOfFile(name: string): string {
  return name.slice(Math.max(name.lastIndexOf("/"), name.lastIndexOf("\\")) + 1).replace(/(?<=.)\.\w+$/, "");
}

export function idOf(audio: AudioInput): string {
  return idOfFile(fileNameOf(audio) || "audio");
}

export async function bytesOf(audio: Uint8Array | ArrayBuffer | Blob): Promise<Uint8Array> {
  // A Node Buffer's `slice` does not copy, so decoders get a plain view.
  if ("buffer" in audio) return new Uint8Array(audio.buffer, audio.byteOffset, audio.length);
  if (!("arrayBuffer" in audio)) return new Uint8Array(audio);
  checkFileSize(audio.size, nameOf(audio));
  const buffer = await audio.arrayBuffer().catch((error: unknown) => {
    throw new WebgopError("unreadable-file", `${nameOf(audio)} cannot be read: ${messageOf(error)}`);
  });
  return new Uint8Array(buffer);
}

/** A thread is sent a view's whole buffer, so a part of a larger one is copied out. */
export function compacted<View extends Uint8Array | Float32Array>(view: View): View {
  return view.byteLength < view.buffer.byteLength / 2 ? (view.slice() as View) : view;
}
