// Firefox compiles WGSL with naga, which refuses some of what Dawn takes.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "@webgop/core/math/random";
import { describe, expect, onTestFinished, test } from "vitest";
import { KERNELS, solve } from "../src/webgpu/checks/problems.ts";
import { HARDWARE_TUNING, SOFTWARE_TUNING } from "../src/webgpu/device/tuning.ts";
import { shaderSources } from "../src/webgpu/kernels/sources.ts";
import { candidatesFor } from "../src/webgpu/tuning/candidates.ts";
import { cases } from "./cases.ts";

const noNaga = !process.env.CI && spawnSync("naga", ["--version"]).status !== 0;

/** naga's complaints, or "" if it takes them all. */
function validate(sources) {
  const folder = mkdtempSync(join(tmpdir(), "webgop-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const names = [...sources].map(([source, label], i) => {
    const name = `${label.replace("/", "-")}-${i}.wgsl`;
    // naga knows the subgroup operations, but not yet the directive.
    writeFileSync(join(folder, name), source.replace("enable subgroups;", ""));
    return name;
  });
  const { status, stderr, error } = spawnSync("naga", ["--bulk-validate", ...names], { cwd: folder, encoding: "utf8" });
  return status === 0 ? "" : `${error ?? stderr} (status ${status})`;
}

/** Every alignment of both sides, in every layout and precision. */
function everyProduct(scope) {
  for (const [k, n] of [4, 5].flatMap((k) => [4, 5].map((n) => [k, n]))) {
    const a = scope.zeros(k, k);
    for (const half of [false, true]) {
      const weights = scope.pack(scope.zeros(k, n), { half });
      for (const transposeA of [false, true]) scope.matmul(a, weights, { transposeA });
      scope.convolve(a, Int32Array.of(0), 1, weights);
    }
  }
}

function everyAttention(scope) {
  for (let size = 8; size <= 64; size += 8) scope.attention(scope.zeros(1, 3 * size), Int32Array.of(0, 1), 1);
}

/** Runs the cases and the first-use check of the kernels that match. */
const casesOf = (pattern) => (scope) => {
  for (const { kernel, prepare } of cases) if (pattern.test(kernel)) prepare(scope, new Random(1))();
  for (const kernel of KERNELS) if (pattern.test(kernel)) solve(scope, kernel);
};

describe.skipIf(noNaga)("naga (needs naga-cli)", () => {
  test("refuses a shader that is wrong", () => {
    expect(validate(new Map([["fn f() -> i32 { return 1.5f; }", "wrong"]]))).toMatch(/wrong-0\.wgsl/);
  });

  test("takes every variant of every shader, under every design that the autotune may choose", () => {
    const sources = new Map();
    const collect = (tuning, work) => {
      for (const [label, source] of shaderSources({ ...tuning, half: true }, work)) sources.set(source, label);
    };
    for (const tuning of [HARDWARE_TUNING, SOFTWARE_TUNING]) {
      collect(tuning, casesOf(/^(?!matmul|convolve)/));
      collect(tuning, everyAttention);
      for (const smallestSubgroup of [4, 16, 32]) {
        const { rowTeams } = candidatesFor(tuning, false, smallestSubgroup);
        for (const rowTeam of rowTeams)
          collect({ ...tuning, rowTeam }, casesOf(/logSoftmax|layerNorm|reduceColumns|runs/));
      }
    }
    const tiles = [HARDWARE_TUNING.tile, ...candidatesFor(SOFTWARE_TUNING, true, 0).tiles];
    for (const tile of tiles) collect({ ...HARDWARE_TUNING, tile }, everyProduct);
    expect(sources.size).toBeGreaterThan(300);
    expect(validate(sources)).toBe("");
  });
});
