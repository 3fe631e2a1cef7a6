import type { Graphs, Jobs } from "@webgop/core/compute/backend";
import type { Matrix } from "@webgop/core/math/matrix";

export interface HmmTask {
  kind: "viterbi" | "forwardBackward";
  scores: Matrix;
  graphs: Graphs;
  jobs: Jobs;
}

export type TensorTask = { kind: "matmul"; a: Matrix; b: Matrix } | { kind: "logSoftmax"; x: Matrix };

/** The same work, as data that another library can take. In a matmul, `b` is constant. */
export type Task = TensorTask | HmmTask;
