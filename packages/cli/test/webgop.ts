import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));
export const BIN = join(ROOT, "packages/cli/bin/webgop.js");
export const SAMPLE = join(ROOT, "samples/weather.wav");
export const SAMPLE_TEXT = readFileSync(join(ROOT, "samples/weather.txt"), "utf8").trim();

/** Starts a program. `done` gives its status, signal, stdout and stderr. */
export function start(program, args, { input, env, cwd } = {}) {
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, COLUMNS: undefined, ...env },
  });
  child.stdin.on("error", () => {}).end(input);
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
  const done = new Promise((resolve, reject) => {
    child.on("error", reject).on("close", (status, signal) => resolve({ status, signal, ...output }));
  });
  return { child, done };
}

/** Runs the built command to its end. */
export const webgop = (args, options) => start(process.execPath, [BIN, ...args], options).done;

/** A folder that goes when the test file ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "webgop-test-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Packs the checkout as it is built, and installs it in the folder `app`. Gives the tarball's files. */
export async function installTarball(app) {
  const pack = ["pack", "--json", "--ignore-scripts", "--pack-destination", app];
  const [tarball] = JSON.parse((await start("npm", pack, { cwd: ROOT }).done).stdout);
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  // With an empty cache and no network, Dawn cannot be installed.
  const install = ["install", "--offline", "--cache", "cache", "--no-audit", `./${tarball.filename}`];
  const { status, stderr } = await start("npm", install, { cwd: app }).done;
  if (status !== 0) throw new Error(stderr);
  return tarball.files.map(({ path }) => path);
}

export const jsonLines = (text) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** The sample's first words as a WAV file. Each `variant` is a little longer, and so has a result of its own. */
export function clip(variant = 0) {
  const bytes = readFileSync(SAMPLE).subarray(0, 44 + 2 * (24_000 + 160 * variant));
  bytes.writeUInt32LE(bytes.length - 8, 4);
  bytes.writeUInt32LE(bytes.length - 44, 40);
  return bytes;
}
export const CLIP_TEXT = "The weather was very nice";

/** A manifest of `count` clips by three speakers. */
export function writeCorpus(folder, count) {
  const rows = Array.from({ length: count }, (_, index) => {
    writeFileSync(join(folder, `u${index}.wav`), clip(index % 16));
    return { id: `u${index}`, audio: `u${index}.wav`, text: CLIP_TEXT, speaker: `s${index % 3}` };
  });
  return { rows, manifest: writeManifest(join(folder, "corpus.jsonl"), rows) };
}

export function writeManifest(path, rows) {
  writeFileSync(path, rows.map((row) => `${JSON.stringify(row)}\n`).join(""));
  return path;
}
