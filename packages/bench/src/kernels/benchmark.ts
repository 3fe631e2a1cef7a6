import type { Kernels, Scope, Tensor } from "@webgop/core/compute/backend";
import type { Matrix } from "@webgop/core/math/matrix";
import { Random } from "@webgop/core/math/random";
import type { Tolerance } from "@webgop/kernels/test/case";
import type { Task } from "../peers/task.ts";
import type { KernelRow } from "../result.ts";

/** One kernel at one shape, but for the number of rows, which follows the device. */
export interface Benchmark {
  kernel: keyof Kernels;
  /** Defaults to the kernel's. */
  name?: string;
  use: string;
  /** As many as a batch holds on WebAssembly. */
  rows: number;
  /** What the rows must be a multiple of, or "fixed". */
  step?: number | "fixed";
  /** The inputs, and so the answers, repeat after this many rows: the oracle computes those, and checks every value. */
  period?: number;
  unit: KernelRow["unit"];
  tolerance: Tolerance | Tolerance[];
  /** The call changes its inputs and returns them. */
  inPlace?: boolean;
  shape(rows: number): string;
  work(rows: number): number;
  /** Uploads the inputs, and returns the call to check and to time. */
  prepare(scope: Scope, rows: number): () => Tensor[];
  task?(rows: number): Task;
}

/** A prime, so that a row in the wrong place of a tile shows. */
export const PERIOD = 31;

/** Of the TDNN's output: ten utterances of four seconds. */
export const BATCH_ROWS = 2000;
export const UTTERANCE_ROWS = 200;

export function repeating(rows: number, cols: number, period: number, draw: () => number): Matrix {
  const data = new Float32Array(rows * cols);
  const block = Math.min(rows, period) * cols;
  for (let i = 0; i < block; i++) data[i] = draw();
  for (let at = block; at < data.length; at += block) data.copyWithin(at, 0, block);
  return { rows, cols, data };
}

/** Uniform in ±`scale`. */
export function uniform(seed: number, rows: number, cols: number, period = rows, scale = 1): Matrix {
  const random = new Random(seed);
  return repeating(rows, cols, period, () => random.uniform(-scale, scale));
}
