// Builds dist/: the command, the library and the scoring thread as one split bundle, with types and licences.
// With --quick, it leaves out types and licences, and keeps old chunks for processes that are still running.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import writeFileAtomic from "write-file-atomic";
import { declarations } from "./declarations.ts";
import { licences } from "./licences.ts";

const cli = fileURLToPath(new URL("..", import.meta.url));
const dist = join(cli, "dist");
const quick = process.argv.includes("--quick");

const ENTRIES = { main: "src/main.ts", library: "src/library.ts", thread: "src/scoring/thread.ts" };

/** What CommonJS dependencies take for granted. */
const COMMONJS =
  'import{createRequire as __createRequire}from"node:module";import{fileURLToPath as __pathOf}from"node:url";' +
  "const require=__createRequire(import.meta.url),__filename=__pathOf(import.meta.url);";

const { outputFiles, metafile } = await build({
  absWorkingDir: cli,
  entryPoints: ENTRIES,
  outdir: dist,
  // Chunks lie beside the entries, so that a path from `import.meta.url` means the same in all of them.
  chunkNames: "[name]-[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: ["webgpu"],
  // Line breaks stay: Node prints the whole source line of an uncaught error.
  minifySyntax: true,
  legalComments: "none",
  banner: { js: COMMONJS },
  metafile: true,
  write: false,
  logLevel: "warning",
}).catch(() => process.exit(1));

const files = new Map(outputFiles.map(({ path, contents }) => [path, Buffer.from(contents)]));
if (!quick) {
  for (const [path, text] of declarations(cli, ENTRIES.library))
    files.set(join(dist, "types", path), Buffer.from(text));
  const inputs = Object.keys(metafile.inputs).map((path) => join(cli, path));
  files.set(join(dist, "LICENSES.txt"), Buffer.from(licences(cli, inputs)));
}

// Entries go last, so that none ever names a chunk that is not there yet.
const entries = Object.keys(ENTRIES).map((name) => join(dist, `${name}.js`));
for (const [path, data] of [...files].sort(([a], [b]) => entries.indexOf(a) - entries.indexOf(b))) {
  if (existsSync(path) && data.equals(readFileSync(path))) continue;
  mkdirSync(dirname(path), { recursive: true });
  writeFileAtomic.sync(path, data, { fsync: false });
}
if (!quick) {
  for (const name of readdirSync(dist, { recursive: true, encoding: "utf8" })) {
    if (/\.[jt]s$/.test(name) && !files.has(join(dist, name))) rmSync(join(dist, name));
  }
}
