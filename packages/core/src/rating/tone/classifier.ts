import type { SignalKernels } from "../../compute/backend.ts";
import type { Linear } from "../../compute/layers.ts";
import type { Contour } from "../../features/contour.ts";
import { logSumExp, sum } from "../../math/numeric.ts";
import type { Strictness } from "../strictness.ts";
import { toneInputSize, toneInputs } from "./inputs.ts";
import type { ToneSpan } from "./spans.ts";

/** Tells a syllable's tone from its pitch. Tones are numbered from 1. */
export interface ToneModel {
  version: 1;
  /** A hidden layer and an output layer, on `toneInputs`: each tone's log-likelihood, up to a constant. */
  layers: Linear[];
  /** The tone that any syllable may weaken to in quick speech, if the language has one. */
  neutral?: number;
  /** A tone is flagged when its `rightness` is under these. */
  thresholds: Record<Strictness, number>;
}

export interface ToneRating extends ToneSpan {
  /** Of each tone, if all were equally likely beforehand. */
  probabilities: number[];
  /** From 0 to 1. */
  value: number;
  /** See `ToneInput`. */
  pitch: number[];
}

/** How much of the neutral tone's probability counts for any other. */
const WEAKENED = 0.02;

export function toneShapes(tones: number, width: number): [number, number][] {
  return [
    [toneInputSize(tones), width],
    [width, tones],
  ];
}

/** The probability that one of the `right` tones was said, and not another full one. */
export function rightness(probabilities: number[], right: number[], neutral?: number): number {
  const share = (tone: number): number => (right.includes(tone) ? 1 : tone === neutral ? WEAKENED : 0);
  const accepted = sum(probabilities.map((p, i) => p * share(i + 1)));
  const others = sum(probabilities.filter((_, i) => share(i + 1) === 0));
  return accepted / (accepted + others);
}

/** For the spans that have a tone to judge, and a pitch to judge it by. */
export function rateTones(
  signal: SignalKernels,
  { layers, neutral }: Pick<ToneModel, "layers" | "neutral">,
  contour: Contour,
  spans: readonly ToneSpan[],
): ToneRating[] {
  const inputs = toneInputs(contour, spans, layers[1].bias.length);
  const outputs = signal.perceptron(
    inputs.map(({ values }) => values),
    layers,
  );
  return inputs.flatMap(({ pitch, voiced }, s) => {
    if (!voiced || spans[s].tones.length === 0) return [];
    const logits = outputs[s];
    const total = logSumExp(logits);
    const probabilities = Array.from(logits, (logit) => Math.exp(logit - total));
    return { ...spans[s], probabilities, value: rightness(probabilities, spans[s].tones, neutral), pitch };
  });
}
