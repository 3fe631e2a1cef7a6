import { existsSync, mkdirSync, realpathSync, rmdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { writeError } from "./files.ts";
import { noteOutputs } from "./inputs.ts";

/** How to let go of each claim, by its lock. */
const claims = new Map<string, () => void>();

/** The end of the process does this too, unless a signal ends it. */
export function releaseClaims(): void {
  for (const release of [...claims.values()].reverse()) release();
  claims.clear();
}

/** Standard output, a device or a pipe: written to as it is, by any number of processes. */
export function isStream(path: string): boolean {
  if (path === "-" || /^\/(dev\/(fd\/|std(out|err)$)|proc\/)/.test(path)) return true;
  return existsSync(path) && !statSync(path).isFile();
}

function removeEmptyFolders(innermost: string, outermost: string): void {
  try {
    for (let folder = innermost; folder.length >= outermost.length; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // It holds something.
  }
}

/**
 * Makes this process the only writer of `path` until it ends, or refuses: when another is writing it, or when it is
 * one of the command's inputs. `name` is what the user knows it by.
 */
export async function claimFile(flag: string, path: string | undefined, name = path): Promise<void> {
  if (path === "") throw new WebgopError("usage", `${flag} is empty. Name a file.`);
  if (path === undefined || isStream(path)) return;
  noteOutputs(flag, [path]);
  try {
    const folder = dirname(resolve(path));
    const made = mkdirSync(folder, { recursive: true });
    const real = existsSync(path) ? realpathSync(path) : join(realpathSync(folder), basename(path));
    const lock = `${real}.webgop-lock`;
    if (claims.has(lock)) {
      throw new WebgopError("usage", `${flag} would replace ${name}, which is named as two outputs. Name another.`);
    }
    const { acquire } = await import("./lock.ts");
    const release = await acquire(lock, {
      onHeld(holder) {
        const cure = `Wait for it to end, or give each run its own ${flag}.`;
        throw new WebgopError("usage", `${name} is being written by another run (${holder}). ${cure}`);
      },
    });
    if (claims.size === 0) process.once("exit", releaseClaims);
    claims.set(lock, () => {
      release();
      if (made) removeEmptyFolders(folder, made);
    });
  } catch (error) {
    throw writeError(name ?? path, error);
  }
}
