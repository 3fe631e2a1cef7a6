import { emptyResult } from "../src/result.ts";

const NODE = { runtime: "Node 20.1.0", backend: "wasm", threads: 1, device: "SIMD", software: false };

export const ms = (median, spread = 0.01) => ({
  median,
  low: median * (1 - spread),
  high: median * (1 + spread),
  samples: 9,
});

/** `times` maps each library to its milliseconds, or to its fault. */
export function row(name, shape, times, rest = {}) {
  const timings = Object.entries(times).map(([by, time]) => ({
    by,
    ...(by.endsWith("node") && { native: true }),
    ...(typeof time === "string" ? { fault: time } : { ms: time.median ? time : ms(time) }),
  }));
  return { setting: NODE, name, shape, use: "layer", work: 2e9, unit: "FLOP", timings, ...rest };
}

export const resultOf = (parts) => ({ ...emptyResult("a machine", { webgop: "0.1.0" }), ...parts });
