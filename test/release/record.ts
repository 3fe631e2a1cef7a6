// Writes stored/ with a built checkout of the release: npx tsx test/release/record.ts CHECKOUT [PART...]
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { recordModels } from "./record-models.ts";
import { recordPage } from "./record-page.ts";
import { recordRuns } from "./record-runs.ts";
import { recordSurface } from "./record-surface.ts";

const PARTS = { models: recordModels, runs: recordRuns, surface: recordSurface, page: recordPage };

const [checkout, ...wanted] = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "webgop-release-"));
const bin = resolve(checkout, "packages/cli/bin/webgop.js");

function release(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], { encoding: "utf8" });
  if (status !== 0) throw new Error(`webgop ${args.join(" ")}\n${stderr}`);
  return stdout;
}

try {
  const at = (...parts) => join(scratch, ...parts);
  for (const part of wanted.length > 0 ? wanted : Object.keys(PARTS)) await PARTS[part]({ checkout, bin, release, at });
} finally {
  rmSync(scratch, { recursive: true });
}
