import { type ChildProcess, spawn } from "node:child_process";
import { createReadStream, createWriteStream, rmSync } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import type { Writable } from "node:stream";
import { finished } from "node:stream/promises";
import { WebgopError } from "@webgop/core/errors";
import { claimFile, releaseClaims } from "../io/claim.ts";
import { moveFile, readError, STANDARD_INPUT, writeError } from "../io/files.ts";
import { noteInput } from "../io/inputs.ts";

/** Resolves, when the command ends, to how it failed, if it did. */
function failureOf(child: ChildProcess, command: string): Promise<string | undefined> {
  return new Promise((resolve) => {
    child.on("error", (error) => resolve(`The command "${command}" could not start: ${error.message}`));
    child.on("close", (status, signal) =>
      resolve(status === 0 ? undefined : `The command "${command}" ended with ${signal ?? `status ${status}`}.`),
    );
  });
}

export const isInputCommand = (source: string): boolean => source.endsWith("|");

export const sourceName = (source: string): string => (source === "-" ? STANDARD_INPUT : source);

/** The bytes of what Kaldi calls an rxfilename: "-", "COMMAND|", "FILE:OFFSET" or a file. */
export async function* readSource(source: string): AsyncGenerator<Uint8Array> {
  if (isInputCommand(source)) {
    const command = source.slice(0, -1).trim();
    const child = spawn(command || "false", { shell: true, stdio: ["inherit", "pipe", "inherit"] });
    const failure = failureOf(child, command);
    yield* child.stdout;
    const message = await failure;
    if (message) throw new WebgopError("unreadable-file", message);
    return;
  }
  if (source === "-" && process.stdin.isTTY) {
    throw new WebgopError("usage", '"-" reads standard input, but nothing is piped into it.');
  }
  const [, path = source, offset] = /^(.+):(\d{1,15})$/.exec(source) ?? [];
  noteInput(path);
  try {
    yield* source === "-" ? process.stdin : createReadStream(path, offset ? { start: Number(offset) } : {});
  } catch (error) {
    throw readError(sourceName(path), error);
  }
}

export interface Sink {
  write(bytes: Uint8Array): Promise<void>;
  close(): Promise<void>;
}

function writeTo(stream: Writable, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve())));
}

function commandSink(command: string): Sink {
  const child = spawn(command || "false", { shell: true, stdio: ["pipe", "inherit", "inherit"] });
  const failure = failureOf(child, command);
  child.stdin.on("error", () => {});
  return {
    write: (bytes) =>
      writeTo(child.stdin, bytes).catch(async () => {
        throw new WebgopError("unwritable-file", (await failure) ?? `The command "${command}" stopped reading.`);
      }),
    async close() {
      child.stdin.end();
      const message = await failure;
      if (message) throw new WebgopError("unwritable-file", message);
    },
  };
}

const drafts = new Set<string>();
let watching = false;

/** A run that fails or is stopped leaves no half-written file. */
function removeOnExit(draft: string): void {
  drafts.add(draft);
  if (watching) return;
  watching = true;
  const removeAll = (): void => {
    for (const path of drafts) rmSync(path, { force: true });
    releaseClaims();
  };
  process.prependOnceListener("exit", removeAll);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.once(signal, () => {
      removeAll();
      process.kill(process.pid, signal);
    });
  }
}

/** A file takes its place when closed. Devices and named pipes are written to as they are. */
async function fileSink(path: string): Promise<Sink> {
  const fail = (error: unknown): never => {
    throw writeError(path, error);
  };
  const existing = await stat(path).catch(() => undefined);
  const direct = existing !== undefined && !existing.isFile();
  const target = await realpath(path).catch(() => path);
  const draft = direct ? path : `${target}.${process.pid}.tmp`;
  if (!direct) {
    await claimFile("output", path);
    removeOnExit(draft);
  }
  const stream = createWriteStream(draft, { mode: existing?.mode });
  await new Promise((resolve, reject) => stream.on("open", resolve).on("error", reject)).catch(fail);
  return {
    write: (bytes) => writeTo(stream, bytes).catch(fail),
    async close() {
      await finished(stream.end()).catch(fail);
      if (!direct) await moveFile(draft, target).catch(fail);
      drafts.delete(draft);
    },
  };
}

export const isOutputCommand = (target: string): boolean => target.startsWith("|");

/** Opens what Kaldi calls a wxfilename: "-", "|COMMAND" or a file. */
export async function openSink(target: string): Promise<Sink> {
  if (isOutputCommand(target)) return commandSink(target.slice(1).trim());
  // A script's log is often a file behind /dev/stdout, and must not be replaced.
  const standard = new Map<string, Writable>([
    ["-", process.stdout],
    ["/dev/stdout", process.stdout],
    ["/dev/stderr", process.stderr],
  ]).get(target);
  return standard ? { write: (bytes) => writeTo(standard, bytes), close: async () => {} } : fileSink(target);
}
