// What is on this machine, for `webgop models` and `doctor`. Nothing here uses the network.

import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { ENCODER_FILE, type EncoderSpec } from "@webgop/core/acoustic/whisper/encoder";
import { WebgopError } from "@webgop/core/errors";
import { removeFile, writeError } from "../io/files.ts";
import { withLock } from "../io/lock.ts";
import { cachedFile, cachedFolders, type EncoderAccess, namedFile, tidyCache } from "./cache.ts";
import { findEncoder } from "./obtain.ts";
import { partLength, partOf } from "./part-file.ts";

export interface EncoderState {
  state: "ready" | "missing" | "partial" | "damaged";
  /** Where it is, or would go. */
  path: string;
  /** Of an unfinished download. */
  downloadedBytes?: number;
  fault?: string;
}

/** Reads and checks the file, so "ready" means that it will load. */
export async function stateOf(spec: EncoderSpec, access: EncoderAccess): Promise<EncoderState> {
  const path = namedFile(access) ?? cachedFile(spec);
  try {
    const found = await findEncoder(spec, access);
    if ("path" in found) return { state: "ready", path: found.path };
    if (found.fault) return { state: "damaged", path, fault: found.fault };
  } catch (error) {
    if (!(error instanceof WebgopError)) throw error;
    return { state: existsSync(path) ? "damaged" : "missing", path, fault: error.message };
  }
  const downloadedBytes = partLength(path, spec);
  return downloadedBytes > 0 ? { state: "partial", path, downloadedBytes } : { state: "missing", path };
}

function bytesAt(path: string): number {
  return [path, partOf(path)].reduce((sum, file) => sum + (statSync(file, { throwIfNoEntry: false })?.size ?? 0), 0);
}

/** Every encoder that WebGOP has downloaded, in whole or in part. */
export function cachedEncoders(): { repository: string; path: string; bytes: number }[] {
  return cachedFolders()
    .map(({ repository, folder }) => ({ repository, path: join(folder, ENCODER_FILE) }))
    .map((entry) => ({ ...entry, bytes: bytesAt(entry.path) }))
    .filter(({ bytes }) => bytes > 0);
}

/** Deletes one of the cache's own files, after any download of it has ended. Gives the bytes freed. */
export async function removeCached(path: string, onWait: () => void): Promise<number> {
  if (!existsSync(dirname(path))) return 0;
  async function remove(): Promise<number> {
    const bytes = bytesAt(path);
    await Promise.all([path, partOf(path)].map(removeFile));
    return bytes;
  }
  const freed = await withLock(path, remove, onWait).catch((error: unknown) => {
    throw writeError(path, error);
  });
  await tidyCache(path);
  return freed;
}
