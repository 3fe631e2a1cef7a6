import type { Figure, Summary } from "../result.ts";

/** `change` turns a time into what is shown, and may turn the order round. */
export function valueFrom(summary: Summary, change = (ms: number) => ms): Pick<Figure, "value" | "quartiles"> {
  const [a, b] = [summary.low, summary.high].map(change);
  return { value: change(summary.median), ...(summary.samples > 1 && { quartiles: [Math.min(a, b), Math.max(a, b)] }) };
}

export function timesRealTime(ms: Summary, audioSeconds: number): Pick<Figure, "value" | "quartiles"> {
  return valueFrom(ms, (each) => (1000 * audioSeconds) / each);
}
