import type { Backend, Scope, Tensor } from "../compute/backend.ts";
import { type Matrix, sliceRows, stackRows } from "../math/matrix.ts";
import { sum } from "../math/numeric.ts";
import { once } from "../once.ts";
import type { AcousticModel, LoadedAcoustic, StateScores } from "./acoustic-model.ts";

export interface PassModel extends Pick<AcousticModel, "stride" | "context">, Pick<LoadedAcoustic, "stateScores"> {
  backend: Backend;
}

/** Frames `start .. end - 1`: their log-likelihoods, their log posteriors, and the detector's log-likelihoods if any. */
interface Block {
  start: number;
  end: number;
  owner: Scope;
  tensors: Tensor[];
}

function rowsOf(scope: Scope, x: Tensor, start: number, end: number): Tensor {
  const flat = scope.sliceColumns(scope.reshape(x, 1, x.rows * x.cols), start * x.cols, end * x.cols);
  return scope.reshape(flat, end - start, x.cols);
}

function joinRows(scope: Scope, parts: Tensor[]): Tensor {
  if (parts.length === 1) return parts[0];
  const flat = scope.concatColumns(parts.map((x) => scope.reshape(x, 1, x.rows * x.cols)));
  return scope.reshape(flat, sum(parts.map(({ rows }) => rows)), parts[0].cols);
}

/**
 * One recording's state scores. Its features arrive in pieces of any size. Each frame is scored once, as soon as its
 * context is there, and stays on the device until it is discarded.
 */
export class AcousticPass {
  /** Frames of scores so far. */
  frames = 0;
  private blocks: Block[] = [];
  /** The features that later scores will hear. They begin at frame of scores `first`. */
  private waiting: Matrix = { rows: 0, cols: 0, data: new Float32Array(0) };
  private first = 0;
  private ended = false;

  constructor(private readonly model: PassModel) {}

  /** Scores every frame that is due in these passes of one model, as one batch. */
  static advance(passes: AcousticPass[]): void {
    const due = passes.filter((pass) => pass.reach() > pass.frames);
    if (due.length === 0) return;
    const { model } = due[0];
    const scope = model.backend.scope();
    try {
      const scores = model.stateScores(
        scope,
        due.map(({ waiting }) => waiting),
      );
      const detector = scores.detectorLikelihoods?.();
      const tensors = [scores.logLikelihoods, scores.logPosteriors(), ...(detector ? [detector] : [])];
      for (const [i, pass] of due.entries()) pass.keep(tensors, scores.offsets[i]);
    } finally {
      scope.release();
    }
  }

  /** With `last`, the frames at the end wait for no more context. */
  push(features: Matrix, last = false): void {
    if (features.rows > 0) this.waiting = this.waiting.rows > 0 ? stackRows([this.waiting, features]) : features;
    this.ended = last;
  }

  /** Frames `start .. end - 1`, as a batch of one. Use them before they are discarded. */
  scores(scope: Scope, start: number, end: number): StateScores {
    const blocks = this.blocks.filter((block) => block.start < end && block.end > start);
    if (blocks.length === 0 || blocks[0].start > start || end > this.frames) {
      throw new RangeError(`The scores of frames ${start} to ${end} are not at hand.`);
    }
    const joined = (which: number): Tensor =>
      joinRows(
        scope,
        blocks.map((block) => {
          const [from, until] = [Math.max(start, block.start), Math.min(end, block.end)];
          return rowsOf(scope, block.tensors[which], from - block.start, until - block.start);
        }),
      );
    return {
      offsets: Int32Array.of(0, end - start),
      logLikelihoods: joined(0),
      logPosteriors: once(() => joined(1)),
      detectorLikelihoods: blocks[0].tensors.length > 2 ? () => joined(2) : undefined,
    };
  }

  /** Frees the scores before a frame, or all of them. */
  discard(before = Infinity): void {
    for (const { end, owner } of this.blocks) if (end <= before) owner.release();
    this.blocks = this.blocks.filter(({ end }) => end > before);
  }

  /** How many frames can be scored from what has arrived. */
  private reach(): number {
    const { stride, context } = this.model;
    return this.first + Math.ceil((this.waiting.rows - (this.ended ? 0 : context.right)) / stride);
  }

  /** `row` is where the scores of `waiting` begin in the tensors. */
  private keep(tensors: Tensor[], row: number): void {
    const { backend, stride, context } = this.model;
    const block: Block = { start: this.frames, end: this.reach(), owner: backend.scope(), tensors: [] };
    this.blocks.push(block);
    const shift = row - this.first;
    block.tensors = tensors.map((x) => rowsOf(block.owner, x, block.start + shift, block.end + shift));
    this.frames = block.end;
    const first = Math.max(this.first, this.frames - Math.ceil(context.left / stride));
    const { rows } = this.waiting;
    this.waiting = sliceRows(this.waiting, Math.min(rows, (first - this.first) * stride), rows);
    this.first = first;
  }
}
