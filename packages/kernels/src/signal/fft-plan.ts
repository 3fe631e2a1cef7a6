/** The tables of assembly/signal/fft.ts, for real frames of one size. */
export interface FftPlan {
  /** Each pass's, from the first. */
  radices: Int32Array;
  /** Where each complex point starts out, in bytes. */
  slots: Int32Array;
  twiddles: Float32Array;
}

const POINT_BYTES = 32;

const plans = new Map<number, FftPlan>();

function radicesOf(points: number): number[] {
  if (points === 1) return [];
  let radix = points % 4 === 0 ? 4 : 2;
  while (points % radix !== 0) radix++;
  return [radix, ...radicesOf(points / radix)];
}

function makePlan(size: number): FftPlan {
  const radices = radicesOf(size / 2);
  // The last pass joins the transforms of the points of each residue, the pass before it those within each, and so on.
  const slots = new Int32Array(size / 2);
  for (let point = 0; point < slots.length; point++) {
    for (let pass = radices.length - 1, rest = point, span = slots.length; pass >= 0; pass--) {
      span /= radices[pass];
      slots[point] += (rest % radices[pass]) * span * POINT_BYTES;
      rest = Math.floor(rest / radices[pass]);
    }
  }
  const twiddles = new Float32Array(2 * size);
  for (let k = 0; k < size; k++) {
    twiddles[2 * k] = Math.cos((2 * Math.PI * k) / size);
    twiddles[2 * k + 1] = -Math.sin((2 * Math.PI * k) / size);
  }
  return { radices: Int32Array.from(radices), slots, twiddles };
}

export function fftPlan(size: number): FftPlan {
  const plan = plans.get(size) ?? makePlan(size);
  plans.set(size, plan);
  return plan;
}
