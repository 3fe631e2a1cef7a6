import { dot, sigmoid } from "../../math/numeric.ts";
import type { Phone } from "../../text/prompt.ts";
import { FLUENCY_INPUTS, FREE_INPUTS, fluencyInput, GRAVE_INPUTS, PROSODY_INPUTS, prosodyInput } from "./flow.ts";
import type { ReadWord } from "./reading.ts";
import { STRESS_CUES, stressInputSize } from "./stress.ts";

/** Logistic regressions that judge how a text was read. They are fitted apart from the scorer. */
export interface DeliveryModel {
  /** Of the inputs in stress.ts and flow.ts. */
  version: 1;
  /** By phone: its usual seconds in fluent speech. */
  lengths: number[];
  /** A margin of 0 is the pass mark. */
  stress: number[];
  fluency: number[];
  prosody: number[];
}

export const FLOW_ASPECTS = ["fluency", "prosody"] as const;
export type FlowAspect = (typeof FLOW_ASPECTS)[number];

/** The sign that each weight is held to, or 0 for either. */
export function weightSigns(phones: number): Record<"stress" | FlowAspect, number[]> {
  const faults = (length: number): number[] => new Array<number>(length).fill(0).fill(-1, FREE_INPUTS);
  return {
    stress: new Array<number>(stressInputSize(phones)).fill(0).fill(1, 0, STRESS_CUES),
    fluency: faults(FLUENCY_INPUTS),
    prosody: faults(PROSODY_INPUTS),
  };
}

export function fitsPhones(delivery: DeliveryModel, phones: number): boolean {
  const signs = weightSigns(phones);
  const keepsSigns = (part: keyof typeof signs): boolean =>
    delivery[part].length === signs[part].length && delivery[part].every((weight, i) => weight * signs[part][i] >= 0);
  const { lengths } = delivery;
  const hasLengths = lengths.length === phones && lengths.every((length) => length > 0);
  return hasLengths && keepsSigns("stress") && FLOW_ASPECTS.every(keepsSigns);
}

export function flowInput(aspect: FlowAspect, reading: ReadWord[], lengths: number[], phones: Phone[]): number[] {
  return aspect === "fluency" ? fluencyInput(reading, lengths) : prosodyInput(reading, lengths, phones);
}

/**
 * From 0 to 1. Raters hear a reading with wrong sounds as less fluent too, and the scorer judges sounds best, so its
 * `clarity` counts for half. A grave fault then takes its whole share, however clear the sounds.
 */
export function flowRatings(
  delivery: DeliveryModel,
  reading: ReadWord[],
  phones: Phone[],
  clarity?: number,
): Record<FlowAspect, number> {
  const [fluency, prosody] = FLOW_ASPECTS.map((aspect) => {
    const input = flowInput(aspect, reading, delivery.lengths, phones);
    const rating = sigmoid(dot(delivery[aspect], input));
    if (clarity === undefined) return rating;
    const ordinary = input.map((value, i) => (GRAVE_INPUTS.includes(i) ? 0 : value));
    const otherwise = sigmoid(dot(delivery[aspect], ordinary));
    return ((otherwise + clarity) / 2) * (rating / Math.max(otherwise, 1e-12));
  });
  return { fluency, prosody };
}
