/** Kernels that normalise each row of a rows × cols matrix, with one team for each row. */
import { checkShape } from "../shapes.ts";
import type { Arena, GpuTensor } from "./arena.ts";
import { type Binding, MEMORY_WORK, teamReductions } from "./shader.ts";

/** Up to this length, a team's barriers cost more than one thread takes for the whole row. */
const SHORT_ROW = 32;

/** The lane's share of the row, with `i` an index into the matrix. */
const EACH = "for (var i = start + lane; i < start + p.cols; i += LANES)";

function mapRows(
  arena: Arena,
  name: string,
  inputs: { x: GpuTensor } & Record<string, Binding>,
  body: string,
): GpuTensor {
  const { rows, cols } = inputs.x;
  const y = arena.allocate(rows, cols);
  const lanes = cols <= SHORT_ROW ? 1 : arena.device.tuning.rowLanes;
  arena.device.launch({
    name,
    inputs,
    outputs: { y },
    integers: { cols },
    items: cols === 0 ? 0 : rows,
    work: 6 * cols * MEMORY_WORK,
    lanes,
    declarations: () => teamReductions(lanes),
    body: `let start = item * p.cols;\n${body}`,
  });
  return y;
}

/** With v = x + bias and m = max v: y = v - m - log Σ exp(v - m). */
export function logSoftmax(arena: Arena, x: GpuTensor, bias?: GpuTensor): GpuTensor {
  if (bias) checkShape("logSoftmax", "bias", bias, 1, x.cols);
  const value = bias ? "(x[i] + bias[i - start])" : "x[i]";
  const body = /* wgsl */ `
    var largest = -3e38f;
    ${EACH} { largest = max(largest, ${value}); }
    largest = teamMax(lane, largest);
    var sum = 0.0;
    ${EACH} { sum += expOrZero(${value} - largest); }
    let logSum = log(teamSum(lane, sum));
    ${EACH} { y[i] = (${value} - largest) - logSum; }`;
  return bias ? mapRows(arena, "logSoftmax-bias", { x, bias }, body) : mapRows(arena, "logSoftmax", { x }, body);
}

/** Two passes, since E[x²] - E[x]² cancels. */
const MOMENTS = /* wgsl */ `
  let count = f32(p.cols);
  var sum = 0.0;
  ${EACH} { sum += x[i]; }
  let mean = teamSum(lane, sum) / count;
  var squares = 0.0;
  ${EACH} { squares += (x[i] - mean) * (x[i] - mean); }
  let scale = 1.0 / sqrt(teamSum(lane, squares) / count + 1e-5);`;

/** y = (x - mean) · scale, with scale = 1 / √(variance + 1e-5). */
export function layerNorm(arena: Arena, x: GpuTensor): GpuTensor {
  return mapRows(arena, "layerNorm", { x }, `${MOMENTS}\n${EACH} { y[i] = (x[i] - mean) * scale; }`);
}

/** With z = layerNorm(x): y = scale · (g - mean(g) - z · mean(g · z)). */
export function layerNormBackward(arena: Arena, x: GpuTensor, gradient: GpuTensor): GpuTensor {
  checkShape("layerNormBackward", "the gradient", gradient, x.rows, x.cols);
  const body = /* wgsl */ `${MOMENTS}
    var level = 0.0;
    var slope = 0.0;
    ${EACH} {
      level += gradient[i];
      slope += gradient[i] * (x[i] - mean) * scale;
    }
    level = teamSum(lane, level) / count;
    slope = teamSum(lane, slope) / count;
    ${EACH} { y[i] = scale * (gradient[i] - level - (x[i] - mean) * scale * slope); }`;
  return mapRows(arena, "layerNormBackward", { x, gradient }, body);
}
