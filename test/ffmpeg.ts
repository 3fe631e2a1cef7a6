import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** For `describe.skipIf`. In CI nothing skips. */
export const noFfmpeg = !process.env.CI && spawnSync("ffmpeg", ["-version"]).status !== 0;

/** What one run of ffmpeg makes of `bytes`, for each output's name and options. */
export function ffmpeg(bytes, outputs, before = "") {
  const cwd = mkdtempSync(join(tmpdir(), "webgop-ffmpeg-"));
  const words = (text) => text.split(" ").filter(Boolean);
  try {
    writeFileSync(join(cwd, "input"), bytes);
    const rest = Object.entries(outputs).flatMap(([name, options]) => [...words(options), name]);
    execFileSync("ffmpeg", ["-nostdin", "-v", "error", ...words(before), "-i", "input", ...rest], { cwd });
    return Object.fromEntries(Object.keys(outputs).map((name) => [name, readFileSync(join(cwd, name))]));
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
