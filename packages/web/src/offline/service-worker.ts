/** Files are named by their content and come from the cache. The page comes from the network, so updates show at once. */
import { optional, page, required } from "generated:offline";
import { fetchWhole, findIn, openCache } from "./cache.ts";

declare const self: ServiceWorkerGlobalScope;

/** A connection this slow counts as none. */
const PAGE_WAIT_MS = 3000;

const absolute = (url: string): string => new URL(url, self.location.href).href;
const FILES = new Set([...required, ...optional].map(absolute));

async function keepRequired(): Promise<void> {
  const cache = await openCache();
  await Promise.all(
    required.map(async (url) => {
      if (!(await findIn(cache, url))) await cache.put(url, await fetchWhole(url));
    }),
  );
  await self.skipWaiting();
}

async function dropOldFiles(): Promise<void> {
  const cache = await openCache();
  for (const request of await cache.keys()) if (!FILES.has(request.url)) await cache.delete(request);
  await self.clients.claim();
}

async function servePage(request: Request): Promise<Response> {
  const fetched = fetch(request);
  const patience = new Promise<undefined>((resolve) => setTimeout(resolve, PAGE_WAIT_MS));
  const fresh = await Promise.race([fetched.catch(() => undefined), patience]);
  if (fresh && fresh.status < 500) return fresh;
  return (await findIn(await openCache(), page)) ?? fetched;
}

async function serveFile(url: string): Promise<Response> {
  const cache = await openCache();
  const kept = await findIn(cache, url);
  if (kept) return kept;
  const response = await fetchWhole(url);
  // A full disk must not cost the visitor the file.
  await cache.put(url, response.clone()).catch(() => {});
  return response;
}

self.addEventListener("install", (event) => event.waitUntil(keepRequired()));
self.addEventListener("activate", (event) => event.waitUntil(dropOldFiles()));
self.addEventListener("fetch", (event) => {
  const { mode, method, url } = event.request;
  if (method !== "GET") return;
  const [path] = url.split(/[?#]/);
  if (mode === "navigate" && [".", "index.html"].map(absolute).includes(path)) {
    event.respondWith(servePage(event.request));
  } else if (FILES.has(url) && !path.endsWith(".webgop")) {
    // The page keeps models itself, to show their progress.
    event.respondWith(serveFile(url).catch(() => Response.error()));
  }
});
