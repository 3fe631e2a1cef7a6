// Builds dist/site, the static site, and dist/library, the `webgop` package's entry for browsers.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { buildLibrary } from "./build-library.ts";
import { buildSite } from "./build-site.ts";
import { type Files, WEB } from "./bundling.ts";

/** File by file, so that a server that is running never finds one missing or half written. */
function replaceFolder(folder: string, files: Files): void {
  for (const [name, data] of files) {
    const path = join(folder, name);
    if (existsSync(path) && data.equals(readFileSync(path))) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.part`, data);
    renameSync(`${path}.part`, path);
  }
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const path = join(folder, name);
    if (!files.has(name.replaceAll(sep, "/")) && statSync(path).isFile()) rmSync(path);
  }
}

replaceFolder(join(WEB, "dist/site"), await buildSite());
replaceFolder(join(WEB, "dist/library"), await buildLibrary());
