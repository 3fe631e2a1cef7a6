import { type Matrix, stackRows, zeroMatrix } from "../../math/matrix.ts";
import type { KaldiReader } from "./reader.ts";

function readFloats(reader: KaldiReader, count: number, type: string): Float32Array {
  const double = type.startsWith("D");
  const view = reader.take(count * (double ? 8 : 4));
  const values = new Float32Array(count);
  if (double) for (let i = 0; i < count; i++) values[i] = view.getFloat64(8 * i, true);
  else new Uint8Array(values.buffer).set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
  return values;
}

/** Numbers between brackets, one row a line. */
function readTextRows(reader: KaldiReader): Matrix[] {
  reader.atEnd();
  if (!reader.accept(0x5b)) reader.expect("[");
  const rows: Matrix[] = [];
  for (let closed = false; !closed; ) {
    reader.need(1);
    const words = reader.line();
    closed = words.at(-1) === "]";
    if (closed) words.pop();
    const data = Float32Array.from(words, (word) => reader.toFloat(word));
    if (data.length > 0) rows.push({ rows: 1, cols: data.length, data });
  }
  return rows;
}

function checkShape(reader: KaldiReader, rows: number, cols: number): void {
  if (rows < 0 || cols < 0 || (rows === 0) !== (cols === 0)) reader.fail(`it declares a ${rows} × ${cols} matrix`);
}

/**
 * CM2 and CM3 spread 16 or 8 bits evenly over the matrix's range. CM stores four 16-bit quantiles of each column,
 * then the columns, whose bytes interpolate between those quantiles at 0, 64, 192 and 255.
 */
function readCompressed(reader: KaldiReader, type: string): Matrix {
  const header = reader.take(16);
  const [low, range] = [header.getFloat32(0, true), header.getFloat32(4, true)];
  const [rows, cols] = [header.getInt32(8, true), header.getInt32(12, true)];
  checkShape(reader, rows, cols);
  const quantiles = reader.take(type === "CM" ? 8 * cols : 0);
  const codes = reader.take(rows * cols * (type === "CM2" ? 2 : 1));
  const matrix = zeroMatrix(rows, cols);
  const { data } = matrix;
  const wide = (view: DataView, i: number): number => low + (range * view.getUint16(2 * i, true)) / 65535;
  if (type !== "CM") {
    for (let i = 0; i < data.length; i++) {
      data[i] = type === "CM2" ? wide(codes, i) : low + (range * codes.getUint8(i)) / 255;
    }
    return matrix;
  }
  for (let col = 0; col < cols; col++) {
    const [least, lower, upper, most] = [0, 1, 2, 3].map((i) => wide(quantiles, 4 * col + i));
    for (let row = 0; row < rows; row++) {
      const code = codes.getUint8(col * rows + row);
      if (code <= 64) data[row * cols + col] = least + ((lower - least) * code) / 64;
      else if (code <= 192) data[row * cols + col] = lower + ((upper - lower) * (code - 64)) / 128;
      else data[row * cols + col] = upper + ((most - upper) * (code - 192)) / 63;
    }
  }
  return matrix;
}

export function readMatrix(reader: KaldiReader): Matrix {
  if (!reader.binary) {
    const rows = readTextRows(reader);
    if (rows.some((row) => row.cols !== rows[0].cols)) reader.fail("a matrix has rows of different lengths");
    const { cols, data } = stackRows(rows);
    return { rows: rows.length, cols, data };
  }
  if (reader.peek() === 4) reader.fail("it has integers where a matrix should be");
  const type = reader.expect("FM", "DM", "CM", "CM2", "CM3");
  if (type.startsWith("C")) return readCompressed(reader, type);
  const [rows, cols] = [reader.integer(), reader.integer()];
  checkShape(reader, rows, cols);
  return { rows, cols, data: readFloats(reader, rows * cols, type) };
}

export function readVector(reader: KaldiReader): Float32Array {
  if (reader.binary) {
    const type = reader.expect("FV", "DV");
    return readFloats(reader, reader.count(), type);
  }
  const rows = readTextRows(reader);
  if (rows.length > 1) reader.fail("it has a matrix where a vector should be");
  return rows[0]?.data ?? new Float32Array(0);
}

/** Kaldi stores only the lower triangle. */
export function readSymmetricMatrix(reader: KaldiReader): Matrix {
  let rows: Float32Array[];
  if (reader.binary) {
    const type = reader.expect("FP", "DP");
    const size = reader.count();
    const packed = readFloats(reader, (size * (size + 1)) / 2, type);
    rows = Array.from({ length: size }, (_, i) => packed.subarray((i * (i + 1)) / 2, ((i + 1) * (i + 2)) / 2));
  } else rows = readTextRows(reader).map(({ data }) => data);
  if (rows.some((row, i) => row.length !== i + 1)) reader.fail("a symmetric matrix is not written as a triangle");
  const matrix = zeroMatrix(rows.length, rows.length);
  for (const [i, row] of rows.entries()) {
    matrix.data.set(row, i * rows.length);
    for (let j = 0; j < i; j++) matrix.data[j * rows.length + i] = row[j];
  }
  return matrix;
}

export function readFiniteMatrix(reader: KaldiReader): Matrix {
  const matrix = readMatrix(reader);
  return matrix.data.every(Number.isFinite) ? matrix : reader.fail("it holds a value that is not finite");
}
