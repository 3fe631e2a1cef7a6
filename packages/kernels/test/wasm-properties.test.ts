import { isLogZero, LOG_ZERO, withScope } from "@webgop/core/compute/backend";
import { Random } from "@webgop/core/math/random";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { createWasmBackend } from "../src/wasm/node.ts";
import { findMismatch, randomTensor } from "./case.ts";
import { matmulCase } from "./cases.ts";
import { consecutiveJobs, packGraphs, phoneLoop, tangle, transcript } from "./graphs.ts";
import { oracle } from "./oracle.ts";
import type { Graph } from "./oracle-hmm.ts";
import { checkCase } from "./run-cases.ts";

const backend = await createWasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

/** Every path of the given length, with no dynamic programming. */
function allPaths(graph: Graph, scores: number[][]) {
  let paths = graph.initial.map((weight, state) => ({ states: [state], score: weight + scores[0][graph.pdfs[state]] }));
  for (const frame of scores.slice(1)) {
    paths = paths.flatMap(({ states, score }) =>
      graph.arcs
        .filter((arc) => arc.from === states.at(-1))
        .map(({ to, weight }) => ({ states: [...states, to], score: score + weight + frame[graph.pdfs[to]] })),
    );
  }
  return paths
    .map(({ states, score }) => ({ states, score: score + graph.final[states[states.length - 1]] }))
    .filter(({ score }) => !isLogZero(score));
}

test.each([
  ["WebAssembly", backend],
  ["the oracle", oracle],
])("%s agrees with brute force on tiny graphs", async (_, device) => {
  const PDFS = 3;
  const close = (actual: Float32Array, expected: number[]) =>
    expect(findMismatch(actual, Float32Array.from(expected), { absolute: 2e-5, relative: 0 })).toBeUndefined();
  let solvable = 0;
  for (let seed = 0; seed < 300; seed++) {
    const random = new Random(seed);
    const graph = seed % 10 ? tangle(random, 1 + random.integer(6), PDFS, 3) : tangle(random, 5, PDFS, 11);
    const frames = 1 + random.integer(5);
    const scores = Array.from({ length: frames }, () => Array.from({ length: PDFS }, () => random.uniform(-5, 1)));
    const paths = allPaths(graph, scores);
    solvable += Number(paths.length > 0);
    const best = paths.reduce((peak, path) => Math.max(peak, path.score), LOG_ZERO);
    const mass = paths.reduce((sum, path) => sum + Math.exp(path.score), 0);
    const posteriors = Array(frames * PDFS).fill(0);
    for (const { states, score } of paths) {
      for (const [t, state] of states.entries()) posteriors[t * PDFS + graph.pdfs[state]] += Math.exp(score) / mass;
    }

    const scope = device.scope();
    const x = scope.upload(Float32Array.from(scores.flat()), frames, PDFS);
    const inputs = [x, scope.uploadGraphs(packGraphs([graph])), consecutiveJobs([frames], 1)] as const;
    const alignment = scope.viterbi(...inputs);
    const sums = scope.forwardBackward(...inputs);
    const [states, occupancies] = await scope.read(alignment.states, sums.occupancies);
    for (const total of await scope.read(alignment.totals, scope.forward(...inputs, "max"))) close(total, [best]);
    for (const total of await scope.read(sums.totals, scope.forward(...inputs, "sum"))) close(total, [Math.log(mass)]);
    close(occupancies, posteriors);
    const winners = paths.filter((path) => path.score > best - 1e-5).map((path) => path.states);
    expect(paths.length ? winners : [Array(frames).fill(-1)]).toContainEqual([...states]);
    scope.release();
  }
  expect(solvable).toBeGreaterThan(150);
});

test("matmul is right at any size, in any form", async () => {
  const size = fc.integer({ min: 0, max: 70 });
  const form = fc.oneof(
    fc.record({ packed: fc.constant(true), transposeA: fc.boolean(), fused: fc.boolean() }),
    fc.record({
      transposeA: fc.boolean(),
      transposeB: fc.boolean(),
      fused: fc.boolean(),
      batches: fc.constantFrom(1, 2),
    }),
  );
  const property = fc.asyncProperty(size, size, size, form, (m, k, n, f) => checkCase(backend, matmulCase(m, k, n, f)));
  await fc.assert(property, { seed: 1, numRuns: 150 });
});

test("an utterance gives the same bits wherever it lies in a batch, even among NaNs", async () => {
  const FRAMES = 37;
  const run = (before: number, after: number) =>
    withScope(backend, async (scope) => {
      const random = new Random(1);
      const weights = scope.pack(randomTensor(scope, 401, 91, () => random.normal() / 20));
      const graphs = scope.uploadGraphs(packGraphs([phoneLoop(random, 10), transcript(random, 25, 30)]));
      const x = randomTensor(scope, before + FRAMES + after, 401, (row) =>
        row >= before && row < before + FRAMES ? random.normal() : NaN,
      );
      const offsets = Int32Array.from({ length: 31 }, (_, run) => 3 * run);
      const scores = scope.logSoftmax(
        scope.reduceColumns(scope.matmul(scope.layerNorm(x), weights), offsets, "logsumexp"),
      );
      const jobs = consecutiveJobs([before, FRAMES, after], 2);
      const outputs = [
        scores,
        scope.viterbi(scores, graphs, jobs).states,
        scope.forwardBackward(scores, graphs, jobs).occupancies,
      ];
      const values = await scope.read(...outputs);
      return outputs.map(({ cols }, i) => values[i].slice(before * cols, (before + FRAMES) * cols));
    });
  const alone = await run(0, 0);
  expect(alone.every((values) => values.every(Number.isFinite))).toBe(true);
  expect(alone[1]).not.toContain(-1);
  for (const [before, after] of [
    [1, 0],
    [2, 5],
    [63, 1],
    [150, 90],
  ])
    expect(await run(before, after)).toEqual(alone);
});

test("exp saturates rather than wraps, and gives no denormal", async () => {
  const inputs = Float32Array.of(0, 89, 1e9, Infinity, -87.5, -100, -Infinity, NaN);
  const [values] = await withScope(backend, (scope) => scope.read(scope.exp(scope.upload(inputs, 1, 8))));
  expect([...values]).toEqual([1, Infinity, Infinity, Infinity, 0, 0, 0, NaN]);
});
