import type { IncomingMessage } from "node:http";
import { Busboy, type BusboyInstance } from "@fastify/busboy";
import { WebgopError } from "@webgop/core/errors";
import { CLIENT_GONE, Refusal } from "./refusal.ts";

/** Room for all the texts of a choice. */
const MAX_PARTS = 128;

export interface Part {
  name: string;
  /** As the client has it. It names the result, and is never opened. */
  filename?: string;
  bytes: Uint8Array;
}

function malformed(): Refusal {
  return new Refusal(400, "The multipart body is malformed or cut short. Let your HTTP library build the form.");
}

function parserFor(contentType = ""): BusboyInstance {
  if (!/^multipart\/form-data\s*(;|$)/i.test(contentType)) {
    throw new Refusal(415, 'Send multipart/form-data, with the fields "audio" and "text".');
  }
  try {
    // Every part comes as bytes, so that text may be a field or a file, in any encoding.
    return new Busboy({
      headers: { "content-type": contentType },
      isPartAFile: () => true,
      limits: { parts: MAX_PARTS },
    });
  } catch {
    throw new Refusal(400, "Content-Type names no boundary. Let your HTTP library set that header.");
  }
}

/** In a buffer of its own: a thread is sent a view's whole buffer, and Node's small buffers share one. */
function join(chunks: Buffer[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks.splice(0)) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** A multipart body's parts, in memory. `receive` sees the size of each chunk, and may throw to refuse the rest. */
export function readForm(
  request: IncomingMessage,
  receive: (bytes: number) => void,
  gone: AbortSignal,
): Promise<Part[]> {
  return new Promise((resolve, reject) => {
    gone.throwIfAborted();
    const parser = parserFor(request.headers["content-type"]);
    const parts: { name: string; filename?: string; chunks: Buffer[] }[] = [];

    function settle(error?: unknown): void {
      request.off("data", onData).off("end", onEnd);
      gone.removeEventListener("abort", onGone);
      if (error) reject(error);
      else resolve(parts.map(({ chunks, ...part }) => ({ ...part, bytes: join(chunks) })));
      for (const { chunks } of parts) chunks.length = 0;
    }
    function onData(chunk: Buffer): void {
      try {
        receive(chunk.length);
        parser.write(chunk);
      } catch (error) {
        settle(error);
      }
    }
    const onEnd = (): void => void parser.end();
    const onGone = (): void => settle(gone.reason);

    parser.on("file", (name = "", stream, filename) => {
      const chunks: Buffer[] = [];
      parts.push({ name, filename, chunks });
      stream.on("data", (chunk: Buffer) => chunks.push(chunk)).on("error", () => settle(malformed()));
    });
    parser.on("partsLimit", () => settle(new Refusal(400, `The form has more than ${MAX_PARTS} fields.`)));
    parser.on("error", () => settle(malformed())).on("finish", () => settle());
    request.on("data", onData).on("end", onEnd);
    gone.addEventListener("abort", onGone);
  });
}

/** A plain body, on the same terms. */
export async function readBody(
  request: IncomingMessage,
  receive: (bytes: number) => void,
  gone: AbortSignal,
): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  try {
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      receive(chunk.length);
      chunks.push(chunk);
    }
  } catch (error) {
    if (error instanceof WebgopError) throw error;
    throw gone.reason ?? new Refusal(CLIENT_GONE, "The request was cut short.");
  }
  return join(chunks);
}
