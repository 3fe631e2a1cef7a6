import { existsSync } from "node:fs";
import { ENCODER_FILE, encoderBytes } from "@webgop/core/acoustic/whisper/encoder";
import { type ErrorCode, messageOf, WebgopError } from "@webgop/core/errors";
import { hubUrl, type Payload } from "@webgop/core/hub/download";
import { megabytes } from "@webgop/core/hub/megabytes";
import { checkEncoder, type WantedEncoder } from "@webgop/core/hub/payload";
import { borrowedFiles, cachedFile, type EncoderAccess, FOLDER_VARIABLE, isOffline, namedFile } from "./cache.ts";
import type { Watcher } from "./download.ts";
import { readEncoderFile } from "./encoder-file.ts";

const hasCode = (error: unknown, ...codes: ErrorCode[]): error is WebgopError =>
  error instanceof WebgopError && codes.includes(error.code);

function byHand(spec: WantedEncoder): string {
  return [
    "To get it by hand, download",
    `  ${hubUrl(spec)}`,
    "on any machine, and save it here as",
    `  ${cachedFile(spec)}`,
    `or put it in a folder of your own, and name that with --encoder-dir or ${FOLDER_VARIABLE}.`,
  ].join("\n");
}

/** A file that the user named is the only one tried: nothing is fetched behind their back. */
async function readNamed(path: string, spec: WantedEncoder): Promise<Payload> {
  try {
    return await readEncoderFile(path, spec);
  } catch (error) {
    if (!hasCode(error, "file-not-found", "damaged-model")) throw error;
    const missing = error.code === "file-not-found";
    throw new WebgopError(
      missing ? "encoder-unavailable" : error.code,
      `${missing ? `There is no ${path}.` : error.message} The folder in --encoder-dir or ${FOLDER_VARIABLE} must ` +
        `hold this file, as ${ENCODER_FILE}:\n  ${hubUrl(spec)}`,
    );
  }
}

export type Found = (Payload & { path: string }) | { fault?: string };

/** Looks on this machine alone. `fault` says what is wrong with the cache's own file, if there is one. */
export async function findEncoder(spec: WantedEncoder, access: EncoderAccess): Promise<Found> {
  checkEncoder(spec);
  const named = namedFile(access);
  if (named) return { ...(await readNamed(named, spec)), path: named };
  const ours = cachedFile(spec);
  let fault: string | undefined;
  for (const path of [...(existsSync(ours) ? [ours] : []), ...borrowedFiles(spec)]) {
    try {
      return { ...(await readEncoderFile(path, spec, path === ours)), path };
    } catch (error) {
      if (path !== ours) continue;
      if (hasCode(error, "unsupported-model")) throw error;
      fault = messageOf(error);
    }
  }
  return { fault };
}

/** From a named folder, else the cache, else the Hub. `watch` is called only if there is a download. */
export async function obtainEncoder(
  spec: WantedEncoder,
  access: EncoderAccess,
  watch: (download: (watcher: Watcher) => Promise<Payload>) => Promise<Payload>,
): Promise<Payload & { path: string }> {
  const found = await findEncoder(spec, access);
  if ("path" in found) return found;
  const needed = `This model needs the encoder of ${spec.repository} (${megabytes(encoderBytes(spec))})`;
  if (isOffline(access)) {
    const switchName = access.offline ? "offline mode" : "HF_HUB_OFFLINE";
    const cause = `${needed}, and ${switchName} forbids downloading it. ${found.fault ?? "It is not in the cache."}`;
    throw new WebgopError(
      "encoder-unavailable",
      `${cause}\nWith a network, run "webgop models download" with the model's name.\n${byHand(spec)}`,
    );
  }
  const { downloadEncoder } = await import("./download.ts");
  try {
    const payload = await watch((watcher) => {
      if (found.fault) watcher.tell?.(`${found.fault} It will be replaced.`);
      return downloadEncoder(spec, watcher, async () => {
        const again = await findEncoder(spec, access);
        return "path" in again ? again : undefined;
      });
    });
    return { ...payload, path: cachedFile(spec) };
  } catch (error) {
    if (!hasCode(error, "encoder-unavailable", "damaged-model")) throw error;
    const cure =
      "Check the connection, HTTPS_PROXY and HF_ENDPOINT, and try again: a download goes on where it stopped.";
    throw new WebgopError("encoder-unavailable", `${needed}, but ${error.message}\n${cure}\n${byHand(spec)}`);
  }
}
