import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { brotliCompress, constants, gzip } from "node:zlib";
import { negotiate } from "@fastify/accept-negotiator";
import type { FastifyReply, FastifyRequest } from "fastify";
import { lookup } from "mrmime";
import { readError, systemCode } from "../io/files.ts";
import { packagePath } from "../package-root.ts";
import { checksum } from "../scoring/setup.ts";

const COMPRESSORS = {
  // Higher qualities take seconds over a model, which the first visitor would wait for.
  br: (bytes: Buffer) => promisify(brotliCompress)(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } }),
  gzip: (bytes: Buffer) => promisify(gzip)(bytes),
};
type Encoding = keyof typeof COMPRESSORS;
const ENCODINGS: Encoding[] = ["br", "gzip"];

/** The bundler puts a hash of the content in these names. */
const IMMUTABLE = /^\/assets\/.*-[\w-]{8,}\.\w+$/;

interface SiteFile {
  bytes: Buffer;
  etag?: string;
  compressed: Partial<Record<Encoding, Promise<Buffer>>>;
}

/** A folder's files by URL path. They are read once, at the start, so no request ever reaches the file system. */
export type Site = Map<string, SiteFile>;

/** Links and hidden files are left out. A missing folder gives an empty site. */
export async function readSite(folder: string, site: Site = new Map(), prefix = "/"): Promise<Site> {
  try {
    for (const entry of await readdir(folder, { withFileTypes: true })) {
      if (entry.name.startsWith(".")) continue;
      const path = join(folder, entry.name);
      if (entry.isDirectory()) await readSite(path, site, `${prefix}${entry.name}/`);
      else if (entry.isFile()) site.set(prefix + entry.name, { bytes: await readFile(path), compressed: {} });
    }
  } catch (error) {
    if (systemCode(error) !== "ENOENT") throw readError(folder, error);
  }
  return site;
}

/** The built web app. The package holds each model once, outside the site's folder. */
export async function readWebApp(): Promise<Site> {
  const site = await readSite(packagePath("packages/web/dist/site"));
  return site.size === 0 ? site : readSite(packagePath("models"), site, "/models/");
}

/** Sets the headers for a path and gives its body, or undefined if the site has no such file. */
export async function serveFile(
  site: Site,
  wanted: string,
  { headers }: FastifyRequest,
  reply: FastifyReply,
): Promise<Buffer | undefined> {
  const path = wanted.endsWith("/") ? `${wanted}index.html` : wanted;
  const file = site.get(path);
  if (!file) return undefined;
  file.etag ??= `"${checksum(file.bytes).slice(0, 32)}"`;
  const type = lookup(path) ?? "application/octet-stream";
  reply.type(type.startsWith("text/") ? `${type}; charset=utf-8` : type).headers({
    etag: `W/${file.etag}`,
    vary: [reply.getHeader("vary") ?? [], "Accept-Encoding"].flat().join(", "),
    "cache-control": IMMUTABLE.test(path) ? "public, max-age=31536000, immutable" : "no-cache",
    // Cross-origin isolation, which gives the page shared memory and so threads.
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
    "cross-origin-resource-policy": "same-origin",
  });
  if (headers["if-none-match"]?.includes(file.etag)) {
    reply.code(304);
    return Buffer.alloc(0);
  }
  const encoding = negotiate(headers["accept-encoding"] ?? "", ENCODINGS);
  if (!encoding) return file.bytes;
  file.compressed[encoding] ??= COMPRESSORS[encoding](file.bytes);
  const compressed = await file.compressed[encoding];
  if (compressed.length >= file.bytes.length) return file.bytes;
  reply.header("content-encoding", encoding);
  return compressed;
}
