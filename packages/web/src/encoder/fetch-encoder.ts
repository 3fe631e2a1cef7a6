import type { EncoderSpec } from "@webgop/core/acoustic/whisper/encoder";
import { WebgopError } from "@webgop/core/errors";
import { type DownloadHost, downloadPayload } from "@webgop/core/hub/download";

export async function sha256(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** The checked payload: what `store` has, and the rest from `url`. */
export async function fetchEncoder(
  spec: EncoderSpec,
  url: string,
  host: Pick<DownloadHost, "store"> & Partial<DownloadHost>,
): Promise<Uint8Array<ArrayBuffer>> {
  if (!crypto.subtle) {
    throw new WebgopError("encoder-unavailable", "A browser can check and keep an encoder only on HTTPS or localhost.");
  }
  const { bytes } = await downloadPayload(spec, url, {
    // The store is the one copy on the device, and the Hub need not learn which page asks.
    fetch: (address, init) => fetch(address, { ...init, cache: "no-store", referrerPolicy: "no-referrer" }),
    sha256,
    ...host,
  });
  return bytes;
}
