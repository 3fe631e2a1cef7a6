import { findMismatch } from "@webgop/kernels/test/case";
import { oracle } from "@webgop/kernels/test/oracle";
import type { Benchmark } from "./benchmark.ts";

/** Describes the first wrong value of an answer, if there is one. */
export type Check = (answer: Float32Array[]) => string | undefined;

/** Judges every value against the float64 oracle that the kernels' tests use. */
export async function checkerOf(benchmark: Benchmark, rows: number): Promise<Check> {
  const { period = rows, tolerance } = benchmark;
  const computed = Math.min(rows, period);
  const scope = oracle.scope();
  const blocks = await scope.read(...benchmark.prepare(scope, computed)());
  return (answer) => {
    if (answer.length !== blocks.length) return `${answer.length} outputs, not ${blocks.length}`;
    for (const [i, block] of blocks.entries()) {
      const expected = new Float32Array((block.length * rows) / computed);
      for (let at = 0; at < expected.length; at += block.length)
        expected.set(block.subarray(0, expected.length - at), at);
      const mismatch = findMismatch(answer[i], expected, Array.isArray(tolerance) ? tolerance[i] : tolerance);
      if (mismatch) return mismatch;
    }
    return undefined;
  };
}
