import { messageOf, WebgopError } from "../errors.ts";
import { fromHalves, toHalves } from "../math/half.ts";

/*
 * JSON with typed arrays, little-endian:
 *   magic (8 bytes) | version u32 | checksum u32 | JSON length u32 | JSON | arrays
 * The checksum covers the version and all that follows. The JSON and each array are padded to four bytes.
 * In the JSON an array is {"$array": "f32" | "f16" | "i32", "offset": bytes into the arrays, "length": elements}.
 */

export interface ContainerKind {
  magic: string;
  version: number;
  /** For messages: what the file is, and what to do when it is damaged. */
  noun: string;
  cure: string;
}

const HEADER = 20;
const CHECKED_FROM = 16;

const padded = (length: number): number => (length + 3) & ~3;

/** Each step is a bijection of the state, so a change to any one word always shows. */
function checksum(buffer: ArrayBuffer): number {
  const words = new Int32Array(buffer, CHECKED_FROM);
  let hash = words.length + new DataView(buffer).getUint32(8, true) - 1;
  for (let i = 0; i < words.length; i++) {
    hash = Math.imul(hash ^ words[i], 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}

function smallest(array: Float32Array | Int32Array): [string, Float32Array | Int32Array | Uint16Array] {
  if (array instanceof Int32Array) return ["i32", array];
  const halves = toHalves(array);
  return fromHalves(halves).every((value, i) => value === array[i]) ? ["f16", halves] : ["f32", array];
}

export function encodeContainer(kind: ContainerKind, content: object): Uint8Array {
  const arrays: { offset: number; bytes: Uint8Array }[] = [];
  let size = 0;
  const json = new TextEncoder().encode(
    JSON.stringify(content, (_, value: unknown) => {
      if (!(value instanceof Float32Array || value instanceof Int32Array)) return value;
      const [type, array] = smallest(value);
      const offset = size;
      arrays.push({ offset, bytes: new Uint8Array(array.buffer, array.byteOffset, array.byteLength) });
      size += padded(array.byteLength);
      return { $array: type, offset, length: array.length };
    }),
  );
  const base = HEADER + padded(json.length);
  const bytes = new Uint8Array(base + size);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode(kind.magic));
  bytes.set(json, HEADER);
  for (const array of arrays) bytes.set(array.bytes, base + array.offset);
  view.setUint32(8, kind.version, true);
  view.setUint32(16, json.length, true);
  view.setUint32(12, checksum(bytes.buffer), true);
  return bytes;
}

export function damaged(kind: ContainerKind, name: string, cause: string): WebgopError {
  return new WebgopError("damaged-model", `${name} is not a usable ${kind.noun}: ${cause}. ${kind.cure}`);
}

function readArray(buffer: ArrayBuffer, base: number, entry: Record<string, unknown>): Float32Array | Int32Array {
  const [offset, length] = [base + Number(entry.offset), Number(entry.length)];
  if (entry.$array === "i32") return new Int32Array(buffer, offset, length);
  if (entry.$array === "f16") return fromHalves(new Uint16Array(buffer, offset, length));
  if (entry.$array === "f32") return new Float32Array(buffer, offset, length);
  throw new Error("it holds an array of an unknown type");
}

export function decodeContainer(kind: ContainerKind, source: Uint8Array, name: string): unknown {
  if (source.length < HEADER || new TextDecoder().decode(source.subarray(0, 8)) !== kind.magic) {
    throw damaged(kind, name, "it does not start as one does");
  }
  // A copy, since typed arrays need alignment.
  const { buffer } = new Uint8Array(source);
  const view = new DataView(buffer);
  const version = view.getUint32(8, true);
  if (version > kind.version) {
    throw new WebgopError(
      "unsupported-model",
      `${name} is a ${kind.noun} of format version ${version}, and this WebGOP reads up to ${kind.version}. Update WebGOP.`,
    );
  }
  if (version < 1 || source.length % 4 !== 0 || checksum(buffer) !== view.getUint32(12, true)) {
    throw damaged(kind, name, "its checksum is wrong, so it was cut short or changed");
  }
  const length = view.getUint32(16, true);
  const revive = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (Array.isArray(value)) return value.map(revive);
    if ("$array" in value) return readArray(buffer, HEADER + padded(length), value);
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, revive(item)]));
  };
  try {
    return revive(JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, HEADER, length))));
  } catch (error) {
    throw damaged(kind, name, messageOf(error));
  }
}
