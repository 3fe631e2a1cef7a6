/** The designs that the autotune tries, after the adapter's default. It may run out of time, so the likeliest come first. */
import type { MatmulTile, RowTeam, Tuning } from "../device/tuning.ts";

export interface Candidates {
  tiles: MatmulTile[];
  rowTeams: RowTeam[];
}

const GPU_TILES: MatmulTile[] = [
  // For many registers and fast workgroup memory, as on discrete GPUs: 256 multiply-adds for every 16 vec4 loads.
  { threadsX: 16, threadsY: 8, rows: 8, cols: 8, depth: 16 },
  // For few registers, as on integrated GPUs.
  { threadsX: 16, threadsY: 16, rows: 4, cols: 4, depth: 16 },
  // For GPUs whose workgroup memory is no faster than their cache, as in phones.
  { threadsX: 16, threadsY: 4, rows: 8, cols: 4, depth: 0 },
  // The fewest loads from global memory for each result.
  { threadsX: 16, threadsY: 16, rows: 8, cols: 8, depth: 8 },
  { threadsX: 8, threadsY: 8, rows: 8, cols: 8, depth: 0 },
  // The most workgroups for a small product.
  { threadsX: 8, threadsY: 8, rows: 4, cols: 4, depth: 32 },
];

const CPU_TILES: MatmulTile[] = [
  { threadsX: 4, threadsY: 1, rows: 8, cols: 16, depth: 0 },
  { threadsX: 1, threadsY: 4, rows: 16, cols: 16, depth: 0 },
];

export function describeTile({ threadsX, threadsY, rows, cols, depth }: MatmulTile): string {
  const block = `${threadsY * rows} × ${threadsX * cols}`;
  return `${block} blocks, ${rows} × ${cols} a thread, ${depth > 0 ? `staged ${depth} deep` : "not staged"}`;
}

export function describeRowTeam({ lanes, subgroups }: RowTeam): string {
  return lanes === 1 ? "1 thread" : `${lanes} threads, ${subgroups ? "in a subgroup" : "through workgroup memory"}`;
}

/** Each list starts with the tuning's own. `smallestSubgroup` is 0 where there are no subgroups. */
export function candidatesFor(tuning: Tuning, software: boolean, smallestSubgroup: number): Candidates {
  const sizes = [32, 16, 8, 4].filter((lanes) => lanes <= tuning.rowChains);
  const inSubgroups = sizes.filter((lanes) => lanes <= smallestSubgroup).slice(0, 2);
  const rowTeams = [
    ...inSubgroups.map((lanes) => ({ lanes, subgroups: true })),
    { lanes: Math.min(8, tuning.rowChains), subgroups: false },
  ];
  return {
    tiles: [tuning.tile, ...(software ? CPU_TILES : []), ...GPU_TILES],
    rowTeams: [tuning.rowTeam, ...rowTeams],
  };
}
