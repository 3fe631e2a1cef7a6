import { engine, models, type SiteFile } from "generated:site";
import { sum } from "@webgop/core/math/numeric";
import { fetchWhole, findIn, openCache } from "./cache.ts";

/** Scoring waits no longer than this for the service worker. */
const INSTALL_WAIT_MS = 10_000;

/** Plain HTTP and some private windows have neither a cache nor a service worker. */
async function cacheIfAny(): Promise<Cache | undefined> {
  try {
    return navigator.serviceWorker ? await openCache() : undefined;
  } catch {
    return undefined;
  }
}

const fileOf = (name: string): SiteFile => models.find((model) => model.name === name) ?? models[0];

/** Resolves to whether the site will open offline. */
async function installServiceWorker(): Promise<boolean> {
  const { serviceWorker } = navigator;
  if (serviceWorker.controller) {
    serviceWorker.register("sw.js").catch(() => {});
    return true;
  }
  const registration = await serviceWorker.register("sw.js");
  const installing = registration.installing ?? registration.waiting;
  // After a forced reload it is active, and will not take the page over.
  if (!installing) return registration.active !== null;
  return new Promise((resolve) => {
    serviceWorker.addEventListener("controllerchange", () => resolve(true));
    installing.addEventListener("statechange", () => installing.state === "redundant" && resolve(false));
    setTimeout(resolve, INSTALL_WAIT_MS, false);
  });
}

/** Brings a model and the engine onto the device, and only then the service worker, which finds them there. */
export async function fetchModel(
  name: string,
  onProgress: (share: number) => void,
): Promise<{ bytes: Uint8Array<ArrayBuffer>; offline: boolean }> {
  const cache = await cacheIfAny();
  const files = [fileOf(name), ...(cache ? engine : [])];
  const total = sum(files.map(({ bytes }) => bytes));
  let received = 0;
  let allKept = cache !== undefined;
  let failed = false;
  function advance(count: number): void {
    received += count;
    // The other files go on arriving, and their progress would take the place of the failure's notice.
    if (!failed) onProgress(Math.min(1, received / total));
  }
  advance(0);
  const [model] = await Promise.all(
    files.map(async ({ url, bytes }) => {
      const kept = await findIn(cache, url);
      if (kept) {
        advance(bytes);
        return kept;
      }
      const response = await fetchWhole(url, advance);
      await cache?.put(url, response.clone()).catch(() => {
        allKept = false;
      });
      return response;
    }),
  ).catch((error: unknown) => {
    failed = true;
    throw error;
  });
  const offline = allKept && (await installServiceWorker().catch(() => false));
  return { bytes: new Uint8Array(await model.arrayBuffer()), offline };
}

export async function forgetModel(name: string): Promise<void> {
  await (await cacheIfAny())?.delete(fileOf(name).url, { ignoreVary: true });
}
