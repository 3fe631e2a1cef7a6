/** The autotune's choices in the user's cache folder. Each has a file, so that no process overwrites another's. */
import { createHash } from "node:crypto";
import { mkdir, readFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import envPaths from "env-paths";
import writeFileAtomic from "write-file-atomic";
import type { ChoiceStore } from "./autotune.ts";

function pathOf(key: string): string {
  const folder = process.env.WEBGOP_CACHE_DIR || envPaths("webgop", { suffix: "" }).cache;
  return join(folder, "autotune", `${createHash("sha256").update(key).digest("hex").slice(0, 16)}.json`);
}

export const store: ChoiceStore = {
  get: async (key) => JSON.parse(await readFile(pathOf(key), "utf8")),
  async set(key, value) {
    const path = pathOf(key);
    await mkdir(dirname(path), { recursive: true });
    await writeFileAtomic(path, `${JSON.stringify(value, null, 2)}\n`);
  },
};
