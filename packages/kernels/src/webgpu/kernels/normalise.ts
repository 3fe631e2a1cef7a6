/** Kernels that normalise each row of a rows × cols matrix, with one team for each row. */
import { checkShape } from "../../shapes.ts";
import { type Arena, type GpuTensor, viewAs } from "../device/arena.ts";
import { MEMORY_WORK } from "../device/shader.ts";
import { elementOf } from "./gather.ts";
import { type Team, teamFor } from "./team.ts";

/** In `body`, the row is the elements `start .. end - 1`, each a `type`. */
function mapRows(
  arena: Arena,
  name: string,
  inputs: { x: GpuTensor } & Record<string, GpuTensor>,
  body: (team: Team, type: string) => string,
): GpuTensor {
  const { rows, cols } = inputs.x;
  const y = arena.allocate(rows, cols);
  const { type, width } = elementOf(y);
  const team = teamFor(arena.device.tuning, cols, type);
  arena.device.launch({
    ...team.launch(name),
    inputs: Object.fromEntries(Object.entries(inputs).map(([key, input]) => [key, viewAs(type, input)])),
    outputs: { y: viewAs(type, y) },
    integers: { width },
    floats: { count: cols },
    items: cols === 0 ? 0 : rows,
    work: 6 * cols * MEMORY_WORK,
    body: () => /* wgsl */ `
      let start = item * p.width;
      let end = select(start, start + p.width, item < p.endItem);
      ${body(team, type)}`,
  });
  return y;
}

/** With v = x + bias and m = max v: y = v - m - log Σ exp(v - m). */
export function logSoftmax(arena: Arena, x: GpuTensor, bias?: GpuTensor): GpuTensor {
  if (bias) checkShape("logSoftmax", "bias", bias, 1, x.cols);
  const value = bias ? "(x[i] + bias[i - start])" : "x[i]";
  // The floor keeps exp from underflow, and is lost in a sum of at least 1.
  const body = (team: Team, type: string): string => /* wgsl */ `
    ${team.max("largest", value)}
    ${team.sum("sum", `exp(max(${value} - largest, ${type}(-87.0)))`)}
    let logSum = log(sum);
    ${team.each(`y[i] = (${value} - largest) - logSum;`)}`;
  return bias ? mapRows(arena, "logSoftmax-bias", { x, bias }, body) : mapRows(arena, "logSoftmax", { x }, body);
}

/** Two passes, since E[x²] - E[x]² cancels. */
function moments(team: Team): string {
  return /* wgsl */ `
  ${team.sum("sum", "x[i]")}
  let mean = sum / p.count;
  ${team.sum("squares", "(x[i] - mean) * (x[i] - mean)")}
  let scale = 1.0 / sqrt(squares / p.count + 1e-5);`;
}

/** y = (x - mean) · scale, with scale = 1 / √(variance + 1e-5). */
export function layerNorm(arena: Arena, x: GpuTensor): GpuTensor {
  return mapRows(
    arena,
    "layerNorm",
    { x },
    (team) => `${moments(team)}\n${team.each("y[i] = (x[i] - mean) * scale;")}`,
  );
}

/** With z = layerNorm(x): y = scale · (g - mean(g) - z · mean(g · z)). */
export function layerNormBackward(arena: Arena, x: GpuTensor, gradient: GpuTensor): GpuTensor {
  checkShape("layerNormBackward", "the gradient", gradient, x.rows, x.cols);
  const body = (team: Team): string => /* wgsl */ `${moments(team)}
    ${team.sum("levels", "gradient[i]")}
    ${team.sum("slopes", "gradient[i] * (x[i] - mean) * scale")}
    let level = levels / p.count;
    let slope = slopes / p.count;
    ${team.each("y[i] = scale * (gradient[i] - level - (x[i] - mean) * scale * slope);")}`;
  return mapRows(arena, "layerNormBackward", { x, gradient }, body);
}
