// Reads an encoder from a safetensors file: Hugging Face's whole model, or the part of it that we keep.
import { createHash } from "node:crypto";
import { type FileHandle, open } from "node:fs/promises";
import { encoderBytes, encoderTensors } from "@webgop/core/acoustic/whisper/encoder";
import { WebgopError } from "@webgop/core/errors";
import type { Payload } from "@webgop/core/hub/download";
import { fillPayload, type WantedEncoder, wrongChecksum } from "@webgop/core/hub/payload";
import { type ByteSource, cutShort, encodeHeader, readHeader } from "@webgop/core/hub/safetensors";
import { MEBIBYTE, readError } from "../io/files.ts";

const VERSION = 1;
/** One piece is hashed while the next is read. */
const PIECE_BYTES = 4 * MEBIBYTE;

/** The start of a file of ours. The payload follows it. Its length does not depend on the checksum. */
export function headerOf(spec: WantedEncoder, sha256: string): Uint8Array {
  const { repository, revision } = spec;
  return encodeHeader(encoderTensors(spec), { webgop: String(VERSION), repository, revision, sha256 });
}

/** A file of ours, whole. */
export function encodeEncoderFile(spec: WantedEncoder, { bytes, sha256 }: Payload): Buffer {
  return Buffer.concat([headerOf(spec, sha256), bytes]);
}

export function sourceOf(file: FileHandle, name: string): ByteSource {
  return {
    name,
    async fill(target, start, onPiece) {
      let piece = target.subarray(0, 0);
      for (let filled = 0; filled < target.length; filled += piece.length) {
        const reading = file.read(target, filled, Math.min(PIECE_BYTES, target.length - filled), start + filled);
        const [{ bytesRead }] = await Promise.all([reading, onPiece?.(piece)]);
        if (bytesRead === 0) throw cutShort(name);
        piece = target.subarray(filled, filled + bytesRead);
      }
      await onPiece?.(piece);
    },
  };
}

/** Checks it every time. `isExact` says that a file of ours holds these tensors alone, so its own checksum applies. */
export async function readEncoderFile(path: string, spec: WantedEncoder, isExact = false): Promise<Payload> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const source = sourceOf(file, path);
    const header = await readHeader(source);
    if (Number(header.metadata.webgop) > VERSION) {
      throw new WebgopError("unsupported-model", `${path} was written by a later WebGOP. Update WebGOP, or delete it.`);
    }
    const bytes = new Uint8Array(encoderBytes(spec));
    const hash = createHash("sha256");
    await fillPayload(bytes, spec, source, header, { onPiece: (piece) => void hash.update(piece) });
    const sha256 = hash.digest("hex");
    const expected = spec.sha256 ?? (isExact ? header.metadata.sha256 : undefined) ?? sha256;
    if (sha256 !== expected) throw wrongChecksum(path);
    return { bytes, sha256 };
  } catch (error) {
    throw readError(path, error);
  } finally {
    await file?.close();
  }
}
