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

/** The terminal's settings would change the output, and Node takes longer to read extra certificates than to start. */
const UNSET = { FORCE_COLOR: undefined, NO_COLOR: undefined, COLUMNS: undefined, NODE_EXTRA_CA_CERTS: undefined };

/** Starts a program. `done` gives its status, signal, stdout and stderr. */
export function start(program, args, { input, env, cwd } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...UNSET, ...env } });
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

/** Options for `start` that run `source` first, in every thread. It is saved as `path`. */
export function preload(path, source) {
  writeFileSync(path, source);
  return { env: { NODE_OPTIONS: `--require ${JSON.stringify(path)}` } };
}

/** Options under which a trainer is killed as its first checkpoint lands. Killed from outside, it might finish first. */
export const killedAtCheckpoint = (folder) =>
  preload(
    join(folder, "kill.cjs"),
    `const fs = require("node:fs");
    const { rename } = fs;
    fs.rename = (from, to, done) =>
      rename(from, to, (error) => (to.endsWith("checkpoint.webgop") ? process.kill(process.pid, "SIGKILL") : done(error)));`,
  );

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
