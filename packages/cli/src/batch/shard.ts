import { isFailure } from "@webgop/core/result/result";
import { InvalidArgumentError } from "commander";
import type { CorpusEntry } from "../corpus/entry.ts";

/** `index` counts from 1. */
export interface Shard {
  index: number;
  count: number;
}

export function parseShard(text: string): Shard {
  const [index, count] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Give I/N, with I from 1 to N, as in 2/8.");
}

/** One of `count` parts of about equal size, in the corpus's order. No speaker is in two. */
export function takeShard(entries: CorpusEntry[], { index, count }: Shard): CorpusEntry[] {
  const groupOf = (entry: CorpusEntry): string =>
    isFailure(entry) || entry.speaker === undefined ? `id ${entry.id}` : `speaker ${entry.speaker}`;
  const sizes = new Map<string, number>();
  for (const entry of entries) sizes.set(groupOf(entry), (sizes.get(groupOf(entry)) ?? 0) + 1);

  // The largest group first, each to the lightest shard.
  const loads = new Float64Array(Math.min(count, sizes.size));
  const mine = new Set<string>();
  for (const [group, size] of [...sizes].sort((a, b) => b[1] - a[1])) {
    let lightest = 0;
    for (let shard = 1; shard < loads.length; shard++) if (loads[shard] < loads[lightest]) lightest = shard;
    loads[lightest] += size;
    if (lightest === index - 1) mine.add(group);
  }
  return entries.filter((entry) => mine.has(groupOf(entry)));
}
