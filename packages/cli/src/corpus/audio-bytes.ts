import { spawn } from "node:child_process";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { readArgument, readStream, STANDARD_INPUT } from "../files.ts";
import type { AudioSource } from "./entry.ts";

export function sourceName(source: AudioSource): string {
  if ("command" in source) return `the output of "${source.command}"`;
  return source.path === "-" ? STANDARD_INPUT : source.path;
}

/** A recording's undecoded bytes. The path "-" is standard input. */
export async function readAudioBytes(source: AudioSource): Promise<Uint8Array> {
  return "command" in source ? runCommand(source.command) : readArgument(source.path);
}

async function runCommand(command: string): Promise<Uint8Array> {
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
    const bytes = await readStream(child.stdout, sourceName({ command }));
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
