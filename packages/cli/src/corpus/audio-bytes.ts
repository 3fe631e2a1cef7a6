import { spawn } from "node:child_process";
import { createReadStream, statSync } from "node:fs";
import { open } from "node:fs/promises";
import { checkHeader } from "@webgop/core/audio/decode";
import { HEADER_BYTES, MAX_AUDIO_BYTES } from "@webgop/core/audio/limits";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { readError, readInput, readStream, SMALL_FILE_BYTES, STANDARD_INPUT } from "../io/files.ts";
import type { AudioSource } from "./entry.ts";

export function sourceName(source: AudioSource): string {
  if ("command" in source) return `the output of "${source.command}"`;
  return source.path === "-" ? STANDARD_INPUT : source.path;
}

/** A recording's undecoded bytes. The path "-" is standard input. What is past the limits is not read to its end. */
export async function readAudioBytes(source: AudioSource): Promise<Uint8Array> {
  const name = sourceName(source);
  try {
    if ("command" in source) return await runCommand(source.command, name);
    const { path } = source;
    if (path === "-") {
      if (process.stdin.isTTY) throw new WebgopError("usage", '"-" reads standard input. Pipe a recording into it.');
      return await readPipe(process.stdin, name);
    }
    const stats = statSync(path);
    if (!stats.isFile()) return await readPipe(createReadStream(path), name);
    // A small file costs less to read whole than to look at first.
    if (stats.size > SMALL_FILE_BYTES) checkHeader(await readRange(path, 0, HEADER_BYTES), stats.size, name);
    return await readInput(path, MAX_AUDIO_BYTES);
  } catch (error) {
    throw readError(name, error);
  }
}

/** Up to `length` bytes of a file, from `position`. */
export async function readRange(path: string, position: number, length: number): Promise<Uint8Array> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, position);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

/** A pipe's length is unknown, so its header is checked again and again against what has come so far. */
function readPipe(pipe: AsyncIterable<Uint8Array>, name: string): Promise<Uint8Array> {
  async function* checked(): AsyncIterable<Uint8Array> {
    const head = new Uint8Array(HEADER_BYTES);
    let length = 0;
    for await (const chunk of pipe) {
      if (length < head.length) head.set(chunk.subarray(0, head.length - length), length);
      length += chunk.length;
      if (length > SMALL_FILE_BYTES) checkHeader(head, length, name);
      yield chunk;
    }
  }
  return readStream(checked(), name, MAX_AUDIO_BYTES);
}

async function runCommand(command: string, name: string): Promise<Uint8Array> {
  const child = spawn(command, { shell: true, stdio: ["ignore", "pipe", "pipe"] });
  let complaints = "";
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    complaints = (complaints + text).slice(-300);
  });
  const fault = new Promise<string | undefined>((resolve) => {
    child.on("error", (error) => resolve(messageOf(error)));
    child.on("close", (status, signal) => resolve(status === 0 ? undefined : (signal ?? `exit status ${status}`)));
  });
  try {
    const bytes = await readPipe(child.stdout, name);
    const cause = await fault;
    if (!cause) return bytes;
    const said = complaints.trim().replace(/\s+/g, " ");
    throw new WebgopError(
      "unreadable-file",
      `"${command}" failed (${cause}${said && `: ${said}`}). Try it in a shell.`,
    );
  } finally {
    child.kill();
  }
}
