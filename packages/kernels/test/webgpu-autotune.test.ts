import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { findDawnAdapter } from "../src/webgpu/dawn.ts";
import { HARDWARE_TUNING, SOFTWARE_TUNING } from "../src/webgpu/device/tuning.ts";
import { autotune } from "../src/webgpu/tuning/autotune.ts";
import { candidatesFor } from "../src/webgpu/tuning/candidates.ts";
import { race } from "../src/webgpu/tuning/race.ts";
import { MATMUL_TRIAL, ROW_TRIAL } from "../src/webgpu/tuning/trials.ts";
import { oracle } from "./oracle.ts";
import { noAdapter } from "./webgpu-adapter.ts";

describe("a race, on a clock of the test's own", () => {
  /** Each design compiles in 100 ms, and takes `cost` ms for a unit of work. */
  async function run(designs, deadline = 10_000) {
    let clock = 0;
    const compiled = [];
    const entrants = designs.map(({ cost, answer = 1, breaks }, index) => ({
      async answer() {
        clock += 100;
        compiled.push(index);
        if (breaks === "compiling") throw new Error("no");
        return [Float32Array.of(answer)];
      },
      async run(size) {
        if (breaks === "running") throw new Error("no");
        clock += cost * size;
      },
    }));
    const isRight = ([[value]]) => Math.abs(value - 1) < 1e-4;
    return { winner: await race({ entrants, isRight, now: () => clock, deadline }), compiled, clock };
  }

  test("goes to the fastest whose answer is exactly the default's", async () => {
    const { winner } = await run([
      { cost: 1 },
      { cost: 0.1, answer: 1 + 2 ** -23 },
      { cost: 0.1, answer: NaN },
      { cost: 0.1, breaks: "compiling" },
      { cost: 0.1, breaks: "running" },
      { cost: 0.5 },
      { cost: 0.7 },
    ]);
    expect(winner).toEqual({ index: 5, unitsPerMillisecond: expect.closeTo(1.95, 1) });
  });

  test("stays with the default for a gain that may be noise", async () => {
    expect((await run([{ cost: 1 }, { cost: 0.99 }])).winner.index).toBe(0);
  });

  test.each([{ answer: 2 }, { breaks: "compiling" }])("has no winner if the default has %o", async (fault) => {
    await expect(run([{ cost: 1, ...fault }, { cost: 1 }])).rejects.toThrow(/wrong|^no$/);
  });

  test("starts no design after the deadline", async () => {
    const designs = [20, 10, 5, 1].map((cost) => ({ cost }));
    expect(await run(designs, 200)).toEqual({
      winner: expect.objectContaining({ index: 1 }),
      compiled: [0, 1],
      clock: 260,
    });
  });
});

test.each([MATMUL_TRIAL, ROW_TRIAL])("a trial accepts the oracle's answer, and no other (%#)", async (trial) => {
  const scope = oracle.scope();
  const answer = await scope.read(...trial.solve(scope));
  expect(trial.isRight(answer)).toBe(true);
  for (const [index, values] of answer.entries()) {
    expect(trial.isRight(answer.with(index, values.with(-1, values.at(-1) + 1e-3)))).toBe(false);
  }
});

test.each([
  [0, []],
  [4, [4]],
  [16, [16, 8]],
  [128, [32, 16]],
])("with subgroups of at least %i, the teams within one are %j", (smallest, lanes) => {
  const { rowTeams } = candidatesFor(HARDWARE_TUNING, false, smallest);
  expect(rowTeams.filter(({ subgroups }) => subgroups).map((team) => team.lanes)).toEqual(lanes);
});

describe.skipIf(noAdapter)("the autotune on a device (needs an adapter)", () => {
  const folder = mkdtempSync(join(tmpdir(), "webgop-test-"));
  const tile = { threadsX: 4, threadsY: 1, rows: 4, cols: 4, depth: 0 };
  const { rowTeam } = SOFTWARE_TUNING;
  let request: object;
  beforeAll(async () => {
    const { adapter, onWait, store } = await findDawnAdapter("any");
    const [tuning, candidates] = [
      { ...SOFTWARE_TUNING, tile },
      { tiles: [tile], rowTeams: [rowTeam] },
    ];
    request = { gpu: await adapter.requestDevice(), onWait, store, identity: "a GPU", tuning, candidates, seconds: 0 };
  });
  afterEach(() => vi.unstubAllEnvs());
  afterAll(() => {
    request?.gpu.destroy();
    rmSync(folder, { recursive: true });
  });
  const sourceOf = async (changes) => (await autotune({ ...request, ...changes })).source;

  test("leaves out a design that does not compile, with no harm to the next", async () => {
    const tooDeep = { ...tile, depth: 4096 };
    const candidates = { tiles: [tile, tooDeep], rowTeams: [rowTeam, { lanes: 4, subgroups: true }] };
    const compile = vi.spyOn(request.gpu, "createComputePipeline");
    // A clock that moves only when read never runs out, and makes every run long enough.
    let clock = 0;
    const now = vi.spyOn(performance, "now").mockImplementation(() => (clock += 20));
    const tuned = await autotune({ ...request, candidates, store: undefined, seconds: 1000 }).finally(() =>
      now.mockRestore(),
    );
    expect(tuned).toMatchObject({ source: "measured", choice: { tile, rowTeam } });
    expect(compile.mock.calls.filter(([{ label }]) => label.startsWith("matmul"))).toHaveLength(2);
  });

  test("remembers its choice for one adapter and one generation of shaders", async () => {
    vi.stubEnv("WEBGOP_CACHE_DIR", join(folder, "new"));
    const measured = await autotune(request);
    expect(measured.source).toBe("measured");
    expect(await autotune(request)).toEqual({ ...measured, source: "remembered" });
    expect(await sourceOf({ fresh: true })).toBe("measured");
    expect(await sourceOf({ identity: "another GPU" })).toBe("measured");
    expect(await sourceOf({ candidates: { tiles: [tile, SOFTWARE_TUNING.tile], rowTeams: [rowTeam] } })).toBe(
      "measured",
    );
    expect(await sourceOf({})).toBe("remembered");
  });

  test("replaces a damaged record", async () => {
    vi.stubEnv("WEBGOP_CACHE_DIR", join(folder, "damaged"));
    await autotune(request);
    const records = join(folder, "damaged/autotune");
    const path = join(records, readdirSync(records)[0]);
    const text = readFileSync(path, "utf8");
    const changes = [{ version: 2 }, { tile: 1 }, { rowTeam: "length" }, { matmulWork: 0 }];
    for (const damaged of [
      text.slice(0, 30),
      "null",
      ...changes.map((change) => JSON.stringify({ ...JSON.parse(text), ...change })),
    ]) {
      writeFileSync(path, damaged);
      expect(await sourceOf({}), damaged).toBe("measured");
    }
    expect(await sourceOf({})).toBe("remembered");
  });

  test("goes on when it cannot write", async () => {
    writeFileSync(join(folder, "file"), "");
    vi.stubEnv("WEBGOP_CACHE_DIR", join(folder, "file"));
    expect(await sourceOf({})).toBe("measured");
  });
});
