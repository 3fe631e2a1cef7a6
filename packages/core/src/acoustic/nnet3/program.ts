import type { Linear } from "../../compute/layers.ts";
import { sum } from "../../math/numeric.ts";

/** A value, some frames later or earlier. Values 0 and 1 are the network's inputs, and value i + 2 is what step i gives. */
export interface Tap<Value = number> {
  value: Value;
  offset: number;
}

export const FEATURES = 0;
/** One vector for a whole chunk, whatever the offset. */
export const IVECTOR = 1;
export const FIRST_STEP = 2;

/** Every step starts by laying its inputs side by side. */
export type Step<Value = number> = { inputs: Tap<Value>[] } & (
  | ({ kind: "affine"; relu: boolean; residual?: Tap<Value> } & Linear)
  | { kind: "scale"; scales: Float32Array; shifts: Float32Array }
  | { kind: "slice"; start: number; end: number }
  | { kind: "add"; residual: Tap<Value> }
  | { kind: "relu" }
  /** To a root mean square of 1. */
  | { kind: "normalise" }
);

/** One of Kaldi's nnet3 networks, as `formats/kaldi/nnet3` compiles it. It has at least one of the two heads. */
export interface Nnet3 {
  kind: "nnet3";
  /** One output frame for this many feature frames. */
  stride: number;
  /** The last columns of the features. 0 for a network that takes none. */
  ivectorSize: number;
  steps: Step[];
  /** The value whose softmax gives state posteriors. */
  logits?: number;
  /** The value that a chain model gives as log-likelihoods. */
  likelihoods?: number;
}

/** In feature frames, to either side. The recipes' networks reach about 40. */
export const MAX_REACH = 500;

export function tapsOf<Value>(step: Step<Value>): Tap<Value>[] {
  return "residual" in step && step.residual ? [...step.inputs, step.residual] : step.inputs;
}

export function headsOf({ logits, likelihoods }: Nnet3): number[] {
  return [logits, likelihoods].filter((value) => value !== undefined);
}

/** The columns that a step gives, from the columns of its inputs together. */
export function widthOf(step: Step<unknown>, inputWidth: number): number {
  if (step.kind === "affine") return step.weights.cols;
  return step.kind === "slice" ? step.end - step.start : inputWidth;
}

/** How many feature frames before and after an output frame any step is needed. */
export function reachOf(network: Nnet3): { left: number; right: number } {
  const { steps } = network;
  const [left, right] = [0, 1].map(() => new Array<number>(FIRST_STEP + steps.length).fill(0));
  for (let i = steps.length - 1; i >= 0; i--) {
    for (const { value, offset } of tapsOf(steps[i])) {
      left[value] = Math.max(left[value], left[FIRST_STEP + i] - offset);
      right[value] = Math.max(right[value], right[FIRST_STEP + i] + offset);
    }
  }
  return { left: Math.max(...left), right: Math.max(...right) };
}

/** Whether every step fits those before it, from `dimension` features to `pdfs` outputs. */
export function isWellFormed(network: Nnet3, dimension: number, pdfs: number): boolean {
  const widths = [dimension - network.ivectorSize, network.ivectorSize];
  for (const step of network.steps) {
    if (!tapsOf(step).every(({ value }) => widths[value] > 0)) return false;
    const inputWidth = sum(step.inputs.map(({ value }) => widths[value]));
    const width = widthOf(step, inputWidth);
    const fits =
      (step.kind !== "affine" || (step.weights.rows === inputWidth && step.bias.length === width)) &&
      (step.kind !== "scale" || (step.scales.length === width && step.shifts.length === width)) &&
      (step.kind !== "slice" || step.end <= inputWidth) &&
      (!("residual" in step && step.residual) || widths[step.residual.value] === width);
    if (!fits || width < 1) return false;
    widths.push(width);
  }
  const heads = headsOf(network);
  const { left, right } = reachOf(network);
  return (
    heads.length > 0 &&
    heads.every((head) => head >= FIRST_STEP && widths[head] === pdfs) &&
    Math.max(left, right) <= MAX_REACH
  );
}

/** The most columns in a hidden layer. Normalising takes twice its layer's. */
export function widestOf(network: Nnet3): number {
  const heads = headsOf(network);
  const hidden = network.steps.filter((_, i) => !heads.includes(FIRST_STEP + i));
  const widest = Math.max(1, ...hidden.map((step) => (step.kind === "affine" ? step.weights.cols : 0)));
  return hidden.some(({ kind }) => kind === "normalise") ? 2 * widest : widest;
}
