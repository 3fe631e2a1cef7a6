import { closeSync, openSync, readFileSync, readlinkSync, rmSync, statSync, writeSync } from "node:fs";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { systemCode, writeError } from "./files.ts";

const POLL_MS = 100;
/** The holder touches the lock twenty times in this long. */
const STALE_MS = 15_000;

/** It runs on a thread of its own, since training can hold the main one for minutes. */
const HEARTBEAT = `const { lock, period } = require("node:worker_threads").workerData;
  setInterval(() => require("node:fs").utimes(lock, new Date(), new Date(), () => {}), period);`;

export const lockOf = (path: string): string => `${path}.lock`;

function orNothing(read: () => string): string {
  try {
    return read();
  } catch {
    return "";
  }
}

const holderOf = (lock: string): string => orNothing(() => readFileSync(lock, "utf8"));

/** Containers can share a host's name, but not its process ids. */
const pidNamespace = (): string => orNothing(() => readlinkSync("/proc/self/ns/pid"));

/** On Linux, a process's state and the tick at which it started, which tells it from a later one with its id. */
function statusOf(pid: number): { state?: string; started?: string } {
  const line = orNothing(() => readFileSync(`/proc/${pid}/stat`, "latin1"));
  const fields = line.slice(line.lastIndexOf(")") + 2).split(" ");
  return { state: fields[0], started: fields[19] };
}

const signature = (): string => [hostname(), process.pid, pidNamespace(), statusOf(process.pid).started].join("\n");

function fateOf(holder: string): "alive" | "dead" | "unknown" {
  const [host, id, namespace, started] = holder.split("\n");
  const pid = Number(id);
  if (host !== hostname() || !(pid > 0) || (namespace && namespace !== pidNamespace())) return "unknown";
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (systemCode(error) === "ESRCH") return "dead";
  }
  const now = statusOf(pid);
  if (!started || !now.started) return "unknown";
  return now.started === started && now.state !== "Z" ? "alive" : "dead";
}

function create(lock: string): boolean {
  let fd: number;
  try {
    fd = openSync(lock, "wx");
  } catch (error) {
    if (systemCode(error) === "EEXIST") return false;
    throw error;
  }
  // On a full disk the lock stays empty, and still holds.
  orNothing(() => String(writeSync(fd, signature())));
  closeSync(fd);
  return true;
}

export interface Waiting {
  /** Called again and again while another process is known to hold the lock. Throw to give up. */
  onHeld(holder: string): void;
  staleMs?: number;
}

async function take(lock: string, { onHeld, staleMs = STALE_MS }: Waiting): Promise<void> {
  // Another machine's clock is not compared with ours: its lock is stale once we have watched it stay the same.
  let seen: { holder: string; touched?: number; at: number } | undefined;
  while (!create(lock)) {
    const holder = holderOf(lock);
    const touched = statSync(lock, { throwIfNoEntry: false })?.mtimeMs;
    const beating = seen?.holder === holder && seen.touched !== touched && touched !== undefined;
    if (seen?.holder !== holder || beating) seen = { holder, touched, at: performance.now() };
    const fate = fateOf(holder);
    if (fate === "dead" || (fate === "unknown" && performance.now() - seen.at > staleMs)) {
      // Of two who find it stale, the slower must not remove the lock that the quicker has just made.
      const turn = `${lock}.next`;
      await take(turn, { onHeld() {}, staleMs });
      if (holderOf(lock) === holder) rmSync(lock, { force: true });
      rmSync(turn, { force: true });
      continue;
    }
    const [host, pid] = holder.split("\n");
    if (fate === "alive" || beating) onHeld(`process ${pid} on ${host}`);
    await sleep(POLL_MS);
  }
}

/**
 * Holds the file `lock` against other processes, on any machine that shares the folder, and gives the function that
 * lets it go. A killed holder on this machine is replaced at once, and one on another after `staleMs`.
 */
export async function acquire(lock: string, waiting: Waiting): Promise<() => void> {
  await take(lock, waiting);
  const mine = holderOf(lock);
  const period = (waiting.staleMs ?? STALE_MS) / 20;
  let heart: { terminate(): unknown } | undefined;
  let held = true;
  // Most locks are gone before the first beat, and need no thread.
  const first = setTimeout(async () => {
    const { Worker } = await import("node:worker_threads");
    if (!held) return;
    const worker = new Worker(HEARTBEAT, { eval: true, workerData: { lock, period }, env: {}, execArgv: [] });
    worker.on("error", () => {}).unref();
    heart = worker;
  }, period).unref();
  return () => {
    held = false;
    clearTimeout(first);
    heart?.terminate();
    if (holderOf(lock) === mine) orNothing(() => String(rmSync(lock, { force: true })));
  };
}

/** Lets one process at a time work on `path`. The others wait their turn. */
export async function withLock<T>(
  path: string,
  work: () => Promise<T>,
  onWait: () => void,
  staleMs?: number,
): Promise<T> {
  const release = await acquire(lockOf(path), { onHeld: onWait, staleMs }).catch((error: unknown) => {
    throw writeError(path, error);
  });
  try {
    return await work();
  } finally {
    release();
  }
}
