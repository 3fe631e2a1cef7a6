import { isLogZero, LOG_ZERO, type Scope, type Tensor } from "../compute/backend.ts";
import { uploadRow } from "../compute/layers.ts";
import { jobsOf } from "../hmm/align.ts";
import { compileGraphs } from "../hmm/graph.ts";
import type { PhoneHmm } from "../hmm/hmm.ts";
import { phoneLoop } from "../hmm/lattice.ts";
import { transcriptLattice } from "../hmm/transcript.ts";
import { offsetsOf } from "../math/matrix.ts";
import { sum } from "../math/numeric.ts";
import type { Model } from "../model/model.ts";
import type { Example } from "./chunks.ts";

/** A loss for each frame: its gradient at the logits, and the tensors whose contents give its value. */
export interface Loss {
  gradient: Tensor;
  reads: Tensor[];
  value(arrays: Float32Array[]): number;
}

export type Objective = (scope: Scope, logits: Tensor, examples: Example[]) => Loss;

/** -mean log P(target), over the frames that have one. A teacher's posteriors take the target's place in the gradient. */
export const crossEntropy: Objective = (scope, logits, examples) => {
  const targets = new Float32Array(examples.flatMap((example) => [...example.targets]));
  const count = Math.max(1, targets.filter((target) => target >= 0).length);
  const expected = new Float32Array(logits.rows * logits.cols);
  const weights = new Float32Array(logits.rows);
  for (const [t, target] of targets.entries()) {
    if (target < 0) continue;
    weights[t] = 1 / count;
    expected[t * logits.cols + target] = 1 / count;
  }
  let at = 0;
  for (const { targets: own, taught } of examples) {
    for (let t = 0; taught && t < own.length; t++) {
      const from = taught.places[t] * logits.cols;
      if (from < 0) continue;
      for (let s = 0; s < logits.cols; s++) expected[(at + t) * logits.cols + s] = taught.matrix.data[from + s] / count;
    }
    at += own.length;
  }
  const logPosteriors = scope.logSoftmax(logits);
  const predicted = scope.multiply(scope.exp(logPosteriors), scope.upload(weights, logits.rows, 1));
  return {
    gradient: scope.add(predicted, scope.upload(expected, logits.rows, logits.cols), 1, -1),
    reads: [scope.pick(logPosteriors, scope.upload(targets, logits.rows, 1))],
    value: ([picked]) => -sum(picked) / count,
  };
};

/**
 * Lattice-free MMI (Luo eq. 8-15): -(log p(numerator) - log p(denominator)) / frames. The numerator is the transcript's
 * graph and the denominator the phone bigram's. The gradient at the log-likelihoods is the difference of their
 * occupancies. A rejected phone is a wildcard whose likelihood ratio is 1 on any frame.
 */
export function latticeFreeMmi(model: Pick<Model, "hmms" | "logPriors" | "bigram">): Objective {
  const { hmms, logPriors, bigram } = model;
  const pdfs = logPriors.length;
  const denominator = compileGraphs([phoneLoop(hmms.length, bigram)], hmms);
  const half = Math.log(0.5);
  const wildcard: PhoneHmm = {
    pdfs: [pdfs, pdfs],
    entry: [0, LOG_ZERO],
    transitions: [LOG_ZERO, 0, LOG_ZERO, half],
    exit: [LOG_ZERO, half],
  };
  return (scope, logits, examples) => {
    const lattices = examples.map(({ words }) => {
      const lattice = transcriptLattice(
        words.map((phones) => ({ text: "", pronunciations: [{ phones, stress: phones.map(() => -1) }] })),
      );
      for (const node of lattice) if (node.phone < 0) node.hmm = wildcard;
      return lattice;
    });
    const offsets = offsetsOf(examples.map(({ targets }) => targets.length));
    const logPosteriors = scope.logSoftmax(logits);
    const scores = scope.add(logPosteriors, uploadRow(scope, logPriors), 1, -1);
    const withWildcard = scope.concatColumns([scores, scope.zeros(logits.rows, 1)]);
    const numerators = scope.uploadGraphs(compileGraphs(lattices, hmms));
    const above = scope.forwardBackward(withWildcard, numerators, jobsOf(offsets, "own"));
    const below = scope.forwardBackward(scores, scope.uploadGraphs(denominator), jobsOf(offsets, "shared"));

    const rowSums = (x: Tensor): Tensor => scope.matmul(x, scope.upload(new Float32Array(x.cols).fill(1), x.cols, 1));
    // An example too short for its words has no occupancy, and so adds nothing.
    const competing = scope.multiply(below.occupancies, rowSums(above.occupancies));
    const atScores = scope.add(competing, scope.sliceColumns(above.occupancies, 0, pdfs), 1, -1);
    const throughSoftmax = scope.multiply(scope.exp(logPosteriors), rowSums(atScores));
    return {
      gradient: scope.add(atScores, throughSoftmax, 1 / logits.rows, -1 / logits.rows),
      reads: [above.totals, below.totals],
      value: ([tops, bottoms]) => sum(tops.map((top, i) => (isLogZero(top) ? 0 : bottoms[i] - top))) / logits.rows,
    };
  };
}

/** `main` plus `weight` times cross-entropy, which keeps a sequence-trained network's frame posteriors meaningful. */
export function regularised(main: Objective, weight: number): Objective {
  return (scope, logits, examples) => {
    const [first, second] = [main, crossEntropy].map((objective) => objective(scope, logits, examples));
    return {
      gradient: scope.add(first.gradient, second.gradient, 1, weight),
      reads: [...first.reads, ...second.reads],
      value: (arrays) => first.value(arrays) + weight * second.value(arrays.slice(first.reads.length)),
    };
  };
}
