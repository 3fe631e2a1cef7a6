import { createHash } from "node:crypto";
import { encoderBytes } from "@webgop/core/acoustic/whisper/encoder";
import { WebgopError } from "@webgop/core/errors";
import { downloadPayload, HUB, hubUrl, type Payload } from "@webgop/core/hub/download";
import { megabytes } from "@webgop/core/hub/megabytes";
import type { WantedEncoder } from "@webgop/core/hub/payload";
import { writeError } from "../io/files.ts";
import { withLock } from "../io/lock.ts";
import { cachedFile, prepareCache } from "./cache.ts";
import { hubEndpoint, proxyFor, withConnection } from "./network.ts";
import { PartFile, partLength } from "./part-file.ts";

/** Hears how a download goes. The command draws a bar, and the library prints nothing. */
export interface Watcher {
  tell?(message: string): void;
  onProgress?(loaded: number, total: number): void;
  onSkip?(passed: number, total: number): void;
}

async function fetchInto(path: string, spec: WantedEncoder, watcher: Watcher): Promise<Payload> {
  const url = hubUrl(spec, hubEndpoint().endpoint);
  const proxy = proxyFor(url);
  const had = partLength(path, spec);
  watcher.tell?.(
    `Downloading the encoder of ${spec.repository} (${megabytes(encoderBytes(spec))}) from ${new URL(url).host}` +
      `${proxy ? ` through the proxy ${proxy.host}` : ""}${had > 0 ? `, going on from ${megabytes(had)}` : ""}.`,
  );
  const store = new PartFile(path, spec);
  try {
    const payload = await withConnection((connection) =>
      downloadPayload(spec, url, {
        ...connection,
        ...watcher,
        store,
        sha256: (bytes) => createHash("sha256").update(bytes).digest("hex"),
        onRetry: (cause) => watcher.tell?.(`The download broke off (${cause}). Trying again.`),
        onLimit(seconds) {
          const cure =
            url.startsWith(`${HUB}/`) && !process.env.HF_TOKEN ? " HF_TOKEN gives you a limit of your own." : "";
          watcher.tell?.(`The server has had too many requests from this address. Waiting ${seconds} s.${cure}`);
        },
      }),
    );
    await store.place(payload.sha256);
    return payload;
  } finally {
    await store.close();
  }
}

/** Brings an encoder into the cache, unless `arrived` finds that another process did while this one waited. */
export async function downloadEncoder(
  spec: WantedEncoder,
  watcher: Watcher,
  arrived: () => Promise<Payload | undefined>,
): Promise<Payload> {
  const path = cachedFile(spec);
  let told = false;
  function onWait(): void {
    if (!told) watcher.tell?.(`Another process is downloading the encoder of ${spec.repository}. Waiting for it.`);
    told = true;
    const loaded = partLength(path, spec);
    if (loaded > 0) watcher.onProgress?.(loaded, encoderBytes(spec));
  }
  try {
    await prepareCache(spec).catch((error: unknown) => {
      throw writeError(path, error);
    });
    return await withLock(path, async () => (await arrived()) ?? fetchInto(path, spec, watcher), onWait);
  } catch (error) {
    if (!(error instanceof WebgopError && error.code === "unwritable-file")) throw error;
    const size = megabytes(encoderBytes(spec));
    throw new WebgopError(error.code, `${error.message} The encoder takes ${size}, and HF_HOME moves the cache.`);
  }
}
