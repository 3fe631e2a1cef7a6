/** One of a language's tones. They are numbered from 1. */
export interface Tone {
  /** As in "the rising tone". */
  name: string;
  /** Its pitch at even points, in Chao's levels: 1 is the bottom of the voice, and 5 the top. */
  shape: number[];
  /** Inside a phrase, where that differs. */
  shapeWithin?: number[];
  /** How to make it. */
  advice: string;
  /** It is short and light, and any other may weaken to it. */
  neutral?: boolean;
}

/** A shape's level, from 0 to 1 of the way along it. */
export function levelAt(shape: number[], along: number): number {
  const place = along * (shape.length - 1);
  const [before, after] = [shape[Math.floor(place)], shape[Math.ceil(place)]];
  return before + (after - before) * (place % 1);
}
