// The web app asks its own host for an encoder before it asks the Hub, so it works on a network that has no way out.
import type { Model } from "@webgop/core/model/model";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { EncoderAccess } from "../hub/cache.ts";
import { encodeEncoderFile } from "../hub/encoder-file.ts";
import { findEncoder } from "../hub/obtain.ts";
import { builtInModels, readModel } from "../models/store.ts";

/** Gives a built-in model's encoder as a file, read and checked when first asked for. No request starts a download. */
export function localEncoders(access: EncoderAccess): (name: string) => Promise<Buffer | undefined> {
  const names = builtInModels();
  const specs = new Map<string, Model["encoder"]>();
  const files = new Map<string, Promise<Buffer | undefined>>();

  async function read(name: string): Promise<Buffer | undefined> {
    if (!specs.has(name)) specs.set(name, (await readModel(name)).encoder);
    const spec = specs.get(name);
    if (!spec) return undefined;
    const found = await findEncoder(spec, access);
    if ("path" in found) return encodeEncoderFile(spec, found);
    // It may yet be downloaded, and looking is cheap. Finding a damaged one again is not.
    if (!found.fault) files.delete(name);
  }

  return async (name) => {
    if (names.includes(name) && !files.has(name))
      files.set(
        name,
        read(name).catch(() => undefined),
      );
    return files.get(name);
  };
}

/** Sets the headers, and gives the part of `file` that a simple Range names. Any other request gets it all. */
export function serveRange(file: Buffer, { headers }: FastifyRequest, reply: FastifyReply): Buffer {
  reply.type("application/octet-stream").header("accept-ranges", "bytes");
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(headers.range ?? "") ?? [];
  if (first === undefined) return file;
  const part = file.subarray(Number(first), last ? Number(last) + 1 : undefined);
  const range = part.length > 0 ? `${Number(first)}-${Number(first) + part.length - 1}` : "*";
  reply.code(part.length > 0 ? 206 : 416).header("content-range", `bytes ${range}/${file.length}`);
  return part;
}
