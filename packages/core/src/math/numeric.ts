// V8 reads an element slowly where it has seen many kinds of array, so the commonest kind gets loops of its own.

function sumOfFloats(values: Float32Array): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

function maximumOfFloats(values: Float32Array, from: number, except: number): number {
  let best = -Infinity;
  for (let i = from; i < values.length; i++) if (values[i] > best && i !== except) best = values[i];
  return best;
}

export function sum(values: ArrayLike<number>): number {
  if (values instanceof Float32Array) return sumOfFloats(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

/** 0 for no values. */
export function average(values: ArrayLike<number>): number {
  return values.length > 0 ? sum(values) / values.length : 0;
}

/** The largest value from index `from` on, passing over index `except`. */
export function maximum(values: ArrayLike<number>, from = 0, except = -1): number {
  if (values instanceof Float32Array) return maximumOfFloats(values, from, except);
  let best = -Infinity;
  for (let i = from; i < values.length; i++) if (i !== except && values[i] > best) best = values[i];
  return best;
}

/** Interpolates in values that are sorted upwards; there must be at least one. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)];
  return below + (position % 1) * (sorted[Math.ceil(position)] - below);
}

export function median(values: ArrayLike<number>): number {
  return quantile(new Float64Array(values).sort(), 0.5);
}

export function logSumExp(values: ArrayLike<number>): number {
  const top = maximum(values);
  let total = 0;
  for (let i = 0; i < values.length; i++) total += Math.exp(values[i] - top);
  return top + Math.log(total);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export function clamp(value: number, low: number, high: number): number {
  return Math.min(high, Math.max(low, value));
}

/** 0 up to `from`, 1 from `to` on, and straight between. */
export function ramp(value: number, from: number, to: number): number {
  return clamp((value - from) / (to - from), 0, 1);
}

export function sigmoid(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

export function logit(probability: number): number {
  const p = clamp(probability, 1e-4, 1 - 1e-4);
  return Math.log(p / (1 - p));
}

/** Log posteriors have a long tail in which differences mean little. */
export function squash(logarithm: number): number {
  return Math.sign(logarithm) * Math.log1p(Math.abs(logarithm));
}

/** Never gives -0. */
export function round(value: number, decimals: number): number {
  const scale = 10 ** decimals;
  return Math.round(value * scale) / scale + 0;
}
