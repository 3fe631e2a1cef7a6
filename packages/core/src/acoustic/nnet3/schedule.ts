import { FEATURES, FIRST_STEP, headsOf, IVECTOR, type Nnet3, reachOf, type Tap, tapsOf } from "./program.ts";

/** `nnet3-compute` gives each chunk of this many frames one i-vector, and so computes each chunk's context afresh. */
export const CHUNK_FRAMES = 50;

/** Output frames `start .. end - 1` of the utterance whose features are rows `first .. last`. */
interface Chunk {
  first: number;
  last: number;
  start: number;
  end: number;
}

function chunksOf({ stride, ivectorSize }: Nnet3, offsets: Int32Array): Chunk[] {
  const chunks: Chunk[] = [];
  for (let u = 0; u + 1 < offsets.length; u++) {
    const frames = Math.ceil((offsets[u + 1] - offsets[u]) / stride);
    const size = ivectorSize > 0 ? Math.ceil(CHUNK_FRAMES / stride) : frames;
    for (let start = 0; start < frames; start += size) {
      chunks.push({ first: offsets[u], last: offsets[u + 1] - 1, start, end: Math.min(frames, start + size) });
    }
  }
  return chunks;
}

/**
 * Which frames of each value a batch needs, and the rows that hold them. The chunks lie on one time line, far enough
 * apart that their contexts never meet. Only frames that an output depends on are computed, which for most layers of a
 * chain model is one in three.
 */
export class Schedule {
  /** The time of each output frame. */
  readonly outputs: number[] = [];
  /** By value: the times of its rows. */
  readonly times: number[][] = [];
  /** By value, then by time. */
  private readonly rows: Int32Array[];

  constructor(network: Nnet3, offsets: Int32Array) {
    const { steps, stride } = network;
    const { left, right } = reachOf(network);
    const [features, ivectors]: number[][] = [[], []];
    for (const { first, last, start, end } of chunksOf(network, offsets)) {
      const [from, span] = [first + start * stride, (end - 1 - start) * stride];
      for (let t = 0; t <= span; t += stride) this.outputs.push(features.length + left + t);
      for (let t = -left; t <= span + right; t++) {
        features.push(Math.min(last, Math.max(first, from + t)));
        ivectors.push(from + (span >> 1));
      }
    }

    const needed = Array.from({ length: FIRST_STEP + steps.length }, () => new Int32Array(features.length));
    for (const head of headsOf(network)) for (const time of this.outputs) needed[head][time] = 1;
    for (let value = needed.length - 1; value >= FIRST_STEP; value--) {
      const marks = needed[value];
      const times: number[] = [];
      // No earlier step reads these marks, so each becomes its row.
      for (let time = 0; time < marks.length; time++) if (marks[time]) marks[time] = times.push(time) - 1;
      for (const tap of tapsOf(steps[value - FIRST_STEP])) {
        for (const time of times) needed[tap.value][time + tap.offset] = 1;
      }
      this.times[value] = times;
    }
    needed[FEATURES].set(features);
    needed[IVECTOR].set(ivectors);
    this.rows = needed;
  }

  /** For `splice`: at each of these times, the row of each tap. */
  rowsOf(times: number[], taps: Tap[]): Int32Array {
    const rows = new Int32Array(times.length * taps.length);
    for (const [k, { value, offset }] of taps.entries()) {
      const source = this.rows[value];
      for (let i = 0; i < times.length; i++) rows[i * taps.length + k] = source[times[i] + offset];
    }
    return rows;
  }
}
