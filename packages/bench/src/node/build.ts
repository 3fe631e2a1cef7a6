/** Bundles from source at every run, so that what is timed is the code as it stands, with no loader in the way. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomic } from "@webgop/cli/io/files";
import { packagePath } from "@webgop/cli/package-root";
import { build } from "esbuild";
import manifest from "../../package.json" with { type: "json" };

export const BENCH = packagePath("packages/bench");
/** As deep in the checkout as the command's own bundle, so that its code finds the models. */
export const BUILD = join(BENCH, "build");

const PEER_PACKAGES = Object.keys(manifest.dependencies).filter((name) => /onnx|tensorflow|jax|swallow/.test(name));

export const peerFile = (path: string): string => join(BENCH, "node_modules", path);

export function versions(): Record<string, string> {
  const versionIn = (path: string): string => JSON.parse(readFileSync(path, "utf8")).version;
  const peers = PEER_PACKAGES.filter((name) => !name.includes("backend"));
  return {
    webgop: versionIn(packagePath("package.json")),
    ...Object.fromEntries(peers.map((name) => [name, versionIn(peerFile(`${name}/package.json`))])),
  };
}

/** Gives the path of the script that `src/node/NAME.ts` becomes. */
export async function bundleForNode(name: string): Promise<string> {
  const outfile = join(BUILD, `${name}.js`);
  const { outputFiles } = await build({
    entryPoints: [join(BENCH, "src/node", `${name}.ts`)],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    external: ["webgpu", ...PEER_PACKAGES],
    banner: {
      js: 'import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url),__filename=import.meta.url;',
    },
    write: false,
    logLevel: "error",
  });
  await writeAtomic(outfile, outputFiles[0].contents);
  return outfile;
}
