import { type Backend, type Scope, type Tensor, withScope } from "../../compute/backend.ts";
import { inBatches } from "../../compute/batching.ts";
import { uploadMatrix } from "../../compute/layers.ts";
import { type Matrix, offsetsOf, sliceRows, stackRows, zeroMatrix } from "../../math/matrix.ts";
import type { Features } from "../acoustic-model.ts";
import { type Encoder, stateSize } from "./encoder.ts";
import { loadWhisper, type Whisper } from "./whisper.ts";
import { type Window, windowsOf } from "./windows.ts";

/** A window of one item of a batch. */
interface Stretch extends Window {
  item: number;
  features: Matrix;
}

const framesOf = ({ rows }: Matrix): number => Math.ceil(rows / 2);

function stretchesOf(features: Matrix, item: number): Stretch[] {
  return windowsOf(framesOf(features)).map((window) => ({
    ...window,
    item,
    features: sliceRows(features, 2 * window.start, Math.min(features.rows, 2 * window.end)),
  }));
}

/** An encoder on a device. Its states are the layers that the model reads, each normalised, side by side. */
export class LoadedEncoder {
  /** The most frames of states in one batch. */
  readonly batchFrames: number;
  private readonly whisper: Whisper;

  constructor(
    owner: Scope,
    private readonly backend: Backend,
    private readonly encoder: Encoder,
  ) {
    this.whisper = loadWhisper(owner, encoder);
    // The MLP is four times as wide, and overlap adds up to two fifths.
    const fitting = backend.maxElements / (1.5 * Math.max(4 * encoder.width, stateSize(encoder)));
    this.batchFrames = Math.min(backend.batchFrames, fitting);
  }

  /** The states of a ragged batch, which stay on the device. */
  states(scope: Scope, batch: Features[]): { states: Tensor; offsets: Int32Array } {
    const offsets = offsetsOf(batch.map(framesOf));
    const known = stackRows(batch.flatMap(({ states }) => states ?? []));
    const stretches = batch.flatMap((features, item) => (features.states ? [] : stretchesOf(features, item)));
    if (stretches.length === 0) return { states: uploadMatrix(scope, known), offsets };
    const heard = this.hear(scope, stretches);
    if (known.rows === 0 && stretches.length === batch.length) return { states: heard, offsets };

    const rows = new Int32Array(offsets[batch.length]).fill(-1);
    let first = 0;
    for (const { item, start, end, from, until } of stretches) {
      for (let t = from; t < until; t++) rows[offsets[item] + t] = first + t - start;
      first += end - start;
    }
    const kept = scope.splice(heard, rows, 1);
    if (known.rows === 0) return { states: kept, offsets };
    let next = 0;
    const others = rows.map((row) => (row < 0 ? next++ : -1));
    return { states: scope.add(kept, scope.splice(uploadMatrix(scope, known), others, 1)), offsets };
  }

  /** Adds the states to features that will be read more than once, from the encoder's store where it has them. */
  async withStates(batch: Features[]): Promise<Features[]> {
    const { store } = this.encoder;
    const states = await Promise.all(batch.map((features) => features.states ?? store?.get(features)));
    const stretches = batch.flatMap((features, item) => (states[item] ? [] : stretchesOf(features, item)));
    const made = new Map<number, Matrix>();
    for (const part of inBatches(stretches, ({ start, end }) => end - start, this.batchFrames)) {
      const [values] = await withScope(this.backend, (scope) => scope.read(this.hear(scope, part)));
      const cols = stateSize(this.encoder);
      let first = 0;
      for (const { item, start, end, from, until } of part) {
        const matrix = made.get(item) ?? zeroMatrix(framesOf(batch[item]), cols);
        made.set(item, matrix);
        matrix.data.set(values.subarray((first + from - start) * cols, (first + until - start) * cols), from * cols);
        first += end - start;
      }
    }
    for (const [item, matrix] of made) states[item] = (await store?.set(batch[item], matrix)) ?? matrix;
    return batch.map((features, item) => ({ ...features, states: states[item] }));
  }

  private hear(scope: Scope, stretches: Stretch[]): Tensor {
    const stacked = stackRows(stretches.map(({ features }) => features));
    const hidden = this.whisper(scope, uploadMatrix(scope, stacked), stacked.offsets);
    const normal = hidden.map((layer) => scope.layerNorm(layer));
    scope.free(...hidden);
    return normal.length === 1 ? normal[0] : scope.concatColumns(normal);
  }
}
