import type { AcousticStreams, StateScores, StreamState } from "../acoustic/acoustic-model.ts";
import type { Scope } from "../compute/backend.ts";
import { uploadMatrix } from "../compute/layers.ts";
import { type Matrix, sliceRows, stackRows } from "../math/matrix.ts";
import { RowWindow } from "../math/row-window.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import { once } from "../once.ts";

/** For a family with no streams of its own: each step hears the context of its frames again. */
export function rehearingStreams(loaded: LoadedModel): AcousticStreams {
  const { stride, context } = loaded;
  const reach = ([{ inputs }]: StreamState): number => Math.max(0, Math.ceil((inputs.end - context.right) / stride));
  return {
    open: () => [{ inputs: new RowWindow(), outputs: 0 }],
    async advance(scope, streams, features) {
      for (const [i, [{ inputs }]] of streams.entries()) inputs.append(features[i]);
      const due = streams.filter((stream) => reach(stream) > stream[0].outputs);
      if (due.length === 0) return features.map((piece) => sliceRows(piece, 0, 0));
      const scores = loaded.stateScores(
        scope,
        due.map(([{ inputs }]) => inputs.rows()),
      );
      const detector = scores.detectorLikelihoods?.();
      const joined = detector ? scope.concatColumns([scores.logLikelihoods, detector]) : scores.logLikelihoods;
      const [data] = await scope.read(joined);
      const all = { rows: joined.rows, cols: joined.cols, data };
      return streams.map((stream) => {
        const [state] = stream;
        if (!due.includes(stream)) return sliceRows(all, 0, 0);
        const shift = scores.offsets[due.indexOf(stream)] - state.inputs.start / stride;
        const fresh = sliceRows(all, state.outputs + shift, reach(stream) + shift);
        state.outputs = reach(stream);
        state.inputs.dropBefore(
          stride * Math.min(state.outputs - Math.ceil(context.left / stride), Math.floor(state.inputs.end / stride)),
        );
        return fresh;
      });
    },
  };
}

/** Puts rows that the streams gave back on the device, as a batch. */
export function uploadScores(scope: Scope, { logPriors }: LoadedModel, windows: Matrix[]): StateScores {
  const stacked = stackRows(windows);
  const all = uploadMatrix(scope, stacked);
  const pdfs = logPriors.cols;
  const logLikelihoods = all.cols === pdfs ? all : scope.sliceColumns(all, 0, pdfs);
  return {
    offsets: stacked.offsets,
    logLikelihoods,
    logPosteriors: once(() => scope.logSoftmax(logLikelihoods, logPriors)),
    detectorLikelihoods: all.cols === pdfs ? undefined : () => scope.sliceColumns(all, pdfs, 2 * pdfs),
  };
}
