import type { Scope, Tensor } from "../compute/backend.ts";
import { type DeviceLinear, Inference, uploadMatrix } from "../compute/layers.ts";
import { type Matrix, offsetsOf, sliceRows, stackRows } from "../math/matrix.ts";
import { RowWindow } from "../math/row-window.ts";
import { type AcousticStreams, posteriorScores, type StreamState } from "./acoustic-model.ts";

/** A layer's output t hears its inputs t · stride + each tap. */
export interface LayerReach {
  taps: number[];
  stride: number;
}

/** What a layer can newly give in each stream: the inputs that it needs, and the rows of them that each output joins. */
function dueRows(
  states: StreamState[number][],
  { taps, stride }: LayerReach,
): { inputs: Matrix; rows: Int32Array; offsets: Int32Array } {
  const inputs = stackRows(states.map((state) => state.inputs.rows()).filter(({ rows }) => rows > 0));
  const [back, ahead] = [Math.min(0, ...taps), Math.max(0, ...taps)];
  const rows: number[] = [];
  let base = 0;
  const counts = states.map((state) => {
    const { start, end } = state.inputs;
    const from = state.outputs;
    for (; state.outputs * stride + ahead < end; state.outputs++) {
      for (const tap of taps) rows.push(base + Math.max(0, state.outputs * stride + tap) - start);
    }
    base += end - start;
    state.inputs.dropBefore(state.outputs * stride + back);
    return state.outputs - from;
  });
  return { inputs, rows: new Int32Array(rows), offsets: offsetsOf(counts) };
}

/** `tdnnLogits`, a few frames at a time. Each layer keeps its last inputs, so that no frame is computed twice. */
export function tdnnStreams(reaches: LayerReach[], weights: () => DeviceLinear[], logPriors: Tensor): AcousticStreams {
  function run(scope: Scope, layer: number, x: Tensor, rows: Int32Array): Tensor {
    const layers = new Inference(scope, weights());
    const taps = reaches[layer].taps.length;
    const centres = rows.filter((_, i) => i % taps === 1);
    const hidden =
      layer === 0
        ? layers.convolve(x, rows, taps, 0, { relu: true })
        : layers.convolve(layers.layerNorm(x), rows, taps, layer, {
            relu: true,
            residual: scope.splice(x, centres, 1),
          });
    if (layer + 1 < reaches.length) return hidden;
    const logPosteriors = scope.logSoftmax(layers.linear(layers.layerNorm(hidden), layer + 1));
    return posteriorScores(scope, logPosteriors, logPriors, Int32Array.of(0, hidden.rows)).logLikelihoods;
  }

  return {
    open: () => reaches.map(() => ({ inputs: new RowWindow(), outputs: 0 })),
    async advance(scope, streams, features) {
      let pieces = features;
      for (const [layer, reach] of reaches.entries()) {
        const states = streams.map((stream) => stream[layer]);
        for (const [i, state] of states.entries()) state.inputs.append(pieces[i]);
        const { inputs, rows, offsets } = dueRows(states, reach);
        if (rows.length === 0) return streams.map(() => sliceRows(inputs, 0, 0));
        const y = run(scope, layer, uploadMatrix(scope, inputs), rows);
        const [data] = await scope.read(y);
        pieces = streams.map((_, i) => sliceRows({ rows: y.rows, cols: y.cols, data }, offsets[i], offsets[i + 1]));
      }
      return pieces;
    },
  };
}
