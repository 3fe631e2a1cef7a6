import { closeSync, openSync, readSync, renameSync, rmSync, statSync } from "node:fs";
import { mkdir, open, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { decodePassage } from "@webgop/core/formats/passage";
import { decodeText } from "@webgop/core/formats/text-encoding";
import { noteInput } from "./inputs.ts";

export const MEBIBYTE = 2 ** 20;
export const MAX_FILE_BYTES = 1024 * MEBIBYTE;
/** V8's strings end at 512 MiB. */
export const MAX_TEXT_BYTES = 500 * MEBIBYTE;

/** A file this small is read at once: each asynchronous step would take longer than the whole read. */
export const SMALL_FILE_BYTES = 4 * MEBIBYTE;

export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** Names the cause of a failed read. */
export function readError(path: string, error: unknown): WebgopError {
  if (error instanceof WebgopError) return error;
  switch (systemCode(error)) {
    case "ENOENT":
    case "ENOTDIR":
    case "ENAMETOOLONG":
    case "ERR_INVALID_ARG_VALUE":
      return new WebgopError("file-not-found", `${path}: no such file. Check the path.`);
    case "EISDIR":
      return new WebgopError("unreadable-file", `${path} is a folder. Name a file.`);
    case "EACCES":
    case "EPERM":
      return new WebgopError("unreadable-file", `${path}: permission denied. Make the file readable.`);
    default:
      return new WebgopError("unreadable-file", `${path} cannot be read: ${messageOf(error)}`);
  }
}

const WRITE_CAUSES: Record<string, string> = {
  ENOSPC: "the disk is full. Free some space.",
  EDQUOT: "the disk quota is used up. Free some space.",
  EFBIG: "the file has reached the system's size limit. Raise the limit or write elsewhere.",
  EISDIR: "it is a folder. Name a file.",
  ENOTDIR: "part of the path is a file, not a folder. Choose another path.",
  EEXIST: "part of the path is a file, not a folder. Choose another path.",
  EACCES: "permission denied. Choose a place that you can write to.",
  EPERM: "permission denied. Choose a place that you can write to.",
  EROFS: "the file system is read-only. Choose a place that you can write to.",
};

/** Names the cause of a failed write. */
export function writeError(path: string, error: unknown): WebgopError {
  if (error instanceof WebgopError) return error;
  const cause = WRITE_CAUSES[systemCode(error) ?? ""] ?? messageOf(error);
  return new WebgopError("unwritable-file", `${path} cannot be written: ${cause}`);
}

function tooLarge(name: string, maxBytes: number): WebgopError {
  const limit = maxBytes < MEBIBYTE ? `${maxBytes} bytes` : `${Math.round(maxBytes / MEBIBYTE)} MiB`;
  return new WebgopError("file-too-large", `${name} is larger than the limit of ${limit}. Split it into parts.`);
}

/** Collects a stream whose length is not known ahead. */
export async function readStream(
  stream: AsyncIterable<Uint8Array>,
  name: string,
  maxBytes = MAX_FILE_BYTES,
): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of stream) {
    length += chunk.length;
    if (length > maxBytes) throw tooLarge(name, maxBytes);
    chunks.push(chunk);
  }
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

function readSmallFile(path: string, size: number): Uint8Array {
  const fd = openSync(path, "r");
  try {
    const bytes = new Uint8Array(size);
    for (let length = 0; length < size; ) {
      const count = readSync(fd, bytes, length, size - length, length);
      if (count === 0) return bytes.slice(0, length);
      length += count;
    }
    return bytes;
  } finally {
    closeSync(fd);
  }
}

/** A whole file or pipe, in an ArrayBuffer of its own. "-" is a file's name here: see `readArgument`. */
export async function readInput(path: string, maxBytes = MAX_FILE_BYTES): Promise<Uint8Array> {
  try {
    const stats = statSync(path);
    if (stats.isFile() && stats.size > maxBytes) throw tooLarge(path, maxBytes);
    if (stats.isFile() && stats.size <= SMALL_FILE_BYTES) return readSmallFile(path, stats.size);
    const file = await open(path);
    try {
      if (!stats.isFile()) return await readStream(file.createReadStream({ autoClose: false }), path, maxBytes);
      const bytes = new Uint8Array(stats.size);
      let length = 0;
      while (length < bytes.length) {
        const { bytesRead } = await file.read(bytes, length, bytes.length - length, length);
        if (bytesRead === 0) return bytes.slice(0, length);
        length += bytesRead;
      }
      return bytes;
    } finally {
      await file.close();
    }
  } catch (error) {
    throw readError(path, error);
  }
}

export const STANDARD_INPUT = "standard input";

/** A file named on the command line, where "-" is standard input. */
export async function readArgument(path: string, maxBytes = MAX_FILE_BYTES): Promise<Uint8Array> {
  noteInput(path);
  if (path !== "-") return readInput(path, maxBytes);
  if (process.stdin.isTTY) throw new WebgopError("usage", '"-" reads standard input, but nothing is piped into it.');
  return readStream(process.stdin, STANDARD_INPUT, maxBytes).catch((error: unknown) => {
    throw readError(STANDARD_INPUT, error);
  });
}

/** A user's text file, in whatever encoding it was saved. */
export async function readText(path: string): Promise<string> {
  noteInput(path);
  return decodeText(await readInput(path, MAX_TEXT_BYTES), path);
}

/** A text to be read aloud, which may also be a Word or RTF file. "-" is standard input. */
export async function readPassage(path: string): Promise<string> {
  return decodePassage(await readArgument(path, MAX_TEXT_BYTES), path === "-" ? STANDARD_INPUT : path);
}

/** About two seconds in all. */
const RETRY_MS = [10, 30, 100, 300, 600, 1000];

/** For renaming and removing, which fail for a moment on Windows while a virus scanner or an indexer has the file. */
export async function patiently<T>(work: () => T | Promise<T>): Promise<T> {
  for (const pause of RETRY_MS) {
    try {
      return await work();
    } catch (error) {
      if (!["EPERM", "EBUSY"].includes(systemCode(error) ?? "")) throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  return work();
}

export function moveFile(from: string, to: string): Promise<void> {
  return patiently(() => renameSync(from, to));
}

export function removeFile(path: string): Promise<void> {
  return patiently(() => rmSync(path, { force: true }));
}

/** Replaces a file all at once, making its folder if need be. Devices and pipes are written to as they are. */
export async function writeAtomic(path: string, data: string | Uint8Array): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    if (existing && !existing.isFile()) return await writeFile(path, data);
    await mkdir(dirname(path), { recursive: true });
    const { default: replace } = await import("write-file-atomic");
    const content = typeof data === "string" ? data : Buffer.from(data.buffer, data.byteOffset, data.length);
    await patiently(() => replace(path, content));
  } catch (error) {
    throw writeError(path, error);
  }
}
