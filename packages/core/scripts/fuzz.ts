// Mutates sample files and gives them to the readers of audio and documents. A finding is any outcome but sound or text
// or a named error, or a case past the caps on time and memory. Each is saved, and the exit code is 1.
//   npx tsx packages/core/scripts/fuzz.ts CPU_SECONDS OUT_DIR FILE...
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { decodeAudio } from "../src/audio/decode.ts";
import { WebgopError } from "../src/errors.ts";
import { decodePassage } from "../src/formats/passage.ts";
import { decodeSheets } from "../src/formats/sheets.ts";
import { Random } from "../src/math/random.ts";

const MAX_CPU_SECONDS = 2;
const MAX_GROWTH_KIB = 200 * 1024;
const MAX_AUDIO_SECONDS = 60;
const EDGES = [0, 0, 1, 0x7f, 0x80, 0xff, 0xff];

const random = new Random(Number(process.env.SEED ?? 1));
const below = (limit: number): number => random.integer(limit);
const cpuSeconds = (): number => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;

function mutated(file: Uint8Array): Uint8Array {
  let bytes = Uint8Array.from(file);
  for (let edits = 1 + below(4); edits > 0; edits--) {
    // Headers and indexes lie near the ends.
    const at = Math.max(0, [below(100), below(1000), bytes.length - below(1000), below(bytes.length)][below(4)]);
    const kind = below(10);
    if (kind === 0) bytes = bytes.slice(0, at);
    else if (kind === 1)
      bytes = Uint8Array.from(Buffer.concat([bytes.subarray(0, at), bytes.subarray(below(bytes.length))]));
    else if (kind < 5) bytes.fill(EDGES[below(EDGES.length)], at, at + 1 + below(4));
    else bytes[at] = kind < 8 ? below(256) : 0x30 + below(10);
  }
  return bytes;
}

/** Damage to an archive seldom gets past its unpacking, so most goes to one of its parts. */
function mutatedArchive(file: Uint8Array): Uint8Array {
  if (below(4) === 0) return mutated(file);
  const parts = unzipSync(file);
  const name = Object.keys(parts)[below(Object.keys(parts).length)];
  return zipSync({ ...parts, [name]: mutated(parts[name]) }, { level: 0 });
}

async function read(name: string, bytes: Uint8Array): Promise<void> {
  if (name.endsWith(".xlsx")) await decodeSheets(bytes, name, [["text"]], "bad-manifest");
  else if (/\.(docx|rtf)$/.test(name)) await decodePassage(bytes, name);
  else if (!(await decodeAudio(bytes, name, MAX_AUDIO_SECONDS)).samples.every(Number.isFinite)) throw new Error("NaN");
}

const [seconds, out, ...paths] = process.argv.slice(2);
const files = paths.map((path) => ({ name: basename(path), bytes: readFileSync(path) }));
// A reader's first use loads it.
for (const { name, bytes } of files) await read(name, bytes).catch(() => {});
const began = cpuSeconds();
let [cases, findings] = [0, 0];
for (; cpuSeconds() - began < Number(seconds); cases++) {
  const { name, bytes: file } = files[cases % files.length];
  const bytes = /\.(xlsx|docx)$/.test(name) ? mutatedArchive(file) : mutated(file);
  // A case that hangs or exhausts the heap is left here.
  writeFileSync(join(out, "last"), bytes);
  const [cpu, peak] = [cpuSeconds(), process.resourceUsage().maxRSS];
  let finding = await read(name, bytes).catch((error: unknown) =>
    error instanceof WebgopError ? undefined : String(error),
  );
  if (cpuSeconds() - cpu > MAX_CPU_SECONDS) finding = `${(cpuSeconds() - cpu).toFixed(1)} s`;
  if (process.resourceUsage().maxRSS - peak > MAX_GROWTH_KIB) finding = "too much memory";
  if (!finding) continue;
  findings++;
  writeFileSync(join(out, `${cases}-${name}`), bytes);
  console.log(`${cases}-${name}: ${finding}`);
}
console.log(`${cases} cases in ${(cpuSeconds() - began).toFixed(0)} s of CPU: ${findings} findings.`);
process.exit(findings > 0 ? 1 : 0);
