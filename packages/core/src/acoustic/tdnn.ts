import type { Tensor } from "../compute/backend.ts";
import { type Layers, type Linear, tapRows } from "../compute/layers.ts";
import { offsetsOf } from "../math/matrix.ts";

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
