/** Kernels that move values about, with one thread for each element or vec4 of the result. */
import type { SparseRows } from "@webgop/core/compute/backend";
import { offsetsOf } from "@webgop/core/math/matrix";
import { checkShape, checkSlice, checkSparse, checkSplice, concatShape } from "../../shapes.ts";
import { type Arena, type GpuTensor, viewAs } from "../device/arena.ts";
import { MEMORY_WORK } from "../device/shader.ts";
import { mapElements } from "./elementwise.ts";

/** Rows whose length is a multiple of 4 are read and written as vec4. */
export function elementOf(x: GpuTensor): { type: string; width: number } {
  return x.cols % 4 === 0 ? { type: "vec4f", width: x.cols / 4 } : { type: "f32", width: x.cols };
}

export function longestRun(offsets: Int32Array): number {
  let longest = 0;
  for (let i = 1; i < offsets.length; i++) longest = Math.max(longest, offsets[i] - offsets[i - 1]);
  return longest;
}

/** y[r] = x[r, columns[r]], or 0 where there is no such column. */
export function pick(arena: Arena, x: GpuTensor, columns: GpuTensor): GpuTensor {
  checkShape("pick", "columns", columns, x.rows, 1);
  return mapElements(arena, x.rows, 1, {
    name: "pick",
    inputs: { x, columns },
    integers: { cols: x.cols },
    body: /* wgsl */ `
      let column = i32(columns[item]);
      var value = 0.0;
      if (column >= 0 && column < p.cols) { value = x[item * p.cols + column]; }
      y[item] = value;`,
  });
}

/** Seen as rows.length × cols, y[i, c] = x[rows[i], c], or 0 for row -1. */
export function splice(arena: Arena, x: GpuTensor, rows: Int32Array, taps: number): GpuTensor {
  const y = arena.allocate(checkSplice(x, rows, taps), taps * x.cols);
  const { type, width } = elementOf(x);
  arena.device.launch({
    name: `splice-${type}`,
    inputs: { x: viewAs(type, x), rows: arena.device.argument(rows) },
    outputs: { y: viewAs(type, y) },
    integers: { width },
    items: rows.length * width,
    work: 8 * MEMORY_WORK,
    body: /* wgsl */ `
      let tap = item / p.width;
      let row = rows[tap];
      y[item] = select(x[item + (max(row, 0) - tap) * p.width], ${type}(), row < 0);`,
  });
  return y;
}

/** y[r, c] = Σ weights[e] · x[indices[e], c] over row r's entries, in blocks of 64 so that long rows keep their digits. */
export function sparseMatmul(arena: Arena, matrix: SparseRows, x: GpuTensor): GpuTensor {
  const { device } = arena;
  const y = arena.allocate(checkSparse(matrix, x), x.cols);
  const { type, width } = elementOf(x);
  const inputs = {
    x: viewAs(type, x),
    offsets: device.argument(matrix.offsets),
    indices: device.argument(matrix.indices),
    weights: device.argument(matrix.weights),
  };
  const longest = Math.max(1, longestRun(matrix.offsets));
  for (let skip = 0; skip < longest; skip += device.tuning.threadWork) {
    const count = Math.min(longest - skip, device.tuning.threadWork);
    device.launch({
      name: `sparseMatmul-${type}`,
      inputs,
      outputs: { y: viewAs(type, y) },
      integers: { width, skip, count },
      items: y.rows * width,
      work: count * MEMORY_WORK,
      steps: count,
      body: /* wgsl */ `
        let row = item / p.width;
        let column = item - row * p.width;
        let start = offsets[row] + p.skip;
        let end = min(offsets[row + 1], start + p.count);
        var sum = ${type}();
        if (p.skip > 0) { sum = y[item]; }
        for (var block = start; block < end; block += 64) {
          var part = ${type}();
          for (var e = block; e < min(block + 64, end); e++) { part += weights[e] * x[indices[e] * p.width + column]; }
          sum += part;
        }
        y[item] = sum;`,
    });
  }
  return y;
}

/** `width` columns of `x`, starting at `from`. */
interface Columns {
  x: GpuTensor;
  from: number;
  width: number;
}

/** Copies one or two runs of columns, side by side, into `y` from `toColumn` on. */
function copyColumns(arena: Arena, [first, second]: Columns[], y: GpuTensor, toColumn: number): void {
  const width = first.width + (second?.width ?? 0);
  const other = second ?? first;
  arena.device.launch({
    name: "copyColumns",
    inputs: { a: first.x, b: other.x },
    outputs: { y },
    integers: {
      ...{ width, toColumn, yCols: y.cols, aWidth: first.width },
      ...{ aFrom: first.from, aCols: first.x.cols, bFrom: other.from, bCols: other.x.cols },
    },
    items: y.rows * width,
    work: 2 * MEMORY_WORK,
    body: /* wgsl */ `
      let row = item / p.width;
      let column = item - row * p.width;
      let at = row * p.yCols + p.toColumn + column;
      if (column < p.aWidth) {
        y[at] = a[row * p.aCols + p.aFrom + column];
      } else {
        y[at] = b[row * p.bCols + p.bFrom + column - p.aWidth];
      }`,
  });
}

export function concatColumns(arena: Arena, parts: GpuTensor[]): GpuTensor {
  const { rows, cols } = concatShape(parts);
  const y = arena.allocate(rows, cols);
  const edges = offsetsOf(parts.map((part) => part.cols));
  const whole = parts.map((x) => ({ x, from: 0, width: x.cols }));
  for (let i = 0; i < parts.length; i += 2) copyColumns(arena, whole.slice(i, i + 2), y, edges[i]);
  return y;
}

export function sliceColumns(arena: Arena, x: GpuTensor, start: number, end: number): GpuTensor {
  checkSlice(x, start, end);
  const y = arena.allocate(x.rows, end - start);
  copyColumns(arena, [{ x, from: start, width: y.cols }], y, 0);
  return y;
}
