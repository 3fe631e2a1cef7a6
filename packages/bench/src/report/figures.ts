/** Arithmetic and wording that the tables, the plots and the targets share. */
import { type KernelRow, type Summary, type Timing, WEBGOP } from "../result.ts";

export const RATES = {
  FLOP: { unit: "GFLOP/s", per: 1e9 },
  byte: { unit: "GB/s", per: 1e9 },
  arc: { unit: "M arcs/s", per: 1e6 },
};

export function rateOf({ work, unit }: KernelRow, ms: number): number {
  return (1000 * work) / ms / RATES[unit].per;
}

/** Three significant digits, or all those before the point. */
export function digits(value: number): string {
  if (Number.isInteger(value) || value >= 100) return Math.round(value).toLocaleString("en-US");
  return value.toFixed(Math.min(9, 2 - Math.floor(Math.log10(value))));
}

/** Half the distance between the quartiles, as a share of the median. */
export function spread({ low, median, high }: Omit<Summary, "samples">): string {
  return `±${Math.round((50 * (high - low)) / median)}%`;
}

export const ownTiming = ({ timings }: KernelRow): Timing | undefined => timings.find(({ by }) => by === WEBGOP);

/** How many times as fast we are as the fastest peer that runs on the same footing. */
export function leadOf(row: KernelRow): number | undefined {
  const own = ownTiming(row)?.ms;
  const rivals = row.timings.flatMap(({ by, native, ms }) => (by !== WEBGOP && !native && ms ? [ms.median] : []));
  return own && rivals.length > 0 ? Math.min(...rivals) / own.median : undefined;
}

/** In order of first appearance. */
export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): [Key, T[]][] {
  const groups = new Map<Key, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

export const distinct = <T>(items: readonly T[]): T[] => [...new Set(items)];
