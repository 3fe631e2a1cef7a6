import type { Substitutions } from "@webgop/core/compute/backend";
import type { Random } from "@webgop/core/math/random";
import { type Case, EXACT, randomTensor } from "./case.ts";
import { chain, exactLog, packGraphs, tangle } from "./graphs.ts";
import type { Graph } from "./oracle-hmm.ts";

const [ROWS, PDFS] = [90, 23];

/** Overlapping windows of up to `longest` frames, with any of the graphs, or none, in each place. */
function windowsOf(random: Random, windows: number, count: number, graphs: number, longest: number): Substitutions {
  const draw = (length: number): Int32Array => new Int32Array(length).map(() => random.integer(graphs + 1) - 1);
  const starts = new Int32Array(windows).map(() => random.integer(ROWS - longest));
  const ends = starts.map((start) => start + random.integer(longest + 1));
  return { starts, ends, before: draw(windows), after: draw(windows), rivals: draw(windows * count), count };
}

function rivalCase(name: string, graphs: (random: Random) => Graph[], windows: number, count: number): Case {
  return {
    kernel: "substitute",
    name,
    tolerance: EXACT,
    prepare(scope, random) {
      const list = graphs(random);
      const scores = randomTensor(scope, ROWS, PDFS, () => exactLog(random, 8));
      const [uploaded, jobs] = [
        scope.uploadGraphs(packGraphs(list)),
        windowsOf(random, windows, count, list.length, 24),
      ];
      return () => [scope.substitute(scores, uploaded, jobs)];
    },
  };
}

export const rivalCases: Case[] = [
  rivalCase("phones of three states", (random) => Array.from({ length: 40 }, () => chain(random, 3, PDFS)), 8, 41),
  rivalCase(
    "tangles of every size",
    (random) => Array.from({ length: 9 }, (_, n) => tangle(random, n, PDFS, 5)),
    90,
    7,
  ),
  rivalCase("often no neighbour and no rival", (random) => [chain(random, 2, PDFS)], 60, 3),
  rivalCase("no windows", (random) => [chain(random, 3, PDFS)], 0, 5),
];
