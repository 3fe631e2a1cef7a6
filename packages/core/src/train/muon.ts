import type { Scope, Tensor } from "../compute/backend.ts";

const MOMENTUM = 0.95;
/** Jordan's quintic, which takes singular values from 0.002 up to between 0.7 and 1.2 in five rounds. */
const [A, B, C] = [3.4445, -4.775, 2.0315];
const ROUNDS = 5;
/** Lifts a gradient clear of the epsilon of `layerNorm`, which gives it a root mean square of 1. */
const LIFT = 1e6;
/** The root mean square of AdamW's steps over its rate, so that one rate suits both. */
const STEP_SIZE = 0.2;

export function identity(scope: Scope, size: number): Tensor {
  const values = new Float32Array(size * size);
  for (let i = 0; i < size; i++) values[i * (size + 1)] = 1;
  return scope.upload(values, size, size);
}

/**
 * A tall matrix with its singular values brought near 1: X ← X · p(XᵀX), by Newton-Schulz. The rounds run on the small
 * Gram matrix R alone: with Z = p(R), Q ← Q · Z and R ← Z · R · Z.
 */
export function orthogonalise(scope: Scope, tall: Tensor): Tensor {
  const { rows, cols } = tall;
  const flat = scope.layerNorm(scope.reshape(scope.add(tall, tall, LIFT, 0), 1, rows * cols));
  const x = scope.reshape(scope.add(flat, flat, 1 / Math.sqrt(rows * cols), 0), rows, cols);
  const one = identity(scope, cols);
  let gram = scope.matmul(x, x, { transposeA: true });
  let product = one;
  for (let round = 0; round < ROUNDS; round++) {
    const z = scope.add(scope.add(gram, scope.matmul(gram, gram), B, C), one, 1, A);
    product = round === 0 ? z : scope.matmul(product, z);
    if (round + 1 < ROUNDS) gram = scope.matmul(z, scope.matmul(gram, z));
  }
  return scope.matmul(x, product);
}

/** One step of Muon: Nesterov's momentum, orthogonalised. It gives new tensors of `owner`, and leaves the old to be freed. */
export function muonStep(
  owner: Scope,
  scope: Scope,
  { weights, momentum, gradient }: Record<"weights" | "momentum" | "gradient", Tensor>,
  { rate, weightDecay }: { rate: number; weightDecay: number },
): { weights: Tensor; momentum: Tensor } {
  const next = owner.add(momentum, gradient, MOMENTUM, 1);
  const direction = orthogonalise(scope, scope.add(next, gradient, MOMENTUM, 1));
  const size = STEP_SIZE * Math.sqrt(weights.rows);
  return { weights: owner.add(weights, direction, 1 - rate * weightDecay, -rate * size), momentum: next };
}
