import type { Tone } from "../tones.ts";

export const TONES: Tone[] = [
  { name: "high", shape: [5, 5], advice: "hold your voice high and level" },
  { name: "rising", shape: [3, 2.9, 3.8, 5], advice: "start in the middle of your voice and rise, as in a question" },
  {
    name: "low",
    shape: [2.3, 1.2, 1, 2, 3.6],
    shapeWithin: [2.5, 1.3, 1],
    advice: "drop to the bottom of your voice, and rise only before a pause",
  },
  {
    name: "falling",
    shape: [5, 4.6, 2.8, 1],
    shapeWithin: [5, 4.6, 3],
    advice: "start high and fall sharply, as in a command",
  },
  { name: "neutral", shape: [3, 2.5], advice: "keep it short and light", neutral: true },
];
