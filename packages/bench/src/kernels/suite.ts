import { WebgopError } from "@webgop/core/errors";
import type { Setting } from "../result.ts";
import type { Benchmark } from "./benchmark.ts";
import { hmmBenchmarks } from "./hmm.ts";
import { productBenchmarks } from "./products.ts";
import { streamBenchmarks } from "./streams.ts";

export const BENCHMARKS: Benchmark[] = [...productBenchmarks, ...streamBenchmarks, ...hmmBenchmarks];

export const nameOf = ({ name, kernel }: Benchmark): string => name ?? kernel;

/** What a filter is matched against. */
export function labelOf(benchmark: Benchmark): string {
  return `${nameOf(benchmark)} ${benchmark.shape(benchmark.rows)} ${benchmark.use}`;
}

export function chooseBenchmarks(filter = ""): Benchmark[] {
  const pattern = patternOf(filter);
  const chosen = BENCHMARKS.filter((benchmark) => pattern.test(labelOf(benchmark).replaceAll("×", "x")));
  if (chosen.length > 0) return chosen;
  throw new WebgopError("usage", `No kernel benchmark matches "${filter}". Try a kernel's name, such as matmul.`);
}

/** A GPU is given larger batches than a CPU. */
const HARDWARE_BATCHES = 8;
/** What a software adapter gets through in some hundredths of a second. */
const SOFTWARE_WORK = { FLOP: 3.5e7, byte: 1e6, arc: 4e6 };
/** A whole tile, for the kernels that are made for real GPUs. */
const TILE_ROWS = 64;

/** The peers are ten times slower there, or more, so they are spared the shapes that cannot be cut down. */
export function tooLargeForSoftwarePeers({ step, unit, work, rows }: Benchmark): boolean {
  return step === "fixed" && work(rows) > SOFTWARE_WORK[unit];
}

/** The rows follow the kind of device and not its speed, so that two runs measure the same shapes. */
export function rowsFor(benchmark: Benchmark, { backend, software }: Setting, fullSize = false): number {
  const { rows, step = TILE_ROWS, unit } = benchmark;
  if (backend === "wasm" || step === "fixed" || (software && fullSize)) return rows;
  if (!software) return HARDWARE_BATCHES * rows;
  const affordable = (rows * SOFTWARE_WORK[unit]) / benchmark.work(rows);
  return Math.min(rows, step * Math.max(1, Math.floor(affordable / step)));
}

/** `filter` is a regular expression that ignores case, in which x can stand for ×. */
export function patternOf(filter = ""): RegExp {
  try {
    return new RegExp(filter.replaceAll("×", "x"), "i");
  } catch {
    throw new WebgopError("usage", `The filter "${filter}" is not a regular expression. Put \\ before ( and +.`);
  }
}
