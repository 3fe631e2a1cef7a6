import * as v from "valibot";
import type { Tensor } from "../../compute/backend.ts";
import { uploadMatrix } from "../../compute/layers.ts";
import { demand, floats, matrix, whole } from "../../compute/stored.ts";
import { stackRows } from "../../math/matrix.ts";
import { once } from "../../once.ts";
import { type AcousticModel, fittingFrames, posteriorScores } from "../acoustic-model.ts";
import { stridedOffsets } from "../tdnn.ts";
import { isWellFormed, MAX_REACH, type Nnet3, reachOf, widestOf } from "./program.ts";
import { loadNetwork } from "./run.ts";
import { CHUNK_FRAMES } from "./schedule.ts";

const index = whole(0, 2 ** 20);
const tap = v.object({ value: index, offset: whole(-MAX_REACH, MAX_REACH) });
const inputs = v.pipe(v.array(tap), v.minLength(1));

export const nnet3Schema = v.object({
  kind: v.literal("nnet3"),
  stride: whole(1, 8),
  ivectorSize: whole(0, 4096),
  steps: v.array(
    v.variant("kind", [
      v.object({
        kind: v.literal("affine"),
        inputs,
        weights: matrix,
        bias: floats,
        relu: v.boolean(),
        residual: v.optional(tap),
      }),
      v.object({ kind: v.literal("scale"), inputs, scales: floats, shifts: floats }),
      v.object({ kind: v.literal("slice"), inputs, start: index, end: index }),
      v.object({ kind: v.literal("add"), inputs, residual: tap }),
      v.object({ kind: v.literal("relu"), inputs }),
      v.object({ kind: v.literal("normalise"), inputs }),
    ]),
  ),
  logits: v.optional(index),
  likelihoods: v.optional(index),
});

/** The recipes' networks have about 20 million weights, as Whisper's smaller encoders do. */
const HEAVY_WEIGHTS = 8e6;

export function nnet3Model(network: Nnet3): AcousticModel {
  const { stride, steps, ivectorSize } = network;
  const context = reachOf(network);
  const weights = steps.reduce((count, step) => count + (step.kind === "affine" ? step.weights.data.length : 0), 0);
  return {
    stride,
    context,
    work: weights,
    heavy: weights >= HEAVY_WEIGHTS,
    check: (dimension, pdfs) => demand(isWellFormed(network, dimension, pdfs), "layers"),
    load(owner, backend, logPriors) {
      const run = loadNetwork(owner, network);
      // The early layers run at every feature frame, of a chunk and of its context.
      const rowsPerFrame = stride * (1 + (context.left + context.right) / (ivectorSize > 0 ? CHUNK_FRAMES : 100));
      return {
        batchFrames: Math.floor(fittingFrames(backend, rowsPerFrame * widestOf(network), logPriors.cols)),
        stateScores(scope, batch) {
          const stacked = stackRows(batch);
          const offsets = stridedOffsets(stacked.offsets, stride);
          const { logits, likelihoods } = run(scope, uploadMatrix(scope, stacked), stacked.offsets);
          if (!likelihoods) return posteriorScores(scope, scope.logSoftmax(logits as Tensor), logPriors, offsets);
          const logPosteriors = once(() =>
            logits ? scope.logSoftmax(logits) : scope.logSoftmax(likelihoods, logPriors),
          );
          return { offsets, logLikelihoods: likelihoods, logPosteriors };
        },
      };
    },
  };
}
