import { Random } from "../../math/random.ts";

const PERPLEXITY = 30;
const STEPS = 400;
/** The first steps pull neighbours together this much harder, which lets clusters pass through each other. */
const EXAGGERATION = 8;
const EXAGGERATED_STEPS = 100;

/** Point `self`'s neighbour probabilities, from a Gaussian whose width gives them the wanted perplexity. */
export function neighbourProbabilities(distances: Float64Array, self: number, perplexity: number): Float64Array {
  const nearest = distances.reduce((least, d, j) => (j === self ? least : Math.min(least, d)), Number.MAX_VALUE);
  const p = new Float64Array(distances.length);
  let [low, high, sum] = [-30, 30, 1];
  for (let round = 0; round < 20; round++) {
    const precision = Math.exp((low + high) / 2);
    let energy = 0;
    sum = 0;
    for (let j = 0; j < p.length; j++) {
      p[j] = j === self ? 0 : Math.exp(-precision * (distances[j] - nearest));
      sum += p[j];
      energy += p[j] * precision * (distances[j] - nearest);
    }
    if (Math.log(sum) + energy / sum > Math.log(perplexity)) low = (low + high) / 2;
    else high = (low + high) / 2;
  }
  return p.map((value) => value / sum);
}

/** Exact t-SNE (van der Maaten and Hinton, 2008) of two points or more. Time and memory are quadratic. */
export function tsne(points: readonly (readonly number[])[], seed: number): [number, number][] {
  const n = points.length;
  const p = points.map((a, i) => {
    const distances = Float64Array.from(points, (b) => a.reduce((sum, value, k) => sum + (value - b[k]) ** 2, 0));
    return neighbourProbabilities(distances, i, Math.min(PERPLEXITY, n / 4));
  });
  for (let i = 0; i < n; i++) for (let j = 0; j < i; j++) p[i][j] = (p[i][j] + p[j][i]) / (2 * n);

  const random = new Random(seed);
  const y = Float64Array.from({ length: 2 * n }, () => 1e-2 * random.normal());
  const [velocity, pull, push] = [y.map(() => 0), y.map(() => 0), y.map(() => 0)];
  for (let step = 0; step < STEPS; step++) {
    let total = 0;
    for (let i = 0; i < n; i++) {
      const row = p[i];
      for (let j = 0; j < i; j++) {
        const dx = y[2 * i] - y[2 * j];
        const dy = y[2 * i + 1] - y[2 * j + 1];
        const q = 1 / (1 + dx * dx + dy * dy);
        total += 2 * q;
        exert(pull, i, j, row[j] * q * dx, row[j] * q * dy);
        exert(push, i, j, q * q * dx, q * q * dy);
      }
    }
    const [exaggeration, momentum] = step < EXAGGERATED_STEPS ? [EXAGGERATION, 0.5] : [1, 0.8];
    for (let k = 0; k < y.length; k++) {
      // A rate of n / exaggeration is the largest at which the attraction stays stable.
      velocity[k] = momentum * velocity[k] - (n / exaggeration) * (exaggeration * pull[k] - push[k] / total);
      y[k] += velocity[k];
    }
    pull.fill(0);
    push.fill(0);
  }
  return points.map((_, i) => [y[2 * i], y[2 * i + 1]]);
}

function exert(forces: Float64Array, i: number, j: number, x: number, y: number): void {
  forces[2 * i] += x;
  forces[2 * i + 1] += y;
  forces[2 * j] -= x;
  forces[2 * j + 1] -= y;
}
