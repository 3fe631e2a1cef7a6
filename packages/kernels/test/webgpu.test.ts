import { type Backend, withScope } from "@webgop/core/compute/backend";
import { Random } from "@webgop/core/math/random";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { HARDWARE_TUNING, SOFTWARE_TUNING } from "../src/webgpu/device/tuning.ts";
import { candidatesFor } from "../src/webgpu/tuning/candidates.ts";
import { noise, randomTensor } from "./case.ts";
import { cases } from "./cases.ts";
import { consecutiveJobs, exactLog, packGraphs, tangle, transcript } from "./graphs.ts";
import { checkCase, runCases } from "./run-cases.ts";
import { adapterHas, noAdapter, openGpu } from "./webgpu-adapter.ts";

/** The cases' traps are uploads, whose buffers results never reuse. So freeing one also leaves its NaNs among results. */
async function openWithTraps(tuning) {
  const backend = await openGpu(tuning);
  const scope = () => {
    const real = backend.scope();
    return { ...real, free: (...tensors) => real.free(...tensors.map((x) => real.add(x, x)), ...tensors) };
  };
  return { ...backend, scope };
}

// With less workgroup memory, the cases' graphs fall on both sides of its limit.
const HARDWARE = { ...HARDWARE_TUNING, workgroupStates: 260 };

const CUT_FINE = {
  ...HARDWARE,
  tile: { threadsX: 2, threadsY: 3, rows: 4, cols: 8, depth: 8 },
  threads: 8,
  rowTeam: { lanes: 4, subgroups: false },
  queries: 6,
  stagedKeys: 8,
  matmulWork: 2 ** 17,
  stateLanes: 4,
  dispatchWork: 2 ** 17,
  threadWork: 2 ** 9,
  submitMilliseconds: Infinity,
};

// Any adapter runs every variant of the shaders, whichever it would choose for itself.
describe.skipIf(noAdapter)("WebGPU (needs an adapter)", () => {
  runCases("shaders for hardware", () => openWithTraps(HARDWARE));
  runCases("shaders for software", () => openWithTraps(SOFTWARE_TUNING));

  describe("another tile, and work cut into many dispatches", () => {
    let backend: Backend;
    beforeAll(async () => {
      backend = await openWithTraps(CUT_FINE);
    });
    afterAll(() => backend?.dispose());
    const cut = cases.filter(
      ({ kernel, name }) =>
        /matmul|convolve|attention|forward|viterbi/i.test(kernel) && !/quantise| × (40|64),/.test(name),
    );
    for (const item of cut) test(`${item.kernel}: ${item.name}`, () => checkCase(backend, item));

    test("a row's result does not depend on the rest of the batch, to the last bit", async () => {
      const run = (frames) =>
        withScope(backend, async (scope) => {
          const random = new Random(3);
          const graphs = scope.uploadGraphs(packGraphs([transcript(random, 20, 36), transcript(random, 200, 36)]));
          const weights = scope.pack(randomTensor(scope, 79, 36, () => random.normal()));
          const jobs = consecutiveJobs(frames, 2);
          const features = randomTensor(scope, jobs.ends.at(-1), 79, () => random.normal());
          const scores = scope.logSoftmax(scope.matmul(features, weights));
          const { totals, occupancies } = scope.forwardBackward(scores, graphs, jobs);
          return scope.read(totals, occupancies, scope.reduceRows(scores, jobs, "logsumexp"));
        });
      const [alone, together] = [await run([90]), await run([90, 400, 7])];
      expect(alone[0][0]).toBeGreaterThan(-1e4);
      expect(together.map((values, i) => values.subarray(0, alone[i].length))).toEqual(alone);
    });
  });

  describe.skipIf(!adapterHas("subgroups"))("rows reduced in subgroups", () => {
    let backend: Backend;
    beforeAll(async () => {
      // No subgroup is smaller than this.
      backend = await openWithTraps({ ...HARDWARE, rowTeam: { lanes: 4, subgroups: true } });
    });
    afterAll(() => backend?.dispose());
    const rows = cases.filter(({ kernel }) => /logSoftmax|layerNorm|reduceColumns/.test(kernel));
    for (const item of rows) test(`${item.kernel}: ${item.name}`, () => checkCase(backend, item));
  });

  describe("whatever the autotune chooses, results are the same to the last bit", () => {
    async function expectAlike(designs, work) {
      const results = [];
      for (const design of designs) {
        const backend = await openGpu({ ...HARDWARE_TUNING, ...design });
        const random = new Random(5);
        const read = withScope(backend, (scope) =>
          scope.read(...work(scope, (...shape) => noise(scope, random, ...shape))),
        );
        results.push(await read.finally(() => backend.dispose()));
      }
      expect(results).toEqual(results.map(() => results[0]));
    }

    // SwiftShader takes seconds to compile each larger tile.
    test("tiles", () =>
      expectAlike(
        candidatesFor(HARDWARE_TUNING, false, 0)
          .tiles.filter(({ rows, cols }) => rows * cols <= 32)
          .map((tile) => ({ tile })),
        (scope, matrix) => [scope.matmul(matrix(131, 52), matrix(52, 140))],
      ));

    test("row teams, which may be smaller than their subgroup", () => {
      const inSubgroups = adapterHas("subgroups") ? [2, 4].map((lanes) => ({ lanes, subgroups: true })) : [];
      return expectAlike(
        [...candidatesFor(HARDWARE_TUNING, false, 0).rowTeams, ...inSubgroups].map((rowTeam) => ({ rowTeam })),
        (scope, matrix) => [scope.logSoftmax(matrix(37, 301)), scope.layerNorm(matrix(37, 396))],
      );
    });
  });

  test("graphs on both sides of the limit of workgroup memory", async () => {
    const backend = await openGpu(HARDWARE_TUNING);
    onTestFinished(() => backend.dispose());
    const widest = HARDWARE_TUNING.workgroupStates;
    await checkCase(backend, {
      tolerance: { absolute: 1e-4, relative: 0 },
      prepare(scope, random) {
        const graphs = scope.uploadGraphs(
          packGraphs([widest, widest + 1].map((states) => tangle(random, states, 9, 4))),
        );
        const scores = randomTensor(scope, 20, 9, () => exactLog(random, 8));
        return () => [scope.forward(scores, graphs, consecutiveJobs([10, 10], 2), "max")];
      },
    });
  });

  test("jobs whose trellises together exceed one binding run in turn", async () => {
    const backend = await openGpu();
    onTestFinished(() => backend.dispose());
    // Every state is a path by itself, so the best is the one that starts highest.
    const [states, frames] = [4200, 4000];
    expect(2 * states * frames).toBeGreaterThan(backend.maxElements);
    const loops = (best) => ({
      pdfs: Array(states).fill(0),
      units: Array(states).fill(0),
      initial: Array.from({ length: states }, (_, state) => (state === best ? 0 : -1)),
      final: Array(states).fill(0),
      arcs: Array.from({ length: states }, (_, state) => ({ from: state, to: state, weight: -1 })),
    });
    const scope = backend.scope();
    const graphs = scope.uploadGraphs(packGraphs([loops(17), loops(4199)]));
    const path = scope.viterbi(scope.zeros(2 * frames, 1), graphs, consecutiveJobs([frames, frames], 2));
    const [totals, visited] = await scope.read(path.totals, path.states);
    expect([...totals]).toEqual([1 - frames, 1 - frames]);
    expect(visited).toEqual(new Float32Array(2 * frames).fill(17).fill(4199, frames));
  });
});
