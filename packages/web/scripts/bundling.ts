import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { DEFAULT_MODEL } from "@webgop/core/api/scorer";
import { MODEL_FILE } from "@webgop/core/formats/model-file";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";

export const WEB = fileURLToPath(new URL("..", import.meta.url));
export const ROOT = join(WEB, "..", "..");

/** Contents by path. */
export type Files = Map<string, Buffer>;

export interface Bundle {
  files: Files;
  entry: string;
  outputs: Metafile["outputs"];
  inputs: string[];
}

export const hashOf = (data: Buffer): string => createHash("sha256").update(data).digest("hex").slice(0, 10);

/** The default is first. */
export function builtInModels(): { name: string; data: Buffer }[] {
  const fileOf = (name: string): string => join(ROOT, "models", name, MODEL_FILE);
  return readdirSync(join(ROOT, "models"))
    .filter((name) => existsSync(fileOf(name)))
    .sort((a, b) => Number(b === DEFAULT_MODEL) - Number(a === DEFAULT_MODEL))
    .map((name) => ({ name, data: readFileSync(fileOf(name)) }));
}

export function exportsOf(values: Record<string, unknown>): string {
  return Object.entries(values)
    .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
    .join("\n");
}

/** Serves `generated:NAME` from `modules`. src/generated.d.ts has their types. */
export function generated(modules: Record<string, string>): Plugin {
  return {
    name: "generated",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /^generated:/ }, ({ path }) => ({ path: path.split(":")[1], namespace: "generated" }));
      onLoad({ filter: /./, namespace: "generated" }, ({ path }) => ({ contents: modules[path], resolveDir: WEB }));
    },
  };
}

/** Bundles one entry for browsers, in memory. Every file is named without a folder. */
export async function bundle(entryPoint: string, options: BuildOptions = {}): Promise<Bundle> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: WEB,
    entryPoints: [entryPoint],
    outdir: WEB,
    entryNames: "[name]-[hash]",
    chunkNames: "[name]-[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    target: ["chrome111", "firefox121", "safari16.4"],
    minify: true,
    legalComments: "none",
    logLevel: "warning",
    ...options,
    metafile: true,
    write: false,
  });
  const { outputs, inputs } = metafile;
  return {
    files: new Map(outputFiles.map(({ path, contents }) => [relative(WEB, path), Buffer.from(contents)])),
    entry: Object.keys(outputs).find((name) => outputs[name].entryPoint === entryPoint) as string,
    outputs,
    // A file that its package leaves out for browsers is listed, with this prefix, but not bundled.
    inputs: Object.keys(inputs).flatMap((path) => (path.startsWith("(disabled):") ? [] : join(WEB, path))),
  };
}
