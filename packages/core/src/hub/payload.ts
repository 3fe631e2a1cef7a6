// An encoder's payload is the bytes of `encoderTensors`, one after another: what is checksummed, cached and resumed.

import { type EncoderSpec, type EncoderWeights, encoderBytes, encoderTensors } from "../acoustic/whisper/encoder.ts";
import { WebgopError } from "../errors.ts";
import { megabytes } from "./megabytes.ts";
import { type ByteSource, bytesOf, type Header, locate, type OnPiece, unusable } from "./safetensors.ts";

/** With no checksum, it is whatever that revision holds. */
export type WantedEncoder = Omit<EncoderSpec, "sha256"> & { sha256?: string };

/** All of whisper-medium's encoder is 1.2 GB. */
const MAX_PAYLOAD_BYTES = 2e9;

export function checkEncoder(spec: WantedEncoder): void {
  if (encoderBytes(spec) > MAX_PAYLOAD_BYTES) {
    const limit = megabytes(MAX_PAYLOAD_BYTES);
    throw new WebgopError("unsupported-model", `The encoder ${spec.repository} is over ${limit}. Use fewer layers.`);
  }
}

/** Fills `payload`, whose first `from` bytes are there already. */
export async function fillPayload(
  payload: Uint8Array,
  spec: WantedEncoder,
  source: ByteSource,
  header: Header,
  { from = 0, onPiece }: { from?: number; onPiece?: OnPiece } = {},
): Promise<void> {
  let at = 0;
  for (const { start, length } of locate(header, encoderTensors(spec), source.name)) {
    const done = Math.max(0, from - at);
    if (done < length) await source.fill(payload.subarray(at + done, at + length), start + done, onPiece);
    at += length;
  }
}

export function wrongChecksum(name: string): WebgopError {
  return unusable(name, "does not hold the weights that this model was trained with: the SHA-256 checksum differs");
}

/** Views of the payload, not copies. */
export function weightsOf(spec: WantedEncoder, payload: Uint8Array): EncoderWeights {
  const weights = new Map<string, Float32Array>();
  let offset = payload.byteOffset;
  for (const tensor of encoderTensors(spec)) {
    weights.set(tensor.name, new Float32Array(payload.buffer, offset, bytesOf(tensor) / 4));
    offset += bytesOf(tensor);
  }
  return weights;
}
