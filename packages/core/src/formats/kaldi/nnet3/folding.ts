import { type Step, type Tap, widthOf } from "../../../acoustic/nnet3/program.ts";
import { type Matrix, zeroMatrix } from "../../../math/matrix.ts";
import { sum } from "../../../math/numeric.ts";

/*
 * Builds steps, with as few as it can. Offsets, appends, batch norm and other scalings cost no step: they are carried
 * along in a `View` until a matrix can absorb them. Values never change. Folding makes a new one, and the old is left
 * out of the program if nothing else uses it.
 */

/** An input has no step. */
export interface Value {
  width: number;
  step?: Step<Value>;
}

/** scales ⊙ value + shifts. */
interface Part extends Tap<Value> {
  scales: number[];
  shifts: number[];
}

/** What a node gives: these, side by side. */
export type View = Part[];

type Affine = Extract<Step<Value>, { kind: "affine" }>;

/** A bypass is folded only while it leaves the weights far from the limits of f32. */
const MAX_RATIO = 1e12;

export const sizeOf = (view: View): number => sum(view.map(({ value }) => value.width));

const tapsOf = (view: View): Tap<Value>[] => view.map(({ value, offset }) => ({ value, offset }));
const scalesOf = (view: View): number[] => view.flatMap(({ scales }) => scales);
const shiftsOf = (view: View): number[] => view.flatMap(({ shifts }) => shifts);

export function viewOf(value: Value): View {
  const filled = (constant: number): number[] => new Array(value.width).fill(constant);
  return [{ value, offset: 0, scales: filled(1), shifts: filled(0) }];
}

function emit(step: Step<Value>): View {
  return viewOf({ step, width: widthOf(step, sum(step.inputs.map(({ value }) => value.width))) });
}

export function delayed<T extends Tap<Value>>(taps: T[], frames: number): T[] {
  return taps.map((tap) => ({ ...tap, offset: tap.offset + frames }));
}

/** scales ⊙ view + shifts. Shorter lists repeat. */
export function scaled(view: View, scales: ArrayLike<number>, shifts: ArrayLike<number>): View {
  let end = 0;
  return view.map((part) => {
    const start = end;
    end += part.value.width;
    const at = (list: ArrayLike<number>, i: number): number => list[(start + i) % list.length];
    return {
      ...part,
      scales: part.scales.map((scale, i) => scale * at(scales, i)),
      shifts: part.shifts.map((shift, i) => shift * at(scales, i) + at(shifts, i)),
    };
  });
}

/** Taps that give the view's own numbers. */
function computed(view: View): Tap<Value>[] {
  const [scales, shifts] = [scalesOf(view), shiftsOf(view)];
  const inputs = tapsOf(view);
  if (scales.every((scale) => scale === 1) && shifts.every((shift) => shift === 0)) return inputs;
  return tapsOf(emit({ kind: "scale", inputs, scales: new Float32Array(scales), shifts: new Float32Array(shifts) }));
}

function computedAsOne(view: View): Tap<Value> {
  const inputs = computed(view);
  return inputs.length === 1 ? inputs[0] : tapsOf(emit({ kind: "slice", inputs, start: 0, end: sizeOf(view) }))[0];
}

/** The step behind a view that is one affine step's result, moved to the view's time. */
function affineBehind(view: View): Affine | undefined {
  const [{ value, offset }] = view;
  if (view.length > 1 || value.step?.kind !== "affine" || value.step.residual) return undefined;
  return { ...value.step, inputs: delayed(value.step.inputs, offset) };
}

/** Output j becomes scales[j] · (output columns[j]) + shifts[j], before any ReLU. */
function withColumns(step: Affine, scales: number[], shifts: number[], columns = scales.map((_, j) => j)): Affine {
  const { rows, cols, data } = step.weights;
  const weights = zeroMatrix(rows, columns.length);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let j = 0; j < columns.length; j++) weights.data[at++] = scales[j] * data[row * cols + columns[j]];
  }
  return { ...step, weights, bias: Float32Array.from(columns, (from, j) => scales[j] * step.bias[from] + shifts[j]) };
}

