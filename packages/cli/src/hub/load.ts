import type { Encoder, EncoderWeights } from "@webgop/core/acoustic/whisper/encoder";
import { type WantedEncoder, weightsOf } from "@webgop/core/hub/payload";
import type { EncoderAccess } from "./cache.ts";
import type { Watcher } from "./download.ts";
import { obtainEncoder } from "./obtain.ts";

/** By checksum. A model's folds, and an app's scorers, hold one copy between them. */
const inUse = new Map<string, WeakRef<EncoderWeights>>();

export async function loadWeights(spec: WantedEncoder, access: EncoderAccess, watcher?: Watcher): Promise<Encoder> {
  const { bytes, sha256 } = await obtainEncoder(spec, access, async (download) =>
    watcher ? download(watcher) : (await import("./progress-bar.ts")).withProgressBar(download),
  );
  const weights = inUse.get(sha256)?.deref() ?? weightsOf(spec, bytes);
  inUse.set(sha256, new WeakRef(weights));
  return { ...spec, sha256, weights };
}
