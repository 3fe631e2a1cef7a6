// `webgop score` and the scoring threads often end within a second, of which parsing and compiling would be half. So
// they are bundled apart, as one script, and V8's bytecode for it is saved after a trial run.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildOptions, build, type Plugin, transform } from "esbuild";

const ENTRIES = `
  export const score = () => import("./src/main.ts");
  export const thread = () => import("./src/scoring/thread.ts");`;

const OPENING = `(function (require, __filename, importModule) { "use strict";
  const module = {}, moduleUrl = require("node:url").pathToFileURL(__filename).href;`;

/** `import()` adopts a module that has a `then`. A script from cached code cannot import by itself. */
const external = (name: string): string =>
  `export const then = (resolve, reject) => importModule("${name}").then(resolve, reject);`;

const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;

function hashed(name: string, content: string): string {
  return `${name}-${createHash("sha256").update(content).digest("hex").slice(0, 8)}`;
}

/** Leaves out the other commands, and moves the dictionary and the G2P to `files`, where V8 need not scan them. */
function slim(files: Map<string, string>): Plugin {
  return {
    name: "slim",
    setup({ onLoad, onResolve }) {
      onLoad({ filter: /src[\\/]commands[\\/]/ }, ({ path }) =>
        basename(path) === "score.ts" ? null : { contents: "" },
      );
      onLoad({ filter: /core[\\/]build[\\/]/ }, async ({ path }) => {
        const text: string = (await import(pathToFileURL(path).href)).default;
        if (/\P{ASCII}/u.test(text)) return null;
        const name = `${hashed(basename(path, ".js"), text)}.data`;
        files.set(name, text);
        return { contents: `export default require("node:fs").readFileSync(new URL("${name}", moduleUrl), "latin1");` };
      });
      onResolve({ filter: /^webgpu$/ }, ({ path }) => ({ path, namespace: "external" }));
      // The proxy's client and the reader of movies are large, and seldom needed.
      onResolve({ filter: /\/undici\.ts$/ }, () => ({ path: "./proxy.js", namespace: "external" }));
      onResolve({ filter: /\/mediabunny\.ts$/ }, () => ({ path: "./movies.js", namespace: "external" }));
      // So are the libraries of a language pack.
      onResolve({ filter: /^\.\/vendor\.ts$/ }, ({ resolveDir }) => ({
        path: `./language-${basename(resolveDir)}.js`,
        namespace: "external",
      }));
      onLoad({ filter: /^/, namespace: "external" }, ({ path }) => ({ contents: external(path) }));
    },
  };
}

/** The files for dist/, by name. Each names only those before it. */
export async function precompiledBundle(cli: string, common: BuildOptions): Promise<Map<string, string>> {
  const textOf = async (options: BuildOptions): Promise<string> =>
    (await build({ ...common, ...options, format: "cjs", write: false })).outputFiles[0].text;
  const files = new Map<string, string>();
  const text = await textOf({
    stdin: { contents: ENTRIES, resolveDir: cli },
    // `resolve` is called only when run from source.
    define: { "import.meta.url": "moduleUrl", "import.meta.resolve": "undefined" },
    supported: { "dynamic-import": false },
    banner: { js: OPENING },
    footer: { js: "return module.exports; })" },
    plugins: [slim(files)],
  });
  // The launcher reads Latin-1, which is quickest. Once templates are lowered, only patterns hold anything but ASCII.
  const { code } = await transform(text, { supported: { "template-literal": false } });
  const ascii = code.replace(/\P{ASCII}/gu, (letter) => letter.split("").map(escaped).join(""));
  const name = hashed("scoring", ascii);
  files.set(`${name}.js`, ascii);
  files.set("launcher.cjs", await textOf({ entryPoints: ["src/launcher.ts"], define: { BUNDLE: `"${name}"` } }));
  return files.set("thread.cjs", 'require("./launcher.cjs").entries.thread();\n');
}

/** V8 compiles a function when it is first called, so the cache is taken at the end of a real run. */
const TRIAL = `
  const { cacheFile, entries, script } = require(process.argv[1]);
  const fs = require("node:fs");
  process.on("exit", () => {
    fs.writeFileSync(cacheFile + process.pid, script.createCachedData());
    fs.renameSync(cacheFile + process.pid, cacheFile);
    fs.writeSync(1, "\\n" + cacheFile);
  });
  entries.score();`;

/** Gives the cache's path. A trial that fails, for want of a model say, still caches what it got to. */
export function saveCodeCache(dist: string, root: string): string {
  const words = ["score", "samples/weather.wav", "--text-file", "samples/weather.txt"];
  // V8 refuses code that was cached under other flags.
  const env = { ...process.env, NODE_OPTIONS: "" };
  const args = ["--eval", TRIAL, join(dist, "launcher.cjs"), ...words];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { cwd: root, env, encoding: "utf8" });
  if (status !== 0) console.warn(`The trial of "webgop score" failed, so it will start more slowly.\n${stderr}`);
  return stdout.slice(stdout.lastIndexOf("\n") + 1);
}
