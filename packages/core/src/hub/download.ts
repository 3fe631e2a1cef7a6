import { ENCODER_FILE, encoderBytes } from "../acoustic/whisper/encoder.ts";
import { checkEncoder, fillPayload, type WantedEncoder, wrongChecksum } from "./payload.ts";
import { type Connection, RemoteFile } from "./remote-file.ts";
import { readHeader } from "./safetensors.ts";

export const HUB = "https://huggingface.co";

export function hubUrl({ repository, revision }: WantedEncoder, endpoint = HUB): string {
  return `${endpoint.replace(/\/+$/, "")}/${repository}/resolve/${revision}/${ENCODER_FILE}`;
}

/** Where a host keeps the start of a payload, so that an interruption loses nothing. */
export interface PayloadStore {
  /** Puts what it has at the start of `payload`, and gives its length. */
  restore(payload: Uint8Array): Promise<number>;
  /** The first `length` bytes of `payload` have arrived. */
  keep(payload: Uint8Array, length: number): Promise<void>;
  discard(): Promise<void>;
}

export interface DownloadHost extends Connection {
  store: PayloadStore;
  /** In hex. */
  sha256(payload: Uint8Array<ArrayBuffer>): string | Promise<string>;
  /** First called when the server has answered, with what an earlier download left. */
  onProgress?(loaded: number, total: number): void;
}

export interface Payload {
  bytes: Uint8Array<ArrayBuffer>;
  sha256: string;
}

/** Fetches the part of a payload that the store lacks, which may be none, and checks the whole. */
export async function downloadPayload(spec: WantedEncoder, url: string, host: DownloadHost): Promise<Payload> {
  checkEncoder(spec);
  const { store } = host;
  const bytes = new Uint8Array(encoderBytes(spec));
  const file = new RemoteFile(url, host);

  async function fetchFrom(from: number): Promise<void> {
    const header = await readHeader(file);
    let loaded = from;
    host.onProgress?.(loaded, bytes.length);
    await fillPayload(bytes, spec, file, header, {
      from,
      async onPiece({ length }) {
        loaded += length;
        await store.keep(bytes, loaded);
        host.onProgress?.(loaded, bytes.length);
      },
    });
  }

  // With no checksum, nothing would show that an old start is damaged.
  if (spec.sha256 === undefined) await store.discard();
  for (let from = await store.restore(bytes); ; from = 0) {
    if (from < bytes.length) await fetchFrom(from).finally(() => file.close());
    const sha256 = await host.sha256(bytes);
    if (sha256 === (spec.sha256 ?? sha256)) return { bytes, sha256 };
    await store.discard();
    if (from === 0) throw wrongChecksum(url);
  }
}
