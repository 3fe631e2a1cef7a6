import type { ClassifierOf, Curve } from "../../gop/classifiers.ts";
import { cholesky, solveLower, solveUpper } from "../../math/cholesky.ts";
import { quantile } from "../../math/numeric.ts";
import { indicesByPhone, type PhoneExample } from "./examples.ts";

/** A quadratic, as in the recipe. */
const TERMS = 3;
/** Each phone's fit also sees all phones' examples, with the weight of this many of its own. */
const SHARED_EXAMPLES = 60;
/** A few wild GOP values would bend the whole curve, so this share at each end is clipped. */
const CLIPPED_SHARE = 0.002;

/** Least squares' normal equations: one row for each term, the right-hand side last. */
function normalEquations(examples: readonly PhoneExample[], low: number, high: number): Float64Array[] {
  const rows = Array.from({ length: TERMS }, () => new Float64Array(TERMS + 1));
  for (const { gop, rating } of examples) {
    const x = Math.max(low, Math.min(high, gop));
    for (const [i, row] of rows.entries()) {
      for (let j = 0; j < TERMS; j++) row[j] += x ** (i + j);
      row[TERMS] += x ** i * rating;
    }
  }
  return rows;
}

/** The curve is held level past its turning point, so that a better GOP never gets a worse rating there. */
function risingPart(coefficients: number[], low: number, high: number): Curve {
  const turn = -coefficients[1] / (2 * coefficients[2]);
  if (!(turn > low && turn < high)) return { low, high, coefficients };
  return coefficients[2] > 0 ? { low: turn, high, coefficients } : { low, high: turn, coefficients };
}

export function trainPolynomial(examples: readonly PhoneExample[], phoneCount: number): ClassifierOf<"polynomial"> {
  const sorted = Float64Array.from(examples, (example) => example.gop).sort();
  const low = quantile(sorted, CLIPPED_SHARE);
  const high = quantile(sorted, 1 - CLIPPED_SHARE);
  const shared = normalEquations(examples, low, high);
  const curves = indicesByPhone(examples, phoneCount).map((indices) => {
    const own = indices.map((i) => examples[i]);
    const rows = normalEquations(own, low, high);
    for (const [i, row] of rows.entries()) {
      for (let j = 0; j <= TERMS; j++) row[j] += (shared[i][j] * SHARED_EXAMPLES) / examples.length;
      // Keeps the system solvable when there are fewer distinct GOP values than terms.
      row[i] += 1e-9 * (1 + row[i]);
    }
    const lower = cholesky(rows);
    const right = Float64Array.from(rows, (row) => row[TERMS]);
    return risingPart([...solveUpper(lower, solveLower(lower, right))], low, high);
  });
  return { name: "polynomial", curves };
}
