/** Kernels with one thread for each element, whose result has the shape of their first argument. */
import type { AdamStep } from "@webgop/core/compute/backend";
import { checkBroadcast, checkShape, dropoutThreshold } from "../../shapes.ts";
import type { Arena, GpuTensor } from "../device/arena.ts";
import { type Launch, MEMORY_WORK } from "../device/shader.ts";

type ElementLaunch = Omit<Launch, "outputs" | "items" | "work">;

/** A new rows × cols tensor `y`, of which the body writes `y[item]`. */
export function mapElements(arena: Arena, rows: number, cols: number, launch: ElementLaunch): GpuTensor {
  const y = arena.allocate(rows, cols);
  arena.device.launch({ ...launch, outputs: { y }, items: y.length, work: 4 * MEMORY_WORK });
  return y;
}

export function filled(arena: Arena, rows: number, cols: number, value: number): GpuTensor {
  return mapElements(arena, rows, cols, { name: "fill", inputs: {}, floats: { value }, body: "y[item] = p.value;" });
}

/** y[r, c] = a[r, c] ∘ b[r, c], where a size of 1 in `b` is repeated. */
function broadcast(
  arena: Arena,
  name: string,
  { a, b }: Record<"a" | "b", GpuTensor>,
  expression: string,
  floats?: Launch["floats"],
): GpuTensor {
  checkBroadcast(name, a, b);
  return mapElements(arena, a.rows, a.cols, {
    name,
    inputs: { a, b },
    integers: { cols: a.cols, rowStep: b.rows === 1 ? 0 : b.cols, colStep: b.cols === 1 ? 0 : 1 },
    floats,
    body: /* wgsl */ `
      let row = item / p.cols;
      let other = b[row * p.rowStep + (item - row * p.cols) * p.colStep];
      y[item] = ${expression};`,
  });
}

export function add(arena: Arena, a: GpuTensor, b: GpuTensor, alpha: number, beta: number): GpuTensor {
  return broadcast(arena, "add", { a, b }, "p.alpha * a[item] + p.beta * other", { alpha, beta });
}

export function multiply(arena: Arena, a: GpuTensor, b: GpuTensor): GpuTensor {
  return broadcast(arena, "multiply", { a, b }, "a[item] * other");
}

export function exp(arena: Arena, x: GpuTensor): GpuTensor {
  return mapElements(arena, x.rows, x.cols, { name: "exp", inputs: { x }, body: "y[item] = expOrZero(x[item]);" });
}

export function reluBackward(arena: Arena, output: GpuTensor, gradient: GpuTensor): GpuTensor {
  checkShape("reluBackward", "the gradient", gradient, output.rows, output.cols);
  return mapElements(arena, output.rows, output.cols, {
    name: "reluBackward",
    inputs: { output, gradient },
    body: "y[item] = select(0.0, gradient[item], output[item] > 0.0);",
  });
}

/** The hash is `mix32`, so that both backends drop the same elements. */
export function dropout(arena: Arena, x: GpuTensor, rate: number, seed: number): GpuTensor {
  return mapElements(arena, x.rows, x.cols, {
    name: "dropout",
    inputs: { x },
    integers: { seed, threshold: dropoutThreshold(rate) },
    floats: { scale: 1 / (1 - rate) },
    body: /* wgsl */ `
      var h = bitcast<u32>(p.seed) + u32(item) * 0x9e3779b9u;
      h = (h ^ (h >> 16)) * 0x85ebca6bu;
      h = (h ^ (h >> 13)) * 0xc2b2ae35u;
      h ^= h >> 16;
      y[item] = select(x[item] * p.scale, 0.0, i32(h >> 8) < p.threshold);`,
  });
}

/**
 * m ← β₁ m + (1 - β₁) g;  v ← β₂ v + (1 - β₂) g²
 * θ ← θ - rate · (m / (1 - β₁ᵗ) / (√(v / (1 - β₂ᵗ)) + ε) + decay · θ)
 */
export function adamw(
  arena: Arena,
  { gradient, ...outputs }: Record<"parameter" | "gradient" | "first" | "second", GpuTensor>,
  { rate, beta1, beta2, epsilon, weightDecay, step }: AdamStep,
): void {
  for (const [name, x] of Object.entries(outputs)) checkShape("adamw", name, x, gradient.rows, gradient.cols);
  // In f32, 1 - 0.999 would keep only four digits.
  const complements = { gain1: 1 - beta1, gain2: 1 - beta2, seen1: 1 - beta1 ** step, seen2: 1 - beta2 ** step };
  arena.device.launch({
    name: "adamw",
    inputs: { gradient },
    outputs,
    floats: { rate, beta1, beta2, epsilon, weightDecay, ...complements },
    items: gradient.length,
    work: 8 * MEMORY_WORK,
    body: /* wgsl */ `
      let g = gradient[item];
      let m = p.beta1 * first[item] + p.gain1 * g;
      let v = p.beta2 * second[item] + p.gain2 * g * g;
      first[item] = m;
      second[item] = v;
      parameter[item] -= p.rate * (m / p.seen1 / (sqrt(v / p.seen2) + p.epsilon) + p.weightDecay * parameter[item]);`,
  });
}
