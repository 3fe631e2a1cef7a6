/** The page and the service worker fill one cache, so that no large file is fetched twice. */
import { download, refusePage } from "../download.ts";

/** Copies of the site under other paths of one origin keep caches of their own. */
export function openCache(): Promise<Cache> {
  return caches.open(`webgop-1 ${new URL(".", location.href).pathname}`);
}

export function findIn(cache: Cache | undefined, url: string): Promise<Response | undefined> {
  return cache?.match(url, { ignoreVary: true }) ?? Promise.resolve(undefined);
}

/** Says whether the file is now on the device. Throws if it cannot even be fetched. */
export async function keepOrFetch(url: string): Promise<boolean> {
  const cache = await openCache().catch(() => undefined);
  if (await findIn(cache, url)) return true;
  const response = await fetchWhole(url);
  return (
    cache?.put(url, response).then(
      () => true,
      () => false,
    ) ?? false
  );
}

/** For a file that may have come before the service worker was there to keep it. */
export async function keepFile(url: string): Promise<void> {
  // The service worker keeps it on the next visit.
  await keepOrFetch(url).catch(() => {});
}

/** Fetches a file that is fit to keep. The response keeps its headers, and with them cross-origin isolation. */
export async function fetchWhole(url: string, onBytes?: (count: number) => void): Promise<Response> {
  const file = await download(url, onBytes);
  if (!url.includes(".html")) refusePage(url, file);
  return new Response(file.bytes, { headers: file.headers });
}
