/** The autotune's choices in the user's cache folder. Each has a file, so that no process overwrites another's. */
import { createHash } from "node:crypto";
import { mkdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { ChoiceStore } from "../device/adapter.ts";

/** Loaded late, since the import throws for a user with no home folder, as in some containers. */
async function usualCache(): Promise<string> {
  const { default: envPaths } = await import("env-paths");
  return envPaths("webgop", { suffix: "" }).cache;
}

async function pathOf(key: string): Promise<string> {
  const folder = process.env.WEBGOP_CACHE_DIR || (await usualCache());
  return join(folder, "autotune", `${createHash("sha256").update(key).digest("hex").slice(0, 16)}.json`);
}

export const store: ChoiceStore = {
  get: async (key) => JSON.parse(await readFile(await pathOf(key), "utf8")),
  async set(key, value) {
    const path = await pathOf(key);
    const { default: writeFileAtomic } = await import("write-file-atomic");
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, `${JSON.stringify(value, null, 2)}\n`);
  },
};
