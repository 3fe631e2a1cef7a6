import type { Random } from "../../math/random.ts";

const MAX_PASSES = 1000;

/**
 * Linear support vector regression: the w that minimises
 *
 *     |w|² / 2 + Σ costs[i] · max(0, |w · rows[i] − targets[i]| − epsilon)²
 *
 * by coordinate descent on the dual (Ho and Lin, 2012), where w = Σ β[i] rows[i] and each step is a soft threshold.
 * It stops when the optimality conditions are violated by less than `tolerance` on average.
 */
export function solveSvr(
  rows: readonly Float64Array[],
  targets: readonly number[],
  costs: readonly number[],
  epsilon: number,
  random: Random,
  tolerance = 1e-3,
): Float64Array {
  const w = new Float64Array(rows[0].length);
  const beta = new Float64Array(rows.length);
  const curvatures = rows.map((row, i) => row.reduce((sum, x) => sum + x * x, 0.5 / costs[i]));
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    let violation = 0;
    for (const i of random.shuffled(rows.keys())) {
      const row = rows[i];
      let slope = (0.5 / costs[i]) * beta[i] - targets[i];
      for (let k = 0; k < w.length; k++) slope += w[k] * row[k];
      const free = beta[i] - slope / curvatures[i];
      const step = Math.sign(free) * Math.max(0, Math.abs(free) - epsilon / curvatures[i]) - beta[i];
      if (step === 0) continue;
      beta[i] += step;
      for (let k = 0; k < w.length; k++) w[k] += step * row[k];
      violation += Math.abs(step) * curvatures[i];
    }
    if (violation < tolerance * rows.length) break;
  }
  return w;
}
