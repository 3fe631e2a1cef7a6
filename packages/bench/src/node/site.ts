/** Builds the page: a folder of static files that works from any path of any host. */
import { readFile } from "node:fs/promises";
import { basename, join, relative } from "node:path";
import { writeAtomic } from "@webgop/cli/io/files";
import { findModel } from "@webgop/cli/models/store";
import { build } from "esbuild";
import { licences } from "../../../cli/scripts/licences.ts";
import { BENCH, peerFile, versions } from "./build.ts";
import { SAMPLE } from "./corpus.ts";

const PEER_FILES = [
  "onnxruntime-web/dist/ort.wasm.bundle.min.mjs",
  "onnxruntime-web/dist/ort-wasm-simd-threaded.wasm",
  "onnxruntime-web/dist/ort.webgpu.bundle.min.mjs",
  "onnxruntime-web/dist/ort-wasm-simd-threaded.asyncify.wasm",
  "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-simd.wasm",
  "@tensorflow/tfjs-backend-wasm/dist/tfjs-backend-wasm-threaded-simd.wasm",
].map(peerFile);

/** Cross-origin isolation, which threads need, for the hosts that read this file. */
const HEADERS = "/*\n  Cross-Origin-Opener-Policy: same-origin\n  Cross-Origin-Embedder-Policy: require-corp\n";

export async function buildSite(folder: string): Promise<string> {
  const { outputFiles, metafile } = await build({
    absWorkingDir: BENCH,
    entryPoints: ["main", "trials", "worker"].map((name) => `src/page/${name}.ts`),
    outdir: folder,
    bundle: true,
    splitting: true,
    format: "esm",
    target: ["chrome111", "firefox121", "safari16.4"],
    // TensorFlow.js starts its threads from the text of a function, which renaming would break.
    minifyWhitespace: true,
    legalComments: "none",
    define: { VERSIONS: JSON.stringify(versions()) },
    metafile: true,
    write: false,
    logLevel: "error",
  });
  const files = new Map<string, string | Uint8Array>(
    outputFiles.map((file) => [relative(folder, file.path), file.contents]),
  );
  for (const path of PEER_FILES) files.set(join("peers", basename(path)), await readFile(path));
  for (const path of [join(BENCH, "src/page/index.html"), findModel(), SAMPLE.audio, SAMPLE.text]) {
    files.set(basename(path), await readFile(path));
  }
  const inputs = Object.keys(metafile.inputs)
    .filter((path) => !path.startsWith("("))
    .map((path) => join(BENCH, path));
  files.set("LICENSES.txt", licences(BENCH, [...inputs, ...PEER_FILES])).set("_headers", HEADERS);
  for (const [name, data] of files) await writeAtomic(join(folder, name), data);
  return folder;
}
