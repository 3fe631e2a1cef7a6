import type { Scope, Tensor } from "../../compute/backend.ts";
import { type DeviceLinear, type Linear, loadLayers, tapRows } from "../../compute/layers.ts";
import { WebgopError } from "../../errors.ts";
import { zeroMatrix } from "../../math/matrix.ts";
import { stridedOffsets } from "../tdnn.ts";
import { depthOf, ENCODER_POSITIONS, type Encoder, TENSOR_PREFIX } from "./encoder.ts";

/** Gives each of `Encoder.layers`' hidden states, at half the features' rate. No run may be longer than 30 s. */
export type Whisper = (scope: Scope, features: Tensor, offsets: Int32Array) => Tensor[];

type Tensors = (name: string) => Float32Array;

const TAPS = [-1, 0, 1];
/**
 * A later layer blows a few frames up a hundredfold, and so magnifies early rounding. With the convolutions and these
 * layers quantised too, the states would be off by up to 2e-3 and not 7e-4. The MLP's way down is harmless.
 */
const EXACT_LAYERS = 2;

/** PyTorch keeps outputs × inputs × taps, and `convolve` takes (taps · inputs) × outputs. */
function convolution(tensors: Tensors, name: string): Linear {
  const [source, bias] = [tensors(`${name}.weight`), tensors(`${name}.bias`)];
  const weights = zeroMatrix(source.length / bias.length, bias.length);
  const inputs = weights.rows / TAPS.length;
  for (let output = 0, at = 0; output < bias.length; output++) {
    for (let input = 0; input < inputs; input++) {
      for (let tap = 0; tap < TAPS.length; tap++)
        weights.data[(tap * inputs + input) * bias.length + output] = source[at++];
    }
  }
  return { weights, bias };
}

/** Outputs transposed at a time, so that their rows stay in the cache. It divides every width. */
const BLOCK = 8;

/** The named projections side by side. The scale and shift of the layer norm before them are folded in. */
function projection(tensors: Tensors, names: string[], inputs: number, norm?: string): Linear {
  const sources = names.map((name) => tensors(`${name}.weight`));
  const outputs = sources[0].length / inputs;
  const weights = zeroMatrix(inputs, names.length * outputs);
  const { data, cols } = weights;
  const bias = new Float64Array(cols);
  const scale = norm ? tensors(`${norm}.weight`) : new Float32Array(inputs).fill(1);
  const shift = norm ? tensors(`${norm}.bias`) : new Float32Array(inputs);
  for (const [part, source] of sources.entries()) {
    const first = part * outputs;
    // A bias on the keys would cancel in the softmax, so Whisper has none.
    if (!names[part].endsWith("k_proj")) bias.set(tensors(`${names[part]}.bias`), first);
    for (let block = 0; block < outputs; block += BLOCK) {
      for (let input = 0; input < inputs; input++) {
        for (let output = block; output < block + BLOCK; output++) {
          const weight = source[output * inputs + input];
          data[input * cols + first + output] = weight * scale[input];
          bias[first + output] += weight * shift[input];
        }
      }
    }
  }
  return { weights, bias: Float32Array.from(bias) };
}

/**
 * Whisper's encoder, up to the last layer that is read. Two convolutions with GELU and the position embeddings, then
 * h ← h + attention(norm(h)) and h ← h + mlp(norm(h)) in each layer. Short speech is not padded to 30 s.
 */
export function loadWhisper(owner: Scope, encoder: Encoder): Whisper {
  const { width, heads, layers, coarse } = encoder;
  const tensors: Tensors = (name) => {
    const values = encoder.weights?.get(TENSOR_PREFIX + name);
    if (!values)
      throw new WebgopError("internal", `The encoder ${encoder.repository} was not loaded: it lacks ${name}.`);
    return values;
  };
  const load = (layer: Linear, quantise = false): DeviceLinear =>
    loadLayers(owner, [layer], { quantise, coarse, half: quantise })[0];
  const [first, second] = ["conv1", "conv2"].map(
    (name) => loadLayers(owner, [convolution(tensors, name)], { quantise: coarse })[0],
  );
  const positions = owner.upload(tensors("embed_positions.weight"), ENCODER_POSITIONS, width);
  const blocks = Array.from({ length: depthOf(encoder) }, (_, i) => {
    const own: Tensors = (name) => tensors(`layers.${i}.${name}`);
    const qkv = ["q", "k", "v"].map((part) => `self_attn.${part}_proj`);
    const quantise = coarse || i >= EXACT_LAYERS;
    return {
      qkv: load(projection(own, qkv, width, "self_attn_layer_norm"), quantise),
      out: load(projection(own, ["self_attn.out_proj"], width), quantise),
      up: load(projection(own, ["fc1"], width, "final_layer_norm"), quantise),
      down: load(projection(own, ["fc2"], 4 * width), true),
    };
  });

  return (scope, features, offsets) => {
    const frames = stridedOffsets(offsets, 2);
    const convolve = (x: Tensor, { weights, bias }: DeviceLinear, stride: number, residual?: Tensor): Tensor =>
      scope.convolve(x, tapRows(offsets, TAPS, stride, "zero"), TAPS.length, weights, {
        bias,
        activation: "gelu",
        residual,
      });
    const places = new Int32Array(frames[frames.length - 1]);
    for (let u = 0; u + 1 < frames.length; u++) {
      for (let t = frames[u]; t < frames[u + 1]; t++) places[t] = t - frames[u];
    }
    const stem = convolve(features, first, 1);
    const embedded = scope.splice(positions, places, 1);
    let hidden = convolve(stem, second, 2, embedded);
    scope.free(stem, embedded);

    const read: Tensor[] = [];
    for (const [i, { qkv, out, up, down }] of blocks.entries()) {
      const normal = scope.layerNorm(hidden);
      const projected = scope.matmul(normal, qkv.weights, { bias: qkv.bias });
      const attended = scope.attention(projected, frames, heads);
      const middle = scope.matmul(attended, out.weights, { bias: out.bias, residual: hidden });
      scope.free(normal, projected, attended);
      if (!read.includes(hidden)) scope.free(hidden);
      const renormal = scope.layerNorm(middle);
      const wide = scope.matmul(renormal, up.weights, { bias: up.bias, activation: "gelu" });
      hidden = scope.matmul(wide, down.weights, { bias: down.bias, residual: middle });
      scope.free(renormal, wide, middle);
      if (layers.includes(i + 1)) read.push(hidden);
    }
    return read;
  };
}
