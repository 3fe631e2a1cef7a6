import { inputCount, inputsOf } from "../../gop/classifier-inputs.ts";
import { affine, type ClassifierOf, hiddenLayer, TOP_RATING } from "../../gop/classifiers.ts";
import { average } from "../../math/numeric.ts";
import type { Random } from "../../math/random.ts";
import { type PhoneExample, typicalRatio } from "./examples.ts";

export const LOGISTIC_SETTINGS = {
  /** As a share of the typical LPR. */
  temperature: 1,
  units: 32,
  epochs: 8,
  batch: 64,
  /** A small corpus gets more epochs. */
  fewestSteps: 400,
  rate: 0.01,
  /** Precisions of the Gaussian priors on the shared weights and on each phone's departure from them. */
  sharedPrior: 1,
  ownPrior: 3,
};

/** A phone's output weights are `common` plus its row of `own`, so a phone with no examples gets `common`. */
export interface Network {
  hidden: Float32Array;
  common: Float32Array;
  own: Float32Array;
}

const LAYERS = ["hidden", "common", "own"] as const;

function zerosLike({ hidden, common, own }: Network): Network {
  return { hidden: hidden.map(() => 0), common: common.map(() => 0), own: own.map(() => 0) };
}

/** Adds `scale` times [x, 1] to a row of `weights`. */
function addToRow(weights: Float32Array, row: number, scale: number, x: Float32Array): void {
  const start = row * (x.length + 1);
  for (let k = 0; k < x.length; k++) weights[start + k] += scale * x[k];
  weights[start + x.length] += scale;
}

/** Adds to `gradient` that of one example's cross-entropy, where `target` is the probability of "correct". */
export function addGradient(network: Network, gradient: Network, phone: number, x: Float32Array, target: number): void {
  const units = hiddenLayer(network.hidden, x);
  const error = 1 / (1 + Math.exp(-affine(network.common, 0, units) - affine(network.own, phone, units))) - target;
  addToRow(gradient.common, 0, error, units);
  addToRow(gradient.own, phone, error, units);
  for (let unit = 0; unit < units.length; unit++) {
    const weight = network.common[unit] + network.own[phone * (units.length + 1) + unit];
    addToRow(gradient.hidden, unit, error * weight * (1 - units[unit] ** 2), x);
  }
}

/** Hu et al.'s classifier: a logistic regression for each phone on one hidden layer that all share, by Adam. */
export function trainLogistic(
  examples: readonly PhoneExample[],
  phoneCount: number,
  random: Random,
  settings = LOGISTIC_SETTINGS,
): ClassifierOf<"logistic"> {
  const { units, batch } = settings;
  const temperature = settings.temperature * typicalRatio(examples, phoneCount);
  const points = examples.map(({ phone, gop, features }) => inputsOf(phone, gop, features, temperature));
  const width = inputCount(phoneCount);
  const middle = Float32Array.from({ length: width }, (_, k) => average(points.map((point) => point[k])));
  for (const point of points) for (let k = 0; k < width; k++) point[k] -= middle[k];

  const network: Network = {
    hidden: Float32Array.from({ length: units * (width + 1) }, () => random.normal() / Math.sqrt(width)),
    common: new Float32Array(units + 1),
    own: new Float32Array(phoneCount * (units + 1)),
  };
  const correct = Math.max(0.01, Math.min(0.99, average(examples.map((example) => example.rating)) / TOP_RATING));
  network.common[units] = Math.log(correct / (1 - correct));

  const [gradient, first, second] = [zerosLike(network), zerosLike(network), zerosLike(network)];
  const steps = Math.max(settings.fewestSteps, Math.ceil((settings.epochs * examples.length) / batch));
  let queue: number[] = [];
  for (let step = 1; step <= steps; step++) {
    for (let n = 0; n < batch; n++) {
      if (queue.length === 0) queue = random.shuffled(examples.keys());
      const i = queue.pop() as number;
      addGradient(network, gradient, examples[i].phone, points[i], examples[i].rating / TOP_RATING);
    }
    const rate = (settings.rate * (1 - (step - 1) / steps) * Math.sqrt(1 - 0.999 ** step)) / (1 - 0.9 ** step);
    for (const layer of LAYERS) {
      const decay = (layer === "own" ? settings.ownPrior : settings.sharedPrior) / examples.length;
      const [w, g, m, v] = [network[layer], gradient[layer], first[layer], second[layer]];
      for (let k = 0; k < w.length; k++) {
        const slope = g[k] / batch + decay * w[k];
        m[k] += 0.1 * (slope - m[k]);
        v[k] += 0.001 * (slope * slope - v[k]);
        w[k] -= (rate * m[k]) / (Math.sqrt(v[k]) + 1e-8);
      }
      g.fill(0);
    }
  }

  // Fold the centring into the biases: b − w·middle.
  const { hidden, common, own } = network;
  const origin = middle.map((value) => -value);
  for (let unit = 0; unit < units; unit++) hidden[unit * (width + 1) + width] = affine(hidden, unit, origin);
  const outputs = own.map((weight, k) => weight + common[k % common.length]);
  return { name: "logistic", temperature, phoneCount, hidden, outputs };
}
