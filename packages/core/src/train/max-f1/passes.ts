import { type Gmm, naturalParameters, quadraticTerms } from "../../acoustic/gmm.ts";
import {
  type Backend,
  type DeviceGraphs,
  type Jobs,
  type Scope,
  type Tensor,
  withScope,
} from "../../compute/backend.ts";
import { packMatrix, uploadMatrix } from "../../compute/layers.ts";
import { classLogPosteriors } from "../../gop/witt-class.ts";
import { spansOf } from "../../hmm/align.ts";
import { compileGraphs } from "../../hmm/graph.ts";
import type { PhoneHmm } from "../../hmm/hmm.ts";
import { singleHmm } from "../../hmm/lattice.ts";
import { type Matrix, stackRows, zeroMatrix } from "../../math/matrix.ts";
import type { RatedSegment } from "./segments.ts";

/*
 * The two passes over the data. Both work a rival at a time, so that a frame meets only the Gaussians that it needs.
 */

export interface PhoneMixtures {
  gmm: Gmm;
  /** Phone p owns run p of the pdfs. */
  pdfOffsets: Int32Array;
}

/** A segment as a rival's training data: the objective's derivative by the rival's L(q). */
export interface WeightedSegment {
  segment: RatedSegment;
  weight: number;
}

interface Batch {
  segments: RatedSegment[];
  offsets: Int32Array;
  terms: Tensor;
}

/** One phone's Gaussians on the device. */
class Rival {
  readonly firstGaussian: number;
  readonly gaussians: number;
  /** Its pdfs' runs among its own Gaussians. */
  readonly runs: Int32Array;
  private readonly firstPdf: number;
  private readonly weights: Tensor;

  constructor(
    owner: Scope,
    { gmm, pdfOffsets }: PhoneMixtures,
    private readonly phone: number,
  ) {
    this.firstPdf = pdfOffsets[phone];
    this.firstGaussian = gmm.offsets[this.firstPdf];
    this.runs = gmm.offsets.slice(this.firstPdf, pdfOffsets[phone + 1] + 1).map((g) => g - this.firstGaussian);
    this.gaussians = this.runs[this.runs.length - 1];
    this.weights = packMatrix(owner, naturalParameters(gmm, this.firstGaussian, this.firstGaussian + this.gaussians));
  }

  /** frames × its Gaussians, and frames × its pdfs. */
  score(scope: Scope, { terms }: Batch): { densities: Tensor; likelihoods: Tensor } {
    const densities = scope.matmul(terms, this.weights);
    return { densities, likelihoods: scope.reduceColumns(densities, this.runs, "logsumexp") };
  }

  /** A job for each segment. */
  search(scope: Scope, { segments, offsets }: Batch): [DeviceGraphs, Jobs] {
    const numbers = new Map<PhoneHmm, number>();
    const graphs = new Int32Array(segments.length).map((_, job) => {
      const hmm = segments[job].hmmOf(this.phone);
      if (!numbers.has(hmm)) numbers.set(hmm, numbers.size);
      return numbers.get(hmm) ?? 0;
    });
    const compiled = compileGraphs([...numbers.keys()].map(singleHmm), []);
    const device = scope.uploadGraphs({ ...compiled, pdfs: compiled.pdfs.map((pdf) => pdf - this.firstPdf) });
    return [device, { ...spansOf(offsets), graphs }];
  }
}

function* batchesOf<T>(
  backend: Backend,
  items: readonly T[],
  rows: (item: T) => number,
  width: number,
): Generator<T[]> {
  const limit = Math.min(backend.batchFrames, backend.maxElements / width);
  for (let start = 0, end = 0; start < items.length; start = end) {
    let filled = rows(items[end++]);
    while (end < items.length && filled + rows(items[end]) <= limit) filled += rows(items[end++]);
    yield items.slice(start, end);
  }
}

