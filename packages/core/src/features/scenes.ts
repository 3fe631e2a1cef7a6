import { opening } from "../audio/levels.ts";
import type { Matrix } from "../math/matrix.ts";
import { frameEnergies } from "./speech-normalisation.ts";

/** Frames in a block, and blocks in the shortest and the longest scene. */
const BLOCK = 10;
const SHORTEST = 10;
const LONGEST = 300;
/** Frames. A dip that is shorter belongs to the sound around it. */
const DIP = 100;
/** dB under the sound around it, past which a frame says nothing of its source. */
const RANGE = 25;
/** What a scene costs, in frames × dB². A second of sound must differ by 12 dB from what is beside it, and six by 5. */
const COST = 15_000;
const GROUPS = 8;

const decibels = (energy: number): number => 10 * Math.log10(energy + 1e-10);

/** Row b sums the blocks before b: the level of each group of bands in the loud frames, then their count. */
function runningSums(energies: Matrix, levels: Float32Array): Float64Array[] {
  const { rows, cols, data } = energies;
  const negated = levels.map((level) => -level);
  const troughs = opening(negated, Math.min(DIP, rows));
  const sums = [new Float64Array(GROUPS + 1)];
  for (let t = 0; t < rows; t++) {
    if (t % BLOCK === 0) sums.push(sums[sums.length - 1].slice());
    if (levels[t] < -troughs[t] - RANGE) continue;
    const row = sums[sums.length - 1];
    for (let group = 0, band = 0; group < GROUPS; group++) {
      let energy = 0;
      for (; band < ((group + 1) * cols) / GROUPS; band++) energy += data[t * cols + band];
      row[group] += decibels(energy);
    }
    row[GROUPS]++;
  }
  return sums;
}

/**
 * Parts mel energies into scenes, each of one source as far as its level and mean spectrum tell, so that each can be
 * normalised by itself. Gives their offsets: the partition with the least squared error about each scene's mean.
 */
export function findScenes(energies: Matrix): number[] {
  const levels = frameEnergies(energies).map(decibels);
  const sums = runningSums(energies, levels);
  const blocks = sums.length - 1;
  const best = new Float64Array(blocks + 1).fill(-Infinity).fill(0, 0, 1);
  const starts = new Int32Array(blocks + 1);
  for (let end = SHORTEST; end <= blocks; end++) {
    for (let start = Math.max(0, end - LONGEST); start <= end - SHORTEST; start++) {
      let squares = 0;
      for (let group = 0; group < GROUPS; group++) squares += (sums[end][group] - sums[start][group]) ** 2;
      const gain = best[start] + squares / GROUPS / Math.max(1, sums[end][GROUPS] - sums[start][GROUPS]) - COST;
      if (gain > best[end]) [best[end], starts[end]] = [gain, start];
    }
  }
  const offsets = [energies.rows];
  for (let block = starts[blocks]; block > 0; block = starts[block]) {
    // The quietest frame nearby, so that no tail of a loud scene sets the level of a quiet one.
    let frame = block * BLOCK;
    for (let t = (block - 3) * BLOCK; t < (block + 3) * BLOCK; t++) if (levels[t] < levels[frame]) frame = t;
    offsets.push(frame);
  }
  return [0, ...offsets.reverse()];
}
