import type { Posterior } from "./sequences.ts";

/** Encodes the object that follows a key in an archive. */
export type Encoder<T> = (value: T, binary: boolean) => Uint8Array;

const encoder = new TextEncoder();

/** Kaldi prints seven significant digits. */
const formatFloat = (value: number): string => String(Number(Math.fround(value).toPrecision(7)));

export function encodeVector(vector: Float32Array, binary: boolean): Uint8Array {
  if (!binary) {
    // kaldiio takes a vector for integers if its first number has no point, and then fails on the rest.
    const numbers = Array.from(vector, formatFloat)
      .join(" ")
      .replace(/^-?\d+(?= |$)/, "$&.0");
    return encoder.encode(` [ ${numbers} ]\n`);
  }
  const bytes = new Uint8Array(10 + 4 * vector.length);
  const view = new DataView(bytes.buffer);
  bytes.set(encoder.encode("\0BFV \x04"));
  view.setInt32(6, vector.length, true);
  for (const [i, value] of vector.entries()) view.setFloat32(10 + 4 * i, value, true);
  return bytes;
}

export function encodePosterior(posterior: Posterior, binary: boolean): Uint8Array {
  if (!binary) {
    const entries = posterior.map((pairs) => pairs.map(([id, value]) => `${id} ${formatFloat(value)} `).join(""));
    return encoder.encode(`${entries.map((entry) => `[ ${entry}] `).join("")}\n`);
  }
  // Each number follows a byte that holds its size, 4.
  const bytes = new Uint8Array(posterior.reduce((size, pairs) => size + 5 + 10 * pairs.length, 7)).fill(4);
  const view = new DataView(bytes.buffer);
  bytes.set(encoder.encode("\0B"));
  view.setInt32(3, posterior.length, true);
  let at = 8;
  for (const pairs of posterior) {
    view.setInt32(at, pairs.length, true);
    at += 5;
    for (const [id, value] of pairs) {
      view.setInt32(at, id, true);
      view.setFloat32(at + 5, value, true);
      at += 10;
    }
  }
  return bytes;
}
