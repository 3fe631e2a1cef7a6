/** Times whole processes, from their start to their exit. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { packagePath } from "@webgop/cli/package-root";

export const COMMAND_PATH = "packages/cli/bin/webgop.js";
export const COMMAND = packagePath(COMMAND_PATH);

/**
 * Writes the peak resident KiB to descriptor 3 at exit. On Linux `maxRSS` starts from the parent's size at the fork, so
 * the kernel's own mark is read there.
 */
const REPORT_PEAK = `data:text/javascript,${encodeURIComponent(`
import { existsSync, readFileSync, writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
const status = "/proc/self/status";
const peak = () => existsSync(status) && /VmHWM:\\s*(\\d+)/.exec(readFileSync(status, "utf8"))?.[1];
if (isMainThread && !process.send) process.on("exit", () => writeSync(3, String(peak() || process.resourceUsage().maxRSS)));`)}`;

/** Either would slow every start of Node, which flatters a ratio to a bare one. */
const { NODE_EXTRA_CA_CERTS: _certificates, NODE_OPTIONS: _options, ...env } = process.env;

/** The end of what a process wrote, less any stack trace. */
export const lastWords = (stderr: string): string =>
  stderr
    .replace(/^\s+at .*\n/gm, "")
    .trim()
    .slice(-300);

export interface Finished {
  ms: number;
  stdout: string;
  /** If it was asked for. */
  peakMiB: number;
}

/** Runs Node with `args`. Rejects with its last words unless it exits with one of `statuses`. */
export async function runNode(args: string[], { peak = false, statuses = [0] } = {}): Promise<Finished> {
  const start = performance.now();
  const child = spawn(process.execPath, [...(peak ? ["--import", REPORT_PEAK] : []), ...args], {
    stdio: ["ignore", "pipe", "pipe", "pipe"],
    env,
  });
  const stop = (): void => void child.kill("SIGKILL");
  process.once("exit", stop);
  const outputs = Promise.all(child.stdio.slice(1).map((stream) => text(stream as Readable)));
  const [status, signal] = await once(child, "exit");
  const ms = performance.now() - start;
  process.off("exit", stop);
  const [stdout, stderr, kibibytes] = await outputs;
  if (!statuses.includes(status)) throw new Error(`It ended with ${signal ?? status}: ${lastWords(stderr)}`);
  return { ms, stdout, peakMiB: Number(kibibytes) / 1024 };
}
