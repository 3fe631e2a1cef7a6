import type { Bitstream } from "../bitstream.ts";
import type { Windows } from "./windows.ts";

/** Temporal noise shaping: an all-pole filter run along the lines from `from` up to `to`, or back down them. */
export interface ShapingFilter {
  from: number;
  to: number;
  downward: boolean;
  coefficients: number[];
}

export function readShaping(bits: Bitstream, { short, groups, bands, edges, tnsBands }: Windows): ShapingFilter[] {
  const filters: ShapingFilter[] = [];
  const lineOf = (band: number): number => edges[Math.min(band, bands, tnsBands)];
  for (const first of groups.flat()) {
    const count = bits.read(short ? 1 : 2);
    const resolution = count > 0 ? 3 + bits.bit() : 0;
    for (let i = 0, top = edges.length - 1; i < count; i++) {
      const bottom = Math.max(0, top - bits.read(short ? 4 : 6));
      const order = bits.read(short ? 3 : 5);
      if (order > 0) {
        const downward = bits.bit() === 1;
        const coefficients = readPredictor(bits, order, resolution);
        filters.push({ from: first + lineOf(bottom), to: first + lineOf(top), downward, coefficients });
      }
      top = bottom;
    }
  }
  return filters;
}

/** Arcsine-quantised reflection coefficients, stepped up to a direct-form predictor. */
function readPredictor(bits: Bitstream, order: number, resolution: number): number[] {
  const width = resolution - bits.bit();
  let predictor: number[] = [];
  for (let m = 0; m < order; m++) {
    const code = (bits.read(width) << (32 - width)) >> (32 - width);
    const reflection = Math.sin((code * Math.PI) / (2 ** resolution + (code < 0 ? 1 : -1)));
    predictor = [...predictor.map((value, i, all) => value + reflection * all[m - 1 - i]), reflection];
  }
  return predictor;
}

export function applyShaping(lines: Float64Array, { from, to, downward, coefficients }: ShapingFilter): void {
  const step = downward ? -1 : 1;
  for (let done = 0, at = downward ? to - 1 : from; done < to - from; done++, at += step) {
    for (let j = Math.min(done, coefficients.length); j > 0; j--)
      lines[at] -= coefficients[j - 1] * lines[at - j * step];
  }
}