/** `second` after `first`, as one step. */
function composed(first: Affine, second: Affine): Affine {
  const [middle, cols] = [first.weights.cols, second.weights.cols];
  const through = (row: Float32Array, out: Float64Array): Float64Array => {
    const { data } = second.weights;
    for (let k = 0; k < middle; k++) for (let j = 0; j < cols; j++) out[j] += row[k] * data[k * cols + j];
    return out;
  };
  const weights = zeroMatrix(first.weights.rows, cols);
  for (let i = 0; i < weights.rows; i++) {
    weights.data.set(through(first.weights.data.subarray(i * middle), new Float64Array(cols)), i * cols);
  }
  return { ...first, weights, bias: new Float32Array(through(first.bias, new Float64Array(second.bias))) };
}

/** `matrix` is Kaldi's: outputs × inputs. */
export function affine(view: View, { rows: outputs, cols: size, data }: Matrix, biases: ArrayLike<number>): View {
  const [scales, shifts] = [scalesOf(view), shiftsOf(view)];
  const weights = zeroMatrix(size, outputs);
  const bias = new Float32Array(outputs);
  for (let j = 0; j < outputs; j++) {
    let total = biases[j];
    for (let i = 0; i < size; i++) {
      weights.data[i * outputs + j] = scales[i] * data[j * size + i];
      total += shifts[i] * data[j * size + i];
    }
    bias[j] = total;
  }
  const step: Affine = { kind: "affine", inputs: tapsOf(view), weights, bias, relu: false };
  const before = affineBehind(view);
  // The LDA layer merges with the next. A bottleneck is cheaper as two.
  const merges = before && !before.relu && before.weights.rows * outputs <= size * (before.weights.rows + outputs);
  return emit(merges ? composed(before, step) : step);
}

export function relu(view: View): View {
  const before = affineBehind(view);
  if (!before || before.relu) return emit({ kind: "relu", inputs: computed(view) });
  return emit({ ...withColumns(before, scalesOf(view), shiftsOf(view)), relu: true });
}

export function normalised(view: View, rms: number): View {
  return scaled(emit({ kind: "normalise", inputs: computed(view) }), [rms], [0]);
}

export function sliced(view: View, start: number, end: number): View {
  const slice = emit({ kind: "slice", inputs: tapsOf(view), start, end });
  return scaled(slice, scalesOf(view).slice(start, end), shiftsOf(view).slice(start, end));
}

/** A TDNN-F's bypass needs no step of its own: a ⊙ x + b ⊙ relu(z) is a ⊙ (x + relu(b/a ⊙ z)), where b/a > 0. */
export function added(bypass: View, layer: View): View {
  const step = affineBehind(layer);
  const [{ scales, shifts }] = bypass;
  const ratios = scalesOf(layer).map((scale, i) => scale / scales[i]);
  if (!step || bypass.length > 1 || !ratios.every((ratio) => ratio > 1 / MAX_RATIO && ratio < MAX_RATIO)) {
    return emit({ kind: "add", inputs: computed(layer), residual: computedAsOne(bypass) });
  }
  const fused = emit({ ...withColumns(step, ratios, new Array(ratios.length).fill(0)), residual: tapsOf(bypass)[0] });
  const both = shiftsOf(layer).map((shift, i) => shift + shifts[i]);
  return scaled(fused, scales, both);
}

/** These columns of a view, plus `shifts`. Undefined unless the view is an affine layer's result, as an output is. */
export function outputLayer(view: View, columns: number[], shifts: number[]): Value | undefined {
  const step = affineBehind(view);
  if (!step || step.relu) return undefined;
  const [own] = view;
  const scales = columns.map((column) => own.scales[column]);
  const both = columns.map((column, j) => own.shifts[column] + shifts[j]);
  return emit(withColumns(step, scales, both, columns))[0].value;
}
