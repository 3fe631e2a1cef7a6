import type { Matrix } from "./matrix.ts";

/** The latest rows of a matrix that grows without end. Rows keep the numbers that they have in the whole. */
export class RowWindow {
  start = 0;
  end = 0;
  private cols = 1;
  private data = new Float32Array(0);
  /** The row at which `data` begins. */
  private origin = 0;

  append({ rows, cols, data }: Matrix): void {
    if (rows === 0) return;
    this.cols = cols;
    if ((this.end + rows - this.origin) * cols > this.data.length) {
      const kept = this.rows().data;
      const needed = kept.length + rows * cols;
      if (1.25 * needed > this.data.length) this.data = new Float32Array(2 * needed);
      this.data.set(kept);
      this.origin = this.start;
    }
    this.data.set(data.subarray(0, rows * cols), (this.end - this.origin) * cols);
    this.end += rows;
  }

  /** A view, good until the next `append`. */
  rows(start = this.start, end = this.end): Matrix {
    const { cols, origin } = this;
    if (start < this.start || end > this.end) throw new RangeError(`Rows ${start} to ${end} are not at hand.`);
    return { rows: end - start, cols, data: this.data.subarray((start - origin) * cols, (end - origin) * cols) };
  }

  /** The next rows will begin at `row`. Those before it stay, unless that would leave a hole. */
  restartAt(row: number): void {
    if (row < this.start || row > this.end) this.start = this.origin = row;
    this.end = row;
  }

  dropBefore(row: number): void {
    this.start = Math.max(this.start, Math.min(row, this.end));
  }
}

export function columnOf(data: Float32Array): Matrix {
  return { rows: data.length, cols: 1, data };
}
