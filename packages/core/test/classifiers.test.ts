import * as v from "valibot";
import { describe, expect, test } from "vitest";
import { pearson } from "../src/evaluate/statistics.ts";
import { CLASSIFIER_NAMES, classifierSchema, classify, machineAt } from "../src/gop/classifiers.ts";
import { Random } from "../src/math/random.ts";
import { balancingWeights } from "../src/train/classifiers/examples.ts";
import { addGradient } from "../src/train/classifiers/logistic.ts";
import { fitMachine } from "../src/train/classifiers/svr.ts";
import { solveSvr } from "../src/train/classifiers/svr-solver.ts";
import { trainClassifier } from "../src/train/classifiers/train.ts";

const PHONES = 6;
const dot = (a, b) => a.reduce((sum, x, k) => sum + x * b[k], 0);
const draw = (random, length) => Array.from({ length }, () => random.normal());

/** Raters forgive phone p for sounding like p + 1 and nothing else, which GOP alone cannot tell. */
function example(random, phone) {
  const heard = random.chance(0.6) ? phone : random.integer(PHONES);
  const lpp = draw(random, PHONES).map((noise, k) => (k === heard ? -0.5 + 0.1 * noise : -7 + noise));
  const features = [...lpp, ...lpp.map((value) => lpp[phone] - value)];
  return {
    phone,
    gop: lpp[phone] - Math.max(...lpp),
    features,
    rating: heard === phone || heard === phone + 1 ? 2 : 0,
  };
}
const sample = (seed, count, phones) => {
  const random = new Random(seed);
  return Array.from({ length: count }, () => example(random, random.choose(phones)));
};
const agreement = (classifier, examples) =>
  pearson(
    examples.map((e) => classify(classifier, e.phone, e.gop, e.features)),
    examples.map((e) => e.rating),
  );

/** Plain gradient descent on the primal of kernel SVR, for f = K α. */
function primalSvr(kernel, targets, costs, epsilon) {
  let alpha = targets.map(() => 0);
  for (let step = 0; step < 4000; step++) {
    alpha = alpha.map((value, i) => {
      const error = dot(kernel[i], alpha) - targets[i];
      return value - 0.004 * (value + 2 * costs[i] * Math.sign(error) * Math.max(0, Math.abs(error) - epsilon));
    });
  }
  return alpha;
}

describe("support vector regression", () => {
  const random = new Random(3);
  const points = Array.from({ length: 25 }, () => Float32Array.from(draw(random, 3)));
  const targets = points.map((x) => Math.sin(2 * x[0]) + x[1] + 0.1 * random.normal());
  const costs = points.map(() => random.uniform(0.2, 2));

  test("the dual solver finds the primal's minimum", () => {
    const w = solveSvr(
      points.map((x) => Float64Array.from(x)),
      targets,
      costs,
      0.3,
      new Random(1),
      1e-9,
    );
    const alpha = primalSvr(
      points.map((a) => points.map((b) => dot(a, b))),
      targets,
      costs,
      0.3,
    );
    for (let k = 0; k < 3; k++)
      expect(w[k]).toBeCloseTo(
        dot(
          alpha,
          points.map((x) => x[k]),
        ),
        5,
      );
  });

  test("with a centre for each point it is exact kernel SVR, also away from the points", () => {
    const settings = { centres: 25, sharpness: 1.5, linear: 0.4, cost: 1, epsilon: 0.1 };
    const machine = fitMachine(points, targets, costs, settings, new Random(1));
    const middle = [0, 1, 2].map((k) => points.reduce((sum, x) => sum + x[k], 0) / 25);
    const minus = (a, b) => Array.from(a, (x, k) => x - b[k]);
    const squared = (a, b) => dot(minus(a, b), minus(a, b));
    const variance = points.reduce((sum, x) => sum + squared(x, middle), 0) / 25;
    const row = (a) =>
      points.map(
        (b) =>
          1 + Math.exp((-1.5 * squared(a, b)) / variance) + (0.4 * dot(minus(a, middle), minus(b, middle))) / variance,
      );
    const alpha = primalSvr(points.map(row), targets, costs, 0.1);
    for (let i = 0; i < 10; i++) {
      const x = Float32Array.from(draw(random, 3));
      expect(machineAt(machine, x)).toBeCloseTo(dot(alpha, row(x)), 2);
    }
  });

  test("full balancing gives each rating the same total weight", () => {
    const weights = balancingWeights([2, 1.8, 2, 1.6, 1, 0.2], 1);
    for (const [i, weight] of [0.5, 0.5, 0.5, 0.5, 2, 2].entries()) expect(weights[i]).toBeCloseTo(weight, 12);
  });
});

