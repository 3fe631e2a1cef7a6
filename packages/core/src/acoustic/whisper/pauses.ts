import { type Matrix, sliceRows, stackRows } from "../../math/matrix.ts";

/** The mel bands at which each of three ranges starts, and the last ends: voicing, formants and frication. */
const RANGES = [2, 14, 50, 80];
/** Whisper's features count 40 dB as 1. */
const DECIBEL = 1 / 40;
/** A range's floor is its level in this share of the frames. */
const FLOOR_SHARE = 0.1;
/** A frame is quiet where every range is this near its floor, and this far under its peak. */
const OVER_FLOOR = 10 * DECIBEL;
const UNDER_PEAK = 18 * DECIBEL;
/** The encoder's frames that are kept on each side of a sound. */
const MARGIN = 4;
/** A word or two cost little, and the encoder needs all the context that they have. */
const FEWEST_ROWS = 200;

/** For each of the encoder's frames, whether it holds nothing but the room. */
function quietFrames({ rows, cols, data }: Matrix): Uint8Array {
  const quiet = new Uint8Array(Math.ceil(rows / 2)).fill(1);
  const levels = new Float32Array(quiet.length);
  for (let r = 1; r < RANGES.length; r++) {
    levels.fill(0);
    for (let t = 0; t < 2 * levels.length; t++) {
      const row = Math.min(t, rows - 1) * cols;
      for (let b = RANGES[r - 1]; b < RANGES[r]; b++) levels[t >> 1] += data[row + b];
    }
    const sorted = levels.toSorted();
    const [floor, peak] = [sorted[Math.floor(FLOOR_SHARE * sorted.length)], sorted[sorted.length - 1]];
    const terms = 2 * (RANGES[r] - RANGES[r - 1]);
    const limit = Math.min(floor + terms * OVER_FLOOR, peak - terms * UNDER_PEAK);
    for (let t = 0; t < levels.length; t++) if (levels[t] > limit) quiet[t] = 0;
  }
  return quiet;
}

/**
 * Takes the middle out of pauses, which cost the encoder as much as speech. `rows` gives each of the encoder's frames
 * its place among those that are left, or that of one beside it.
 */
export function withoutPauses(features: Matrix): { features: Matrix; rows: Int32Array } {
  const quiet = quietFrames(features);
  const rows = new Int32Array(quiet.length);
  const parts: Matrix[] = [];
  for (let t = 0; t < quiet.length; t++) {
    const isDeep =
      features.rows >= FEWEST_ROWS && quiet.subarray(Math.max(0, t - MARGIN), t + MARGIN + 1).every(Boolean);
    if (!isDeep) parts.push(sliceRows(features, 2 * t, Math.min(features.rows, 2 * t + 2)));
    rows[t] = Math.max(0, parts.length - 1);
  }
  return { features: stackRows(parts), rows };
}
