import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const SITE = fileURLToPath(new URL("../dist/site", import.meta.url));

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".wasm": "application/wasm",
  ".css": "text/css",
  ".png": "image/png",
  ".webmanifest": "application/manifest+json",
  ".svg": "image/svg+xml",
};
const ISOLATION = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };

export interface SiteOptions {
  folder?: string;
  base?: string;
  isolated?: boolean;
}

export interface Site {
  url: string;
  /** Every file sent, by its path under `url`. */
  sent: { path: string; bytes: number }[];
  /** Answers in place of the folder's files. Null is a 404. */
  overrides: Map<string, string | Buffer | null>;
  stop(): Promise<void>;
}

/** The meanest file host, for tests and measurements: a sub-path, no compression, and nothing that may be cached. */
export async function serveSite({ folder = SITE, base = "/some/where/", isolated }: SiteOptions = {}): Promise<Site> {
  const sent: Site["sent"] = [];
  const overrides: Site["overrides"] = new Map();
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url ?? "/", "http://localhost");
    const path = pathname.slice(base.length) || "index.html";
    const body = overrides.has(path) ? overrides.get(path) : await readFile(join(folder, path)).catch(() => null);
    if (!body || !pathname.startsWith(base)) return void response.writeHead(404).end();
    sent.push({ path, bytes: body.length });
    const type = TYPES[extname(path)] ?? "application/octet-stream";
    response
      .writeHead(200, { "content-type": type, "cache-control": "no-store", ...(isolated && ISOLATION) })
      .end(body);
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${base}`,
    sent,
    overrides,
    stop: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
