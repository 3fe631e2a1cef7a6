import { readFileSync } from "node:fs";
import { Random } from "../../src/math/random.ts";

export const RATE = 16_000;

export function fixture(name: string): Uint8Array {
  return new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
}

export function signal(seconds: number, at: (time: number, i: number) => number, rate = RATE): Float32Array {
  return Float32Array.from({ length: Math.round(seconds * rate) }, (_, i) => at(i / rate, i));
}

export function tone(seconds: number, hertz: number, rate = RATE): Float32Array {
  return signal(seconds, (time) => 0.5 * Math.sin(2 * Math.PI * hertz * time), rate);
}

export function rms(samples: Float32Array): number {
  return Math.sqrt(samples.reduce((sum, value) => sum + value * value, 0) / samples.length);
}

export function atLevel(samples: Float32Array, level: number): Float32Array {
  const gain = level / rms(samples);
  return samples.map((value) => value * gain);
}

export function white(seconds: number, level: number, seed = 1): Float32Array {
  const random = new Random(seed);
  return signal(seconds, () => level * random.normal());
}

/** White noise through low-pass filters two octaves apart, which add up to about -3 dB an octave. */
export function pink(seconds: number, level: number, seed = 1): Float32Array {
  const states = [0, 0, 0, 0, 0];
  const sum = white(seconds, 1, seed).map((value) => {
    for (let k = 0; k < states.length; k++) states[k] += (value - states[k]) / 4 ** k;
    return states.reduce((total, state, k) => total + state * 2 ** k, 0);
  });
  return atLevel(sum, level);
}

/** A buzz whose harmonics fall off as a voice's do, up to 3.5 kHz. */
export function voice(
  seconds: number,
  hertzAt: (time: number) => number,
  rate = RATE,
  lowestHarmonic = 1,
): Float32Array {
  let phase = 0;
  const at = (time: number) => {
    const hertz = hertzAt(time);
    phase += (2 * Math.PI * hertz) / rate;
    let sum = 0;
    for (let k = lowestHarmonic; k * hertz < 3500; k++) sum += Math.sin(k * phase) / k;
    return 0.2 * sum;
  };
  return signal(seconds, at, rate);
}

export function join(...parts: Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((at, part) => {
    whole.set(part, at);
    return at + part.length;
  }, 0);
  return whole;
}

export function mix(a: Float32Array, b: Float32Array): Float32Array {
  return a.map((value, i) => value + b[i]);
}

/** How far `actual` is from `expected`, as a signal-to-noise ratio in dB over the length that they share. */
export function fidelity(actual: Float32Array, expected: Float32Array): number {
  const shared = expected.subarray(0, actual.length);
  return 20 * Math.log10(rms(shared) / rms(shared.map((value, i) => value - actual[i])));
}

export function codes({ warnings }: { warnings: { code: string }[] }): string[] {
  return warnings.map(({ code }) => code);
}
