/** Groups items, in order, so that no group's sizes add up to more than `limit` unless one item's does. */
export function inBatches<T>(items: readonly T[], sizeOf: (item: T) => number, limit: number): T[][] {
  const batches: T[][] = [];
  let filled = Infinity;
  for (const item of items) {
    if (filled + sizeOf(item) > limit) {
      batches.push([]);
      filled = 0;
    }
    batches[batches.length - 1].push(item);
    filled += sizeOf(item);
  }
  return batches;
}
