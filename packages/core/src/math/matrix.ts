/** A row-major matrix in host memory. */
export interface Matrix {
  rows: number;
  cols: number;
  data: Float32Array;
}

export function zeroMatrix(rows: number, cols: number): Matrix {
  return { rows, cols, data: new Float32Array(rows * cols) };
}

/** A view of rows `start .. end - 1`. */
export function sliceRows({ cols, data }: Matrix, start: number, end: number): Matrix {
  return { rows: end - start, cols, data: data.subarray(start * cols, end * cols) };
}

/** Run i of the result has length `lengths[i]`. */
export function offsetsOf(lengths: ArrayLike<number>): Int32Array {
  const offsets = new Int32Array(lengths.length + 1);
  for (let i = 0; i < lengths.length; i++) offsets[i + 1] = offsets[i] + lengths[i];
  return offsets;
}

/** A ragged batch: the matrices one under another, and each one's first row. */
export function stackRows(parts: Matrix[]): Matrix & { offsets: Int32Array } {
  const offsets = offsetsOf(parts.map((part) => part.rows));
  const stacked = zeroMatrix(offsets[parts.length], parts[0]?.cols ?? 0);
  for (const [i, part] of parts.entries()) stacked.data.set(part.data, offsets[i] * stacked.cols);
  return { ...stacked, offsets };
}