function upload(scope: Scope, segments: RatedSegment[]): Batch {
  const stacked = stackRows(segments.map(({ features }) => features));
  return { segments, offsets: stacked.offsets, terms: quadraticTerms(scope, uploadMatrix(scope, stacked)) };
}

/** For each segment, log P(q | segment) of each of its rivals. */
export function rivalPosteriors(
  backend: Backend,
  mixtures: PhoneMixtures,
  segments: readonly RatedSegment[],
): Promise<Float64Array[]> {
  return withScope(backend, async (owner) => {
    const posteriors = new Array<Float64Array>(segments.length);
    for (const phones of new Set(segments.map(({ rivals }) => rivals))) {
      const rivals = phones.map((phone) => new Rival(owner, mixtures, phone));
      const width = Math.max(2 * mixtures.gmm.dimension + 1, ...rivals.map(({ gaussians }) => gaussians));
      const members = [...segments.keys()].filter((s) => segments[s].rivals === phones);
      for (const chosen of batchesOf(backend, members, (s) => segments[s].features.rows, width)) {
        const sums = await withScope(backend, (scope) => {
          const batch = upload(
            scope,
            chosen.map((s) => segments[s]),
          );
          const totals = rivals.map((rival) => {
            const { densities, likelihoods } = rival.score(scope, batch);
            const total = scope.forward(likelihoods, ...rival.search(scope, batch), "sum");
            scope.free(densities, likelihoods);
            return total;
          });
          return scope.read(...totals);
        });
        for (const [job, s] of chosen.entries()) posteriors[s] = classLogPosteriors(sums.map((totals) => totals[job]));
      }
    }
    return posteriors;
  });
}

/** pdfs × Gaussians: copies each pdf's column to its Gaussians'. */
function spreader({ runs, gaussians }: Rival): Matrix {
  const matrix = zeroMatrix(runs.length - 1, gaussians);
  for (let pdf = 0; pdf < matrix.rows; pdf++) {
    matrix.data.fill(1, pdf * gaussians + runs[pdf], pdf * gaussians + runs[pdf + 1]);
  }
  return matrix;
}

/**
 * Huang eq. 20-22, as Gaussians × [x, x², 1]: Σ weight · γ(t) · [x, x², 1] over each phone's `data`, where γ(t) is a
 * Gaussian's occupancy by forward-backward within the segment.
 */
export function gaussianSums(
  backend: Backend,
  mixtures: PhoneMixtures,
  data: readonly WeightedSegment[][],
): Promise<Float64Array> {
  return withScope(backend, async (owner) => {
    const cols = 2 * mixtures.gmm.dimension + 1;
    const sums = new Float64Array(mixtures.gmm.logWeights.length * cols);
    for (const [phone, all] of data.entries()) {
      if (all.length === 0) continue;
      const rival = new Rival(owner, mixtures, phone);
      const spread = packMatrix(owner, spreader(rival));
      const width = Math.max(cols, rival.gaussians);
      for (const chosen of batchesOf(backend, all, ({ segment }) => segment.features.rows, width)) {
        const [part] = await withScope(backend, (scope) => {
          const batch = upload(
            scope,
            chosen.map(({ segment }) => segment),
          );
          const weights = new Float32Array(batch.terms.rows);
          for (const [job, { weight }] of chosen.entries())
            weights.fill(weight, batch.offsets[job], batch.offsets[job + 1]);
          const { densities, likelihoods } = rival.score(scope, batch);
          const { occupancies } = scope.forwardBackward(likelihoods, ...rival.search(scope, batch));
          const weighted = scope.multiply(occupancies, scope.upload(weights, weights.length, 1));
          const shares = scope.exp(scope.add(densities, scope.matmul(likelihoods, spread), 1, -1));
          const gamma = scope.multiply(shares, scope.matmul(weighted, spread));
          return scope.read(scope.matmul(gamma, batch.terms, { transposeA: true }));
        });
        for (let i = 0; i < part.length; i++) sums[rival.firstGaussian * cols + i] += part[i];
      }
    }
    return sums;
  });
}