test("the logistic network's gradient matches finite differences", () => {
  const random = new Random(5);
  const sizes = { hidden: 3 * 5, common: 4, own: 2 * 4 };
  const filled = (value) =>
    Object.fromEntries(Object.entries(sizes).map(([layer, length]) => [layer, Float32Array.from({ length }, value)]));
  const network = filled(() => 0.5 * random.normal());
  const gradient = filled(() => 0);
  const x = Float32Array.from(draw(random, 4));
  addGradient(network, gradient, 1, x, 0.3);
  const loss = ({ hidden, common, own }) => {
    const units = [...[0, 1, 2].map((unit) => Math.tanh(dot([...x, 1], hidden.slice(5 * unit)))), 1];
    const p = 1 / (1 + Math.exp(-dot(units, common) - dot(units, own.slice(4))));
    return -0.3 * Math.log(p) - 0.7 * Math.log(1 - p);
  };
  for (const layer of Object.keys(sizes)) {
    for (let k = 0; k < sizes[layer]; k++) {
      const moved = (by) => loss({ ...network, [layer]: Array.from(network[layer], (w, i) => (i === k ? w + by : w)) });
      expect(gradient[layer][k]).toBeCloseTo((moved(1e-5) - moved(-1e-5)) / 2e-5, 5);
    }
  }
});

test("the polynomial recovers each phone's curve, and stays level past its turning point", () => {
  const random = new Random(2);
  const curves = [(x) => 0.2 + 1.6 * ((x + 8) / 8) ** 2, (x) => 2 + 0.1 * x];
  const features = [0, 0, 0, 0];
  const examples = Array.from({ length: 20000 }, (_, i) => {
    const gop = random.uniform(-10, 0);
    return { phone: i % 2, gop, features, rating: curves[i % 2](gop) };
  });
  const classifier = trainClassifier("polynomial", examples, 2, 1);
  for (const phone of [0, 1]) {
    for (const gop of [-7, -4, -1])
      expect(classify(classifier, phone, gop, features)).toBeCloseTo(curves[phone](gop), 1);
  }
  expect(classify(classifier, 0, -1000, features)).toBeCloseTo(0.2, 1);
  expect(classify(classifier, 0, -9.5, features)).toBe(classify(classifier, 0, -1000, features));
});

describe.each(CLASSIFIER_NAMES)("%s", (name) => {
  const training = sample(1, 1500, [1, 2, 3]);
  const classifier = trainClassifier(name, training, PHONES, 7);

  test("agrees with raters on new examples; on features, better than GOP can", () => {
    const held = sample(2, 600, [1, 2, 3]);
    expect(
      pearson(
        held.map((e) => e.gop),
        held.map((e) => e.rating),
      ),
    ).toBeLessThan(0.9);
    expect(agreement(classifier, held)).toBeGreaterThan(name === "polynomial" ? 0.8 : 0.95);
  });

  test("scores a phone that it never saw", () => {
    expect(agreement(classifier, sample(3, 300, [5]))).toBeGreaterThan(0.8);
  });

  test("is the same for the same seed, and passes its schema", () => {
    expect(v.parse(classifierSchema, trainClassifier(name, training, PHONES, 7))).toEqual(classifier);
  });

  test("stays within the scale on degenerate training sets and wild inputs", () => {
    for (const examples of [training.slice(0, 1), new Array(40).fill(training[0]), training.slice(0, 30)]) {
      const small = v.parse(classifierSchema, trainClassifier(name, examples, PHONES, 1));
      for (const size of [0, -1e30, 1e30]) {
        const rating = classify(small, examples[0].phone, size, new Array(2 * PHONES).fill(size));
        expect(rating >= 0 && rating <= 2).toBe(true);
      }
    }
  });

  test("refuses bad examples by name", () => {
    expect(() => trainClassifier(name, [], PHONES, 1)).toThrow(/no rated phones/);
    expect(() => trainClassifier(name, [{ ...training[0], rating: 5 }], PHONES, 1)).toThrow(/rated 5/);
    expect(() => trainClassifier(name, [{ ...training[0], gop: Number.NaN }], PHONES, 1)).toThrow(/not finite/);
    expect(() => trainClassifier(name, training, PHONES + 1, 1)).toThrow(/12 features, not 14/);
  });
});

test("the schema refuses damaged weights", () => {
  const training = sample(1, 60, [1]);
  const svr = trainClassifier("svr", training, PHONES, 1);
  const logistic = trainClassifier("logistic", training, PHONES, 1);
  for (const damaged of [
    { ...svr, shared: { ...svr.shared, centres: svr.shared.centres.slice(1) } },
    { ...svr, machines: [...svr.machines, null] },
    { ...logistic, outputs: logistic.outputs.slice(1) },
    { ...logistic, hidden: logistic.hidden.map(() => Number.NaN) },
  ]) {
    expect(v.is(classifierSchema, damaged)).toBe(false);
  }
});
