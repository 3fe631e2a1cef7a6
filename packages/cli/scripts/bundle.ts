// Builds dist/: the command and the library as one split bundle, with types and licences, and the precompiled bundle.
// With --quick, it leaves out types and licences, and keeps old chunks for processes that are still running.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, build } from "esbuild";
import writeFileAtomic from "write-file-atomic";
import { declarations } from "./declarations.ts";
import { licences } from "./licences.ts";
import { precompiledBundle, saveCodeCache } from "./precompile.ts";

const cli = fileURLToPath(new URL("..", import.meta.url));
const dist = join(cli, "dist");
const quick = process.argv.includes("--quick");

/** What a language pack takes from npm, it takes through its `vendor.ts`. */
const vendors = readdirSync(join(cli, "../core/src/text"))
  .map((language) => [`language-${language}`, `../core/src/text/${language}/vendor.ts`])
  .filter(([, path]) => existsSync(join(cli, path)));

const ENTRIES: Record<string, string> = {
  ...Object.fromEntries(vendors),
  main: "src/main.ts",
  workplace: "src/scoring/workplace.ts",
  proxy: "src/hub/undici.ts",
  movies: "../core/src/audio/containers/mediabunny.ts",
};
/** Built by itself, with no chunks and no `require`, for the bundlers of apps. */
const LIBRARY = "src/library.ts";

/** What CommonJS dependencies take for granted. */
const COMMONJS =
  'import{createRequire as __createRequire}from"node:module";import{fileURLToPath as __pathOf}from"node:url";' +
  "const require=__createRequire(import.meta.url),__filename=__pathOf(import.meta.url);";

const COMMON: BuildOptions = {
  absWorkingDir: cli,
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  // Line breaks stay: Node prints the whole source line of an uncaught error.
  minifySyntax: true,
  legalComments: "none",
  logLevel: "warning",
};

const [{ outputFiles, metafile }, library, precompiled] = await Promise.all([
  build({
    ...COMMON,
    entryPoints: ENTRIES,
    outdir: dist,
    // Chunks lie beside the entries, so that a path from `import.meta.url` means the same in all of them.
    chunkNames: "[name]-[hash]",
    splitting: true,
    format: "esm",
    external: ["webgpu"],
    banner: { js: COMMONJS },
    metafile: true,
    write: false,
  }),
  build({ ...COMMON, entryPoints: [LIBRARY], outdir: dist, format: "esm", write: false }),
  precompiledBundle(cli, COMMON),
]).catch(() => process.exit(1));

const files = new Map(
  [...outputFiles, ...library.outputFiles].map(({ path, contents }) => [path, Buffer.from(contents)]),
);
for (const [name, text] of precompiled) files.set(join(dist, name), Buffer.from(text));
if (!quick) {
  for (const [path, text] of declarations(cli, LIBRARY)) files.set(join(dist, "types", path), Buffer.from(text));
  const inputs = Object.keys(metafile.inputs).map((path) => join(cli, path));
  files.set(join(dist, "LICENSES.txt"), Buffer.from(licences(cli, inputs)));
}

// Entries go last, so that none ever names a chunk that is not there yet.
const entries = [...Object.keys(ENTRIES), "library"].map((name) => join(dist, `${name}.js`));
for (const [path, data] of [...files].sort(([a], [b]) => entries.indexOf(a) - entries.indexOf(b))) {
  if (existsSync(path) && data.equals(readFileSync(path))) continue;
  mkdirSync(dirname(path), { recursive: true });
  writeFileAtomic.sync(path, data, { fsync: false });
}
const cache = saveCodeCache(dist, join(cli, "..", ".."));
if (!quick) {
  for (const name of readdirSync(dist, { recursive: true, encoding: "utf8" })) {
    const path = join(dist, name);
    if (/\.(c?js|ts|data|cache)$/.test(name) && !files.has(path) && path !== cache) rmSync(path);
  }
}
