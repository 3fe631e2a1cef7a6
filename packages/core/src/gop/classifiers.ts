import * as v from "valibot";
import { sum } from "../math/numeric.ts";
import { inputCount, inputsOf, SUMMARY_INPUTS } from "./classifier-inputs.ts";

/** The phone-level classifiers of Kaldi's GOP recipe and of Hu et al. (2015). Each predicts the raters' 0 to 2. */
export const CLASSIFIER_NAMES = ["polynomial", "svr", "logistic"] as const;
export type ClassifierName = (typeof CLASSIFIER_NAMES)[number];

export const TOP_RATING = 2;

const finite = v.pipe(v.number(), v.finite());
const positive = v.pipe(finite, v.gtValue(0));
const floats = v.pipe(
  v.instance(Float32Array as new (length: number) => Float32Array),
  v.check((values) => Number.isFinite(sum(values)), "a classifier's weight is not finite"),
);

/** A polynomial, the constant first, held level outside `low .. high`. */
const curveSchema = v.object({ low: finite, high: finite, coefficients: v.array(finite) });
export type Curve = v.InferOutput<typeof curveSchema>;

/** `bias + linear · x + Σ weights[i] exp(−gamma |x − centres[i]|²)`, over the first `linear.length` inputs. */
const machineSchema = v.object({ bias: finite, linear: floats, gamma: positive, centres: floats, weights: floats });
export type Machine = v.InferOutput<typeof machineSchema>;

const polynomialSchema = v.object({ name: v.literal("polynomial"), curves: v.array(curveSchema) });

const svrSchema = v.object({
  name: v.literal("svr"),
  temperature: positive,
  /** For every phone, on the summary inputs. */
  shared: machineSchema,
  /** By phone, added to `shared`. Null for a phone that training hardly saw. */
  machines: v.array(v.nullable(machineSchema)),
});

const logisticSchema = v.object({
  name: v.literal("logistic"),
  temperature: positive,
  phoneCount: v.pipe(positive, v.integer()),
  /** units × (inputs + 1), each unit's bias last. */
  hidden: floats,
  /** phones × (units + 1), each phone's bias last. */
  outputs: floats,
});

const shapeSchema = v.variant("name", [polynomialSchema, svrSchema, logisticSchema]);
export type PhoneClassifier = v.InferOutput<typeof shapeSchema>;
export type ClassifierOf<Name extends ClassifierName> = Extract<PhoneClassifier, { name: Name }>;

/** The size of the phone set that it was trained for. */
export function phoneCountOf(classifier: PhoneClassifier): number {
  if (classifier.name === "polynomial") return classifier.curves.length;
  return classifier.name === "svr" ? classifier.machines.length : classifier.phoneCount;
}

function sizesAgree(classifier: PhoneClassifier): boolean {
  const phones = phoneCountOf(classifier);
  const inputs = inputCount(phones);
  if (classifier.name === "polynomial") return classifier.curves.every((curve) => curve.low <= curve.high);
  if (classifier.name === "logistic") {
    const units = classifier.hidden.length / (inputs + 1);
    return Number.isInteger(units) && classifier.outputs.length === phones * (units + 1);
  }
  const fits = (machine: Machine, width: number): boolean =>
    machine.linear.length === width && machine.centres.length === width * machine.weights.length;
  return fits(classifier.shared, SUMMARY_INPUTS) && classifier.machines.every((one) => !one || fits(one, inputs));
}

export const classifierSchema = v.pipe(shapeSchema, v.check(sizesAgree, "a classifier's sizes disagree"));

export function curveAt({ low, high, coefficients }: Curve, gop: number): number {
  const x = Math.max(low, Math.min(high, gop));
  return coefficients.reduceRight((sum, coefficient) => sum * x + coefficient, 0);
}

/** The squared distance from the first `width` values of `x` to row `row` of `rows`. */
export function squaredDistance(x: Float32Array, rows: Float32Array, row: number, width: number): number {
  let sum = 0;
  for (let k = 0, at = row * width; k < width; k++, at++) {
    const difference = x[k] - rows[at];
    sum += difference * difference;
  }
  return sum;
}

export function machineAt({ bias, linear, gamma, centres, weights }: Machine, x: Float32Array): number {
  let sum = bias;
  for (let k = 0; k < linear.length; k++) sum += linear[k] * x[k];
  for (let i = 0; i < weights.length; i++) {
    sum += weights[i] * Math.exp(-gamma * squaredDistance(x, centres, i, linear.length));
  }
  return sum;
}

/** Row `row` of `weights`, whose last column is the bias, applied to `x`. */
export function affine(weights: Float32Array, row: number, x: Float32Array): number {
  const start = row * (x.length + 1);
  let sum = weights[start + x.length];
  for (let k = 0; k < x.length; k++) sum += weights[start + k] * x[k];
  return sum;
}

export function hiddenLayer(hidden: Float32Array, x: Float32Array): Float32Array {
  const units = new Float32Array(hidden.length / (x.length + 1));
  for (let unit = 0; unit < units.length; unit++) units[unit] = Math.tanh(affine(hidden, unit, x));
  return units;
}

function predict(classifier: PhoneClassifier, phone: number, gop: number, features: ArrayLike<number>): number {
  if (classifier.name === "polynomial") return curveAt(classifier.curves[phone], gop);
  const x = inputsOf(phone, gop, features, classifier.temperature);
  if (classifier.name === "logistic") {
    return TOP_RATING / (1 + Math.exp(-affine(classifier.outputs, phone, hiddenLayer(classifier.hidden, x))));
  }
  const own = classifier.machines[phone];
  return machineAt(classifier.shared, x) + (own ? machineAt(own, x) : 0);
}

/**
 * The rating, from 0 to 2, that raters would give. `gop` is the `kaldi` method's value, and `features` its vector:
 * the LPP of each of the model's phones, silence included, then the LPR of each.
 */
export function classify(classifier: PhoneClassifier, phone: number, gop: number, features: ArrayLike<number>): number {
  return Math.max(0, Math.min(TOP_RATING, predict(classifier, phone, gop, features)));
}
