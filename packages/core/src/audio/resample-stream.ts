import type { SignalKernels } from "../compute/backend.ts";
import { columnOf, RowWindow } from "../math/row-window.ts";
import { resample } from "./resample.ts";

/** More than half the filter's length, in samples at the lower rate. */
const REACH = 40;

const commonDivisor = (a: number, b: number): number => (b === 0 ? a : commonDivisor(b, a % b));

/** Gives what `resample` gives for the whole, a piece at a time and a few milliseconds late. */
export function resampleStream(
  signal: SignalKernels,
  from: number,
  to: number,
): (samples: Float32Array) => Float32Array {
  if (from === to) return (samples) => samples;
  const input = new RowWindow();
  // Only every so many samples do the two grids meet.
  const period = from / commonDivisor(from, to);
  const reach = Math.ceil(REACH * Math.max(1, from / to));
  let given = 0;
  return (samples) => {
    input.append(columnOf(samples));
    const first = Math.round((input.start * to) / from);
    const ready = Math.max(given, Math.floor(((input.end - reach) * to) / from));
    if (ready === given) return new Float32Array(0);
    const output = resample(signal, input.rows().data, from, to).subarray(given - first, ready - first);
    given = ready;
    input.dropBefore(period * Math.floor(((given * from) / to - reach) / period));
    return output;
  };
}
