import type { AcousticStreams, StreamState } from "../acoustic/acoustic-model.ts";
import { type Matrix, sliceRows } from "../math/matrix.ts";
import { RowWindow } from "../math/row-window.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import { FrontEnd } from "./front-end.ts";

/** When the normalisation has moved the features by this share of their size, what is still open is heard again. */
const DRIFT = 0.12;

function hasDrifted(used: Float32Array, current: Float32Array): boolean {
  let [moved, size] = [0, 0];
  for (let i = 0; i < used.length; i++) {
    moved += Math.abs(used[i] - current[i]);
    size += Math.abs(current[i]);
  }
  return moved > DRIFT * size;
}

/**
 * One session's latest state scores. At first the speaker's level and mean spectrum are unknown, so the first frames are
 * scored more than once. All frames here are frames of scores.
 */
export class Hearing {
  readonly frontEnd: FrontEnd;
  readonly scores = new RowWindow();
  stream?: StreamState;
  /** Whether the last step replaced the scores that came before it. */
  replaced = false;
  /** The features as the stream got them. */
  private readonly used = new RowWindow();

  constructor(
    private readonly loaded: LoadedModel,
    private readonly streams: AcousticStreams,
    sampleRate: number,
  ) {
    this.frontEnd = new FrontEnd(loaded.backend.signal, loaded.model.features, sampleRate);
  }

  /** The features for `stream` to hear next, if there is anything to hear. Nothing is settled from frame `open` on. */
  take(samples: Float32Array, open: number): Matrix | undefined {
    const { frontEnd, used } = this;
    const { stride } = this.loaded;
    frontEnd.push(samples);
    if (frontEnd.end <= used.end || !(this.stream || frontEnd.hasHeardSound())) return undefined;
    let fresh: Matrix | undefined;
    if (this.stream) {
      const from = open * stride;
      const current = frontEnd.features(from);
      if (!hasDrifted(used.rows(from).data, current.data)) fresh = sliceRows(current, used.end - from, current.rows);
    }
    this.replaced = !fresh;
    if (!fresh) {
      this.stream = this.streams.open();
      this.scores.restartAt(frontEnd.start / stride);
      used.restartAt(frontEnd.start);
      fresh = frontEnd.features(frontEnd.start);
    }
    used.append(fresh);
    return fresh;
  }

  dropBefore(frame: number): void {
    this.scores.dropBefore(frame);
    this.frontEnd.dropBefore(frame * this.loaded.stride);
    this.used.dropBefore(frame * this.loaded.stride);
  }
}
