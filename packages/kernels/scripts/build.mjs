// Compiles assembly/ to modules in build/ that embed the WebAssembly, so that bundlers need no assets.
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = join(root, "build");

/** TypeScript tools cannot parse a decorator on a function, so the sources write `@inline` as a comment. */
async function readSource(name, base) {
  const text = await readFile(resolve(base, name), "utf8").catch(() => null);
  return text?.replace(/^\/\/ @inline\r?$/gm, "@inline") ?? null;
}

async function compile(features, entry = "assembly/kernels.ts") {
  const flags = "-O3 --noAssert --runtime stub --importMemory --noExportMemory --initialMemory 1 --maximumMemory 65536";
  let binary;
  const { error } = await asc.main(
    [entry, "--baseDir", root, "--outFile", "kernels.wasm", "--enable", features, ...flags.split(" ")],
    { stderr: process.stderr, readFile: readSource, writeFile: (_name, contents) => (binary = contents) },
  );
  if (error) throw error;
  const bytes = Buffer.from(binary);
  return JSON.stringify({ base64: bytes.toString("base64"), memoryFlagsOffset: findMemoryFlags(bytes) });
}

/** Where the memory import's limits begin. One bit there says whether it is shared, so one binary serves both ways. */
function findMemoryFlags(binary) {
  const name = Buffer.from("\x03env\x06memory\x02", "latin1");
  const offset = binary.indexOf(name) + name.length;
  if (offset < name.length || binary[offset] !== 1) throw new Error("The module does not import a bounded memory.");
  return offset;
}

async function replace(name, text) {
  const temporary = join(folder, `${name}.${process.pid}.tmp`);
  await writeFile(temporary, text);
  await rename(temporary, join(folder, name));
}

const plain = await compile("simd");
const fused = await compile("simd,relaxed-simd");
await mkdir(folder, { recursive: true });
await replace(
  "kernels.d.ts",
  "export interface Build { base64: string; memoryFlagsOffset: number }\nexport const plain: Build, fused: Build;\n",
);
await replace("kernels.js", `export const plain = ${plain};\nexport const fused = ${fused};\n`);
await replace("signal.d.ts", "export const base64: string;\n");
await replace("signal.js", `export const { base64 } = ${await compile("simd", "assembly/signal/kernels.ts")};\n`);
