import { open, readFile, rm, stat, utimes } from "node:fs/promises";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { systemCode, writeError } from "../io/files.ts";

const POLL_MS = 100;
/** The holder touches the lock ten times in this long. */
const STALE_MS = 20_000;

export const lockOf = (path: string): string => `${path}.lock`;

function isDead(holder: string): boolean {
  const [host, pid] = holder.split("\n");
  if (host !== hostname() || !(Number(pid) > 0)) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return systemCode(error) === "ESRCH";
  }
}

async function claim(lock: string): Promise<boolean> {
  const file = await open(lock, "wx").catch((error: unknown) => {
    if (systemCode(error) !== "EEXIST") throw error;
  });
  if (!file) return false;
  // On a full disk the lock stays empty, and still holds.
  await file.writeFile(`${hostname()}\n${process.pid}\n`).catch(() => {});
  await file.close();
  return true;
}

async function acquire(lock: string, onWait: () => void, staleMs: number): Promise<void> {
  // Another machine's clock is not compared with ours: a lock is stale once we have watched it stay the same.
  let seen = { touched: 0, at: performance.now() };
  while (!(await claim(lock))) {
    const touched = (await stat(lock).catch(() => undefined))?.mtimeMs ?? 0;
    if (touched !== seen.touched) seen = { touched, at: performance.now() };
    const holder = await readFile(lock, "utf8").catch(() => "");
    if (isDead(holder) || performance.now() - seen.at > staleMs) await rm(lock, { force: true });
    else {
      onWait();
      await sleep(POLL_MS);
    }
  }
}

/**
 * Lets one process at a time work on `path`, on any machine that shares the folder. A killed holder on this machine is
 * replaced at once, so that a download goes on straight after Ctrl-C. Two waiters may both replace one: the lock saves
 * traffic, and nothing else may depend on it.
 */
export async function withLock<T>(
  path: string,
  work: () => Promise<T>,
  onWait: () => void,
  staleMs = STALE_MS,
): Promise<T> {
  const lock = lockOf(path);
  await acquire(lock, onWait, staleMs).catch((error: unknown) => {
    throw writeError(path, error);
  });
  const heartbeat = setInterval(() => utimes(lock, new Date(), new Date()).catch(() => {}), staleMs / 10).unref();
  try {
    return await work();
  } finally {
    clearInterval(heartbeat);
    await rm(lock, { force: true }).catch(() => {});
  }
}
