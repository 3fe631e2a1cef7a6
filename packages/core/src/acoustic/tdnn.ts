import * as v from "valibot";
import type { Scope, Tensor } from "../compute/backend.ts";
import { Inference, type Layers, type Linear, loadLayers, tapRows, uploadMatrix } from "../compute/layers.ts";
import { demand, hasShapes, layers as layersSchema, whole } from "../compute/stored.ts";
import { offsetsOf, stackRows } from "../math/matrix.ts";
import { sum } from "../math/numeric.ts";
import { once } from "../once.ts";
import { type AcousticModel, fittingFrames, posteriorScores, type StateScores } from "./acoustic-model.ts";
import { tdnnStreams } from "./tdnn-stream.ts";

export interface TdnnShape {
  /** One output frame for this many feature frames. */
  stride: number;
  inputTaps: number[];
  /** One residual layer of three taps for each. */
  dilations: number[];
}

/**
 * A time-delay network whose logits give state posteriors. An LF-MMI network is stored with the log priors added to its
 * output, so that dividing by them gives its likelihoods back.
 */
export interface Tdnn extends TdnnShape {
  kind: "tdnn";
  /** The input layer, the residual layers, the output layer. */
  layers: Linear[];
}

export const tdnnSchema = v.object({
  kind: v.literal("tdnn"),
  stride: whole(1, 8),
  inputTaps: v.array(whole(-64, 64)),
  dilations: v.array(whole(1, 64)),
  layers: layersSchema,
});

export function stridedOffsets(offsets: Int32Array, stride: number): Int32Array {
  return offsetsOf(offsets.subarray(1).map((end, u) => Math.ceil((end - offsets[u]) / stride)));
}

/** h ← h + relu(W · splice(layerNorm(h))) in each residual layer. */
export function tdnnLogits(layers: Layers, shape: TdnnShape, features: Tensor, offsets: Int32Array): Tensor {
  const { stride, inputTaps, dilations } = shape;
  const frames = stridedOffsets(offsets, stride);
  let hidden = layers.convolve(features, tapRows(offsets, inputTaps, stride), inputTaps.length, 0, { relu: true });
  for (const [i, dilation] of dilations.entries()) {
    const residual = hidden;
    const normal = layers.layerNorm(hidden);
    hidden = layers.convolve(normal, tapRows(frames, [-dilation, 0, dilation]), 3, i + 1, { relu: true, residual });
    layers.done(residual, normal);
  }
  const normal = layers.layerNorm(hidden);
  const logits = layers.linear(normal, dilations.length + 1);
  layers.done(hidden, normal);
  return logits;
}

/** Each layer's inputs and outputs. */
export function tdnnShapes(shape: TdnnShape, dimension: number, width: number, pdfs: number): [number, number][] {
  const hidden = shape.dilations.map((): [number, number] => [3 * width, width]);
  return [[shape.inputTaps.length * dimension, width], ...hidden, [width, pdfs]];
}

/** Uploads the network, and gives the function from a ragged batch on the device to its scores. */
export function loadTdnn(
  owner: Scope,
  tdnn: Tdnn,
  logPriors: Tensor,
): (scope: Scope, x: Tensor, offsets: Int32Array) => StateScores {
  const layers = tdnn.layers.flatMap((layer, i) =>
    loadLayers(owner, [layer], { sliding: i > 0 && i <= tdnn.dilations.length }),
  );
  return (scope, x, offsets) => {
    const logPosteriors = scope.logSoftmax(tdnnLogits(new Inference(scope, layers), tdnn, x, offsets));
    return posteriorScores(scope, logPosteriors, logPriors, stridedOffsets(offsets, tdnn.stride));
  };
}

export function widthOf({ layers }: Tdnn): number {
  return layers[0]?.weights.cols ?? 0;
}

export function tdnnModel(tdnn: Tdnn): AcousticModel {
  const { stride, inputTaps, dilations, layers } = tdnn;
  const reach = stride * sum(dilations);
  return {
    stride,
    context: { left: reach - Math.min(0, ...inputTaps), right: reach + Math.max(0, ...inputTaps) },
    work: sum(layers.map(({ weights }) => weights.data.length)),
    heavy: false,
    check: (dimension, pdfs) => demand(hasShapes(layers, tdnnShapes(tdnn, dimension, widthOf(tdnn), pdfs)), "layers"),
    load(owner, backend, logPriors) {
      const network = loadTdnn(owner, tdnn, logPriors);
      // A stream's few new frames would not fill the tiles of sliding weights.
      const weights = once(() => loadLayers(owner, layers));
      const reaches = [{ taps: inputTaps, stride }, ...dilations.map((d) => ({ taps: [-d, 0, d], stride: 1 }))];
      return {
        streams: tdnnStreams(reaches, weights, logPriors),
        batchFrames: fittingFrames(backend, 3 * widthOf(tdnn), logPriors.cols),
        stateScores(scope, batch) {
          const stacked = stackRows(batch);
          return network(scope, uploadMatrix(scope, stacked), stacked.offsets);
        },
      };
    },
  };
}
