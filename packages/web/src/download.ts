import { messageOf, WebgopError } from "@webgop/core/errors";

export interface Download {
  bytes: Uint8Array<ArrayBuffer>;
  headers: Headers;
}

/** `onBytes` is told the size of each piece as it arrives. */
export async function download(url: string, onBytes?: (count: number) => void): Promise<Download> {
  try {
    const response = await fetch(url);
    if (!response.ok) {
      const code = response.status === 404 ? "file-not-found" : "unreadable-file";
      throw new WebgopError(code, `The server answered ${response.status} for ${url}. Check the address.`);
    }
    const pieces: Uint8Array<ArrayBuffer>[] = [];
    const reader = response.body?.getReader();
    for (let piece = await reader?.read(); piece?.value; piece = await reader?.read()) {
      pieces.push(piece.value);
      onBytes?.(piece.value.length);
    }
    return { bytes: new Uint8Array(await new Blob(pieces).arrayBuffer()), headers: response.headers };
  } catch (error) {
    if (error instanceof WebgopError) throw error;
    const shown = url.slice(0, 200);
    throw new WebgopError("unreadable-file", `${shown} cannot be fetched (${messageOf(error)}). Check the connection.`);
  }
}

/** Many hosts answer a missing file with their home page, and so does a hotel's network. */
export function refusePage(url: string, { headers }: Download): void {
  if (!headers.get("content-type")?.startsWith("text/html")) return;
  throw new WebgopError("file-not-found", `The server sent a web page in place of ${url}. Check the address.`);
}
