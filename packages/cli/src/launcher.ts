// Runs the bundle of scripts/precompile.ts. It is CommonJS once built, since starting Node's ES module loader is slow.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

/** The bundle's name, which holds a hash of its text: V8 itself checks only that cached code is of an equal length. */
declare const BUNDLE: string;

const source = join(__dirname, `${BUNDLE}.js`);
export const cacheFile = join(__dirname, `${BUNDLE}.${process.version}-${process.platform}-${process.arch}.cache`);

function readCache(): Buffer | undefined {
  try {
    return readFileSync(cacheFile);
  } catch {
    // Built by another Node. V8 then compiles the text, as it does when it refuses the cache.
    return undefined;
  }
}

export const script = new Script(readFileSync(source, "latin1"), { filename: source, cachedData: readCache() });

export const entries: Record<"score" | "thread", () => Promise<unknown>> = script.runInThisContext()(
  require,
  __filename,
  (name: string) => import(name),
);
