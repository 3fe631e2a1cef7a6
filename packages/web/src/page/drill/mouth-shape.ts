import type { Articulation, Consonant, Place, Vowel } from "@webgop/core/text/articulation";

export type Point = [x: number, y: number];

/** A mouth in profile, facing left, on a grid of 160 × 140 whose y runs down. */
export interface MouthShape {
  tip: Point;
  /** The highest part of the tongue's body. */
  body: Point;
  /** How far the lower jaw has dropped. */
  jaw: number;
  lips: "open" | "rounded" | "closed" | "teeth";
  nasal: boolean;
  voiced: boolean;
}

/** Where the tongue meets the roof of the mouth, and with which part. */
const CONTACT: Partial<Record<Place, ["tip" | "body", Point]>> = {
  dental: ["tip", [33, 64]],
  alveolar: ["tip", [48, 50]],
  postalveolar: ["tip", [59, 43]],
  retroflex: ["tip", [69, 39]],
  palatal: ["body", [80, 37]],
  velar: ["body", [106, 41]],
  uvular: ["body", [116, 55]],
};

function vowelShape({ height, backness, rounded, rhotic }: Vowel): MouthShape {
  const jaw = 5 + 2.4 * (6 - height);
  const tip: Point = rhotic ? [64, 54] : [47 + 3 * backness, 68 + jaw];
  const body: Point = rhotic ? [98, 66] : [74 + 15 * backness, 82 - 5.8 * height];
  return { tip, body, jaw, lips: rounded ? "rounded" : "open", nasal: false, voiced: true };
}

function consonantShape({ place, manner, voiced, vowel }: Consonant): MouthShape {
  if (vowel) return { ...vowelShape(vowel), jaw: 4, voiced };
  const lips = place === "bilabial" ? "closed" : place === "labiodental" ? "teeth" : "open";
  const jaw = lips !== "open" ? 0 : place === "dental" ? 7 : place === "glottal" ? 12 : 4;
  const shape: MouthShape = { tip: [47, 72 + jaw], body: [92, 66], jaw, lips, nasal: manner === "nasal", voiced };
  const contact = CONTACT[place];
  if (!contact) return shape;
  const [part, [x, y]] = contact;
  const gap = manner === "fricative" ? 5 : manner === "approximant" ? 10 : 0;
  return { ...shape, [part]: [x, y + (place === "dental" ? 2 : gap)] };
}

export function mouthShape(articulation: Articulation): MouthShape {
  return articulation.kind === "vowel" ? vowelShape(articulation) : consonantShape(articulation);
}
