import type { TensorSpec } from "../acoustic/whisper/encoder.ts";
import { WebgopError } from "../errors.ts";

/*
 * Hugging Face's format for weights, little-endian:
 *   JSON length u64 | JSON | data
 * The JSON maps a tensor's name to {dtype, shape, data_offsets: [start, end]}, in bytes into the data, and
 * "__metadata__" to an object of strings.
 */

/** A file on a disk or a server. */
export interface ByteSource {
  /** For messages. */
  readonly name: string;
  /** Fills `target` from byte `start` on, or throws. `onPiece` gets each part of `target` in turn, once it is filled. */
  fill(target: Uint8Array, start: number, onPiece?: OnPiece): Promise<void>;
}

export type OnPiece = (piece: Uint8Array) => void | Promise<void>;

export interface Header {
  metadata: Record<string, unknown>;
  /** Unchecked until `locate` is asked for them. */
  tensors: Record<string, unknown>;
  dataStart: number;
}

/** Bytes of a file. */
export interface Span {
  start: number;
  length: number;
}

const LENGTH_BYTES = 8;
/** The largest Whisper's is under 200 kB. */
const MAX_HEADER_BYTES = 4 * 2 ** 20;

export function bytesOf({ shape }: TensorSpec): number {
  return shape.reduce((product, size) => product * size, Float32Array.BYTES_PER_ELEMENT);
}

/** Has no cure, which depends on where the file came from. */
export function unusable(name: string, cause: string): WebgopError {
  return new WebgopError("damaged-model", `${name} ${cause}.`);
}

export function cutShort(name: string): WebgopError {
  return unusable(name, "is cut short");
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

export async function readHeader(source: ByteSource): Promise<Header> {
  const first = new Uint8Array(LENGTH_BYTES);
  await source.fill(first, 0);
  if (new TextDecoder().decode(first) === "version ") {
    throw unusable(source.name, "is a Git LFS pointer, not the file that it points to");
  }
  const length = Number(new DataView(first.buffer).getBigUint64(0, true));
  if (length > MAX_HEADER_BYTES) throw unusable(source.name, "is not a safetensors file");
  const json = new Uint8Array(length);
  await source.fill(json, LENGTH_BYTES);
  const parsed = parseJson(json);
  if (!isRecord(parsed)) throw unusable(source.name, "has a damaged header");
  const { __metadata__: metadata, ...tensors } = parsed;
  return { metadata: isRecord(metadata) ? metadata : {}, tensors, dataStart: LENGTH_BYTES + length };
}

/** Where f32 tensors lie, in the order given, with neighbours joined. Lengths never come from the file. */
export function locate({ tensors, dataStart }: Header, wanted: TensorSpec[], name: string): Span[] {
  const spans: Span[] = [];
  for (const tensor of wanted) {
    const entry = tensors[tensor.name];
    if (!isRecord(entry)) throw unusable(name, `holds no tensor ${tensor.name}`);
    const { dtype, shape, data_offsets: offsets } = entry;
    const fits = Array.isArray(shape) && shape.length === tensor.shape.length;
    if (!fits || tensor.shape.some((size, i) => shape[i] !== size)) {
      throw unusable(name, `is of another model: its ${tensor.name} is not ${tensor.shape.join(" × ")}`);
    }
    if (dtype !== "F32") throw unusable(name, `does not hold ${tensor.name} as 32-bit floats`);
    const length = bytesOf(tensor);
    const [from, to] = Array.isArray(offsets) ? offsets : [];
    if (!Number.isSafeInteger(from) || from < 0 || to !== from + length || !Number.isSafeInteger(dataStart + to)) {
      throw unusable(name, "has a damaged header");
    }
    const last = spans.at(-1);
    if (last && last.start + last.length === dataStart + from) last.length += length;
    else spans.push({ start: dataStart + from, length });
  }
  return spans;
}

/** All that comes before the data, in a file of f32 tensors that follow one another in this order. */
export function encodeHeader(tensors: TensorSpec[], metadata: Record<string, string>): Uint8Array {
  const entries: Record<string, object> = { __metadata__: metadata };
  let end = 0;
  for (const tensor of tensors) {
    entries[tensor.name] = { dtype: "F32", shape: tensor.shape, data_offsets: [end, end + bytesOf(tensor)] };
    end += bytesOf(tensor);
  }
  const json = new TextEncoder().encode(JSON.stringify(entries));
  // Spaces pad it, so that the data is aligned.
  const length = Math.ceil(json.length / 8) * 8;
  const bytes = new Uint8Array(LENGTH_BYTES + length).fill(0x20);
  new DataView(bytes.buffer).setBigUint64(0, BigInt(length), true);
  bytes.set(json, LENGTH_BYTES);
  return bytes;
}
