import { inputsOf, SUMMARY_INPUTS } from "../../gop/classifier-inputs.ts";
import { type ClassifierOf, type Machine, machineAt, squaredDistance } from "../../gop/classifiers.ts";
import { cholesky, solveLower, solveUpper } from "../../math/cholesky.ts";
import { average } from "../../math/numeric.ts";
import type { Random } from "../../math/random.ts";
import { balancingWeights, indicesByPhone, type PhoneExample, typicalRatio } from "./examples.ts";
import { solveSvr } from "./svr-solver.ts";

export interface MachineSettings {
  /** The most kernel centres to keep. */
  centres: number;
  /** The kernel's gamma, times the inputs' total variance. */
  sharpness: number;
  /** The weight of a linear kernel beside the Gaussian one, on inputs of unit total variance. */
  linear: number;
  cost: number;
  epsilon: number;
}

export const SVR_SETTINGS = {
  /** As a share of the typical LPR. */
  temperature: 1,
  balancing: 0.1,
  /** A phone with fewer examples relies on the shared machine alone. */
  fewestExamples: 10,
  shared: { centres: 16, sharpness: 0.5, linear: 0.1, cost: 0.05, epsilon: 0.02 },
  own: { centres: 20, sharpness: 0.5, linear: 0.5, cost: 0.1, epsilon: 0.02 },
};

const CLUSTERING_PASSES = 8;

function centroid(points: readonly Float32Array[], weights: readonly number[]): Float32Array {
  const sum = new Float64Array(points[0].length);
  let total = 0;
  for (const [i, point] of points.entries()) {
    for (let k = 0; k < sum.length; k++) sum[k] += weights[i] * point[k];
    total += weights[i];
  }
  return Float32Array.from(sum, (value) => value / total);
}

/** Weighted k-means; count × width. */
function cluster(
  points: readonly Float32Array[],
  weights: readonly number[],
  count: number,
  random: Random,
): Float32Array {
  const width = points[0].length;
  const centres = new Float32Array(count * width);
  for (const [c, point] of random.shuffled(points).slice(0, count).entries()) centres.set(point, c * width);
  for (let pass = 0; pass < CLUSTERING_PASSES; pass++) {
    const members = Array.from({ length: count }, (): number[] => []);
    for (const [i, point] of points.entries()) {
      let nearest = 0;
      let least = Number.POSITIVE_INFINITY;
      for (let c = 0; c < count; c++) {
        const distance = squaredDistance(point, centres, c, width);
        if (distance < least) [nearest, least] = [c, distance];
      }
      members[nearest].push(i);
    }
    for (const [c, own] of members.entries()) {
      if (own.length === 0) continue;
      centres.set(
        centroid(
          own.map((i) => points[i]),
          own.map((i) => weights[i]),
        ),
        c * width,
      );
    }
  }
  return centres;
}

/**
 * Kernel SVR, restricted to the span of a few centres (Nyström's method) so that it stays small and quick: with
 * L Lᵀ the centres' Gram matrix, it is linear SVR on L⁻¹ k(centres, x). With a centre for each point it is exact.
 */
export function fitMachine(
  points: readonly Float32Array[],
  targets: readonly number[],
  weights: readonly number[],
  settings: MachineSettings,
  random: Random,
): Machine {
  const width = points[0].length;
  const count = Math.min(settings.centres, points.length);
  const middle = centroid(
    points,
    points.map(() => 1),
  );
  const variance = Math.max(1e-3, average(points.map((point) => squaredDistance(point, middle, 0, width))));
  const gamma = settings.sharpness / variance;
  const slope = Math.sqrt(settings.linear / variance);
  const centres = cluster(points, weights, count, random);

  const kernelRow = (point: Float32Array, length: number): Float64Array => {
    const row = new Float64Array(length);
    for (let c = 0; c < count; c++) row[c] = Math.exp(-gamma * squaredDistance(point, centres, c, width));
    return row;
  };
  const gram = Array.from({ length: count }, (_, c) => kernelRow(centres.subarray(c * width), count));
  // Centres may coincide.
  for (const [c, row] of gram.entries()) row[c] += 1e-5;
  const lower = cholesky(gram);
  const rows = points.map((point) => {
    const row = solveLower(lower, kernelRow(point, count + width + 1));
    for (let k = 0; k < width; k++) row[count + k] = slope * (point[k] - middle[k]);
    row[count + width] = 1;
    return row;
  });

  const costs = weights.map((weight) => weight * settings.cost);
  const w = solveUpper(lower, solveSvr(rows, targets, costs, settings.epsilon, random));
  const linear = Float32Array.from(middle, (_, k) => slope * w[count + k]);
  const bias = middle.reduce((sum, value, k) => sum - linear[k] * value, w[count + width]);
  return { bias, linear, gamma, centres, weights: Float32Array.from(w.subarray(0, count)) };
}

/** One machine for all phones, then one for each phone on what the first leaves unexplained. */
export function trainSvr(
  examples: readonly PhoneExample[],
  phoneCount: number,
  random: Random,
  settings = SVR_SETTINGS,
): ClassifierOf<"svr"> {
  const temperature = settings.temperature * typicalRatio(examples, phoneCount);
  const points = examples.map(({ phone, gop, features }) => inputsOf(phone, gop, features, temperature));
  const ratings = examples.map((example) => example.rating);
  const weights = balancingWeights(ratings, settings.balancing);
  const usual = average(ratings);

  const summaries = points.map((point) => point.subarray(0, SUMMARY_INPUTS));
  const shared = fitMachine(
    summaries,
    ratings.map((rating) => rating - usual),
    weights,
    settings.shared,
    random,
  );
  shared.bias += usual;

  const machines = indicesByPhone(examples, phoneCount).map((indices) => {
    if (indices.length < settings.fewestExamples) return null;
    const own = indices.map((i) => points[i]);
    const residuals = indices.map((i) => ratings[i] - machineAt(shared, points[i]));
    return fitMachine(
      own,
      residuals,
      indices.map((i) => weights[i]),
      settings.own,
      random,
    );
  });
  return { name: "svr", temperature, shared, machines };
}
