import { ENCODER_FILE, type EncoderSpec } from "@webgop/core/acoustic/whisper/encoder";
import type { ScorerOptions } from "@webgop/core/api/scorer";
import { WebgopError } from "@webgop/core/errors";
import { hubUrl } from "@webgop/core/hub/download";
import { fetchEncoder } from "./fetch-encoder.ts";
import { PieceStore } from "./piece-store.ts";

const CURE =
  "Check the connection, and that any Content-Security-Policy allows the host in connect-src. To host the encoder " +
  'yourself, publish the folder from "webgop models download MODEL --to FOLDER", and pass its URL as encoderDir.';

function urlIn(folder: string): string {
  const isFile = /\.safetensors($|[?#])|^blob:/.test(folder);
  return isFile ? folder : folder.replace(/\/?(?=$|[?#])/, `/${ENCODER_FILE}`);
}

export async function supplyEncoder(
  spec: EncoderSpec,
  { encoderDir, offline, onDownload }: ScorerOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const forbidden = new WebgopError(
    "encoder-unavailable",
    `This browser has not kept the encoder of ${spec.repository}, and offline mode forbids downloading it.`,
  );
  try {
    return await fetchEncoder(spec, encoderDir ? urlIn(String(encoderDir)) : hubUrl(spec), {
      store: new PieceStore(spec),
      onProgress: (loaded, total) => onDownload?.({ loaded, total }),
      ...(offline && !encoderDir && { fetch: () => Promise.reject(forbidden) }),
    });
  } catch (error) {
    if (error === forbidden || !crypto.subtle || !(error instanceof WebgopError)) throw error;
    throw new WebgopError(error.code, `${error.message} ${CURE}`);
  }
}
