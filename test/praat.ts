import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decodeWav } from "../packages/core/src/audio/wav.ts";
import { wav } from "../packages/core/test/audio/wav-builder.ts";

/** For `describe.skipIf`. In CI nothing skips. */
export const noPraat = !process.env.CI && spawnSync("praat", ["--version"]).error !== undefined;

/** Runs a script with the samples as the selected object `sound`. Gives the numbers it prints, and the sound it selects. */
export function praat(samples, script) {
  const dir = mkdtempSync(join(tmpdir(), "webgop-praat-"));
  try {
    writeFileSync(join(dir, "in.wav"), wav([samples], { tag: 3, bits: 32 }));
    writeFileSync(
      join(dir, "run.praat"),
      `sound = Read from file: "in.wav"\n${script}\nnowarn Save as WAV file: "out.wav"\n`,
    );
    const printed = execFileSync("praat", ["--no-pref-files", "--run", join(dir, "run.praat")], { encoding: "utf8" });
    const numbers = printed.split(/\s+/).filter(Boolean).map(Number);
    return { numbers, samples: decodeWav(readFileSync(join(dir, "out.wav")), "out.wav").samples };
  } finally {
    rmSync(dir, { recursive: true });
  }
}
