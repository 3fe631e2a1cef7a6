import type { StateScores } from "../acoustic/acoustic-model.ts";
import type { Alignment, DeviceGraphs, Jobs, Scope, Spans, Tensor } from "../compute/backend.ts";
import { offsetsOf } from "../math/matrix.ts";
import type { PromptWord } from "../text/prompt.ts";
import { joinGraphs } from "./graph.ts";
import type { LatticeNode } from "./lattice.ts";
import type { LoadedHmms } from "./loaded-hmms.ts";
import type { MiscueCosts } from "./transcript.ts";

/** The frames `start .. end - 1` that a path spends in one node, counted from its utterance's first frame. */
export interface Segment {
  node: LatticeNode;
  start: number;
  end: number;
}

export interface AlignedBatch {
  scores: StateScores;
  /** What the searches run on: the scaled log-likelihoods, and with miscues the filler's two columns. */
  searchScores: Tensor;
  graphs: DeviceGraphs;
  jobs: Jobs;
  path: Alignment;
  /** By utterance; empty when no path fits. */
  segments: Segment[][];
}

export interface AlignOptions {
  miscues?: MiscueCosts;
  /** The audio may end anywhere in the prompt. */
  openEnded?: boolean;
}

export function spansOf(offsets: Int32Array): Spans {
  return { starts: offsets.slice(0, -1), ends: offsets.slice(1) };
}

/** A job for each run of rows: all on graph 0, or each on its own. */
export function jobsOf(offsets: Int32Array, graphs: "shared" | "own"): Jobs {
  const spans = spansOf(offsets);
  return { ...spans, graphs: spans.starts.map((_, job) => (graphs === "own" ? job : 0)) };
}

/** Reads span `span` of what the `runs` kernel wrote. */
export function runsOf(
  runs: Float32Array,
  slotOffsets: Int32Array,
  spans: Spans,
  span: number,
): { label: number; start: number; end: number }[] {
  const found: { label: number; start: number; end: number }[] = [];
  for (let slot = slotOffsets[span]; slot < slotOffsets[span + 1] && runs[2 * slot] >= 0; slot++) {
    const start = runs[2 * slot + 1];
    if (found.length > 0) found[found.length - 1].end = start;
    found.push({ label: runs[2 * slot], start, end: spans.ends[span] });
  }
  return found;
}

/** Aligns each utterance of a batch with its words. The path stays on the device, and only segments come back. */
export async function align(
  scope: Scope,
  loaded: LoadedHmms,
  scores: StateScores,
  prompts: PromptWord[][],
  { miscues: costs, openEnded }: AlignOptions = {},
): Promise<AlignedBatch> {
  const { phones, pdfOffsets, acousticScale, tiedStates } = loaded.model;
  const { logLikelihoods, offsets } = scores;
  const pdfs = logLikelihoods.cols;
  const searchable = (x: Tensor): Tensor => {
    const scaled = acousticScale === 1 ? x : scope.add(x, x, acousticScale, 0);
    if (!costs) return scaled;
    const best = scope.reduceColumns(scaled, Int32Array.of(0, pdfOffsets[loaded.firstSpeechPhone], pdfs), "max");
    return scope.concatColumns([scaled, best]);
  };
  const searchScores = searchable(logLikelihoods);
  const pathScores = loaded.model.alignsByPosteriors ? searchable(scores.logPosteriors()) : searchScores;
  loaded.lap("acoustic");
  const miscues = costs && { costs, phones, silenceColumn: pdfs, speechColumn: pdfs + 1 };
  // Given the phones, an imported model aligns as Kaldi does, with no inserted speech either.
  const asKaldi = (words: PromptWord[]): boolean => !!tiedStates && !costs?.roaming && words.some(({ fixed }) => fixed);
  const transcripts = prompts.map((words) => loaded.transcripts.get(words, asKaldi(words) ? undefined : miscues));
  const lattices = transcripts.map(({ lattice }) => lattice);
  const compiled = joinGraphs(transcripts.map(({ graph }) => graph));
  if (openEnded) compiled.final.fill(0);
  const graphs = scope.uploadGraphs(compiled);
  const jobs = jobsOf(offsets, "own");
  loaded.lap("graphs");
  const path = scope.viterbi(pathScores, graphs, jobs);
  // The lattice has no cycle, so a path has at most one segment a node.
  const slots = offsetsOf(lattices.map((lattice) => lattice.length));
  const [runs] = await scope.read(scope.runs(path.units, jobs, slots));
  const segments = lattices.map((lattice, u) =>
    runsOf(runs, slots, jobs, u).map(({ label, start, end }) => ({
      node: lattice[label],
      start: start - offsets[u],
      end: end - offsets[u],
    })),
  );
  loaded.lap("align");
  return { scores, searchScores, graphs, jobs, path, segments };
}
