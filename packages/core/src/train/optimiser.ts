import type { Scope } from "../compute/backend.ts";
import { type Linear, uploadMatrix, uploadRow } from "../compute/layers.ts";
import { roundToHalf } from "../math/half.ts";
import { zeroMatrix } from "../math/matrix.ts";
import type { Random } from "../math/random.ts";
import { muonStep } from "./muon.ts";
import type { LinearTensors } from "./tape.ts";

export interface OptimiserState {
  /** Steps taken. */
  step: number;
  layers: Linear[];
  /** Adam's moments, shaped as the layers. */
  first: Linear[];
  second: Linear[];
}

export interface Schedule {
  steps: number;
  peakRate: number;
  weightDecay: number;
  /** The layers between the first and the last take Muon's steps, with `first` as their momentum. */
  muon?: boolean;
}

const WARM_UP = 0.08;

export function randomLayer([inputs, outputs]: [number, number], gain: number, random: Random): Linear {
  const weights = zeroMatrix(inputs, outputs);
  weights.data = weights.data.map(() => (gain * random.normal()) / Math.sqrt(inputs));
  return { weights, bias: new Float32Array(outputs) };
}

export function freshState(layers: Linear[]): OptimiserState {
  const zeros = layers.map(({ weights: { rows, cols } }) => ({
    weights: zeroMatrix(rows, cols),
    bias: new Float32Array(cols),
  }));
  return { step: 0, layers, first: zeros, second: zeros };
}

/** Halves the size of the stored model. */
export function halfPrecision(layers: Linear[]): Linear[] {
  return layers.map(({ weights, bias }) => ({ weights: { ...weights, data: roundToHalf(weights.data) }, bias }));
}

export function uploadLayers(scope: Scope, layers: Linear[]): LinearTensors[] {
  return layers.map(({ weights, bias }) => ({ weights: uploadMatrix(scope, weights), bias: uploadRow(scope, bias) }));
}

export async function readLayers(scope: Scope, layers: LinearTensors[]): Promise<Linear[]> {
  const arrays = await scope.read(...layers.flatMap(({ weights, bias }) => [weights, bias]));
  return layers.map(({ weights: { rows, cols } }, i) => ({
    weights: { rows, cols, data: arrays[2 * i] },
    bias: arrays[2 * i + 1],
  }));
}

/** AdamW on the device, with a linear warm-up and a cosine decay. Its tensors live in `scope`. */
export class Optimiser {
  readonly parameters: LinearTensors[];
  step: number;
  private readonly first: LinearTensors[];
  private readonly second: LinearTensors[];

  constructor(
    private readonly scope: Scope,
    state: OptimiserState,
    private readonly schedule: Schedule,
  ) {
    this.step = state.step;
    this.parameters = uploadLayers(scope, state.layers);
    this.first = uploadLayers(scope, state.first);
    this.second = uploadLayers(scope, state.second);
  }

  update(scope: Scope, gradients: LinearTensors[]): void {
    const { steps, peakRate, weightDecay, muon } = this.schedule;
    const along = (this.step + 0.5) / steps;
    const decay = (1 + Math.cos((Math.PI * (along - WARM_UP)) / (1 - WARM_UP))) / 2;
    const rate = peakRate * (along < WARM_UP ? along / WARM_UP : decay);
    const adam = { rate, beta1: 0.9, beta2: 0.98, epsilon: 1e-8, step: ++this.step };
    for (const [i, layer] of this.parameters.entries()) {
      const hidden = muon && i > 0 && i < this.parameters.length - 1;
      if (hidden) {
        const old = { weights: layer.weights, momentum: this.first[i].weights, gradient: gradients[i].weights };
        const { weights, momentum } = muonStep(this.scope, scope, old, { rate, weightDecay });
        this.scope.free(old.weights, old.momentum);
        [layer.weights, this.first[i].weights] = [weights, momentum];
      }
      for (const part of hidden ? (["bias"] as const) : (["weights", "bias"] as const)) {
        const step = { ...adam, weightDecay: part === "weights" ? weightDecay : 0 };
        scope.adamw(layer[part], gradients[i][part], this.first[i][part], this.second[i][part], step);
      }
    }
  }

  layers(): Promise<Linear[]> {
    return readLayers(this.scope, this.parameters);
  }

  async state(): Promise<OptimiserState> {
    const { scope, step } = this;
    const layers = await this.layers();
    return { step, layers, first: await readLayers(scope, this.first), second: await readLayers(scope, this.second) };
  }
}
