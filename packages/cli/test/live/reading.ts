import { readFileSync } from "node:fs";
import { SAMPLE } from "../webgop.ts";

export const RATE = 16_000;
export const PCM = readFileSync(SAMPLE).subarray(44);
export const SPEECH = Float32Array.from({ length: PCM.length / 2 }, (_, i) => PCM.readInt16LE(2 * i) / 32768);

/** A faint, seeded hiss, as an open microphone gives. */
export function quiet(seconds) {
  let state = 1;
  return Float32Array.from({ length: seconds * RATE }, () => {
    state = (state * 48271) % 2147483647;
    return (state / 2147483647 - 0.5) * 4e-4;
  });
}

export const joined = (...parts) => Float32Array.from(parts.flatMap((part) => [...part]));
export const pcmOf = (samples) => Buffer.from(Int16Array.from(samples, (x) => Math.round(x * 32768)).buffer);

/** Pushes the samples in pieces, and gives each update with the time at which it came. */
export async function feed(live, samples, piece = RATE / 10) {
  const updates = [];
  for (let at = 0; at < samples.length; at += piece) {
    updates.push({ ...(await live.push(samples.subarray(at, at + piece))), at: (at + piece) / RATE });
  }
  return updates;
}
