import type { Bitstream } from "../bitstream.ts";
import { EIGHT_SHORT, FRAME, SHORT } from "./filterbank.ts";
import { BAND_TABLES } from "./tables.ts";

/** How a frame's spectrum is laid out: the standard's ics_info. */
export interface Windows {
  sequence: number;
  shape: number;
  short: boolean;
  /** Windows that share scale factors, as the index of each one's first line. */
  groups: number[][];
  /** Bands in use in each group. Whatever is kept for each band is [groups][bands]. */
  bands: number;
  /** Where each band starts within a window, then where the last one ends. */
  edges: number[];
  tnsBands: number;
}

const EDGES = BAND_TABLES.map(({ widths }) =>
  widths.map((runs) => {
    const edges = [0];
    for (const run of runs.split(" ")) {
      const [width, count = 1] = run.split("x").map(Number).reverse();
      for (let i = 0; i < count; i++) edges.push(edges[edges.length - 1] + width);
    }
    return edges;
  }),
);

export function readWindows(bits: Bitstream, rateIndex: number): Windows {
  bits.skip(1);
  const sequence = bits.read(2);
  const shape = bits.bit();
  const short = sequence === EIGHT_SHORT;
  const bands = bits.read(short ? 4 : 6);
  const groups = [[0]];
  if (short) {
    for (let first = SHORT; first < FRAME; first += SHORT) {
      if (bits.bit()) groups[groups.length - 1].push(first);
      else groups.push([first]);
    }
  } else if (bits.bit()) throw new Error("AAC-LC has no prediction");
  const edges = EDGES[rateIndex][Number(short)];
  if (bands >= edges.length) throw new Error("an AAC frame has too many bands");
  return { sequence, shape, short, groups, bands, edges, tnsBands: BAND_TABLES[rateIndex].tnsBands[Number(short)] };
}

/** Visits the lines of each band of each window, in the order in which they are coded. */
export function eachBand(
  { groups, bands, edges }: Windows,
  visit: (band: number, from: number, to: number) => void,
): void {
  groups.forEach((group, index) => {
    for (let band = 0; band < bands; band++) {
      for (const first of group) visit(index * bands + band, first + edges[band], first + edges[band + 1]);
    }
  });
}
