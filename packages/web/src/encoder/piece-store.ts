import { type EncoderSpec, encoderBytes } from "@webgop/core/acoustic/whisper/encoder";
import type { PayloadStore } from "@webgop/core/hub/download";

/** The number is the format's version, which fixes the keys and `PIECE_BYTES`. */
const CACHE = "webgop-encoder-1";
const PIECE_BYTES = 2 * 2 ** 20;
/** A cache's keys must be web addresses. These are never fetched. */
const KEYS = "https://webgop.invalid/";

/**
 * An encoder's payload in the browser's Cache Storage, in pieces, because an entry cannot be added to. It never
 * throws: without storage, or with a full one, an encoder is still good for this visit.
 */
export class PieceStore implements PayloadStore {
  private readonly total: number;
  private pieces = 0;
  private refused = false;

  /** Stores of different scopes share nothing. */
  constructor(
    private readonly spec: EncoderSpec,
    private readonly scope = "",
  ) {
    this.total = encoderBytes(spec);
  }

  /** How many bytes it has, without reading them. */
  async length(): Promise<number> {
    const keys = new Set(await this.use(async (cache) => (await cache.keys()).map(({ url }) => url)));
    let pieces = 0;
    while (keys.has(this.key(pieces))) pieces++;
    return this.startOf(pieces);
  }

  async restore(payload: Uint8Array): Promise<number> {
    this.pieces = 0;
    this.refused = false;
    await this.use(async (cache) => {
      for (; this.startOf(this.pieces) < this.total; this.pieces++) {
        const bytes = await (await cache.match(this.key(this.pieces)))?.arrayBuffer();
        const start = this.startOf(this.pieces);
        if (bytes?.byteLength !== this.startOf(this.pieces + 1) - start) return;
        payload.set(new Uint8Array(bytes), start);
      }
    });
    return this.startOf(this.pieces);
  }

  async keep(payload: Uint8Array, length: number): Promise<void> {
    while (!this.refused && this.startOf(this.pieces) < this.total && this.startOf(this.pieces + 1) <= length) {
      const piece = new Response(payload.slice(this.startOf(this.pieces), this.startOf(this.pieces + 1)));
      this.refused = !(await this.use((cache) => cache.put(this.key(this.pieces), piece).then(() => true)));
      this.pieces++;
    }
  }

  async discard(): Promise<void> {
    this.pieces = 0;
    await this.drop(true);
  }

  /** Deletes every other encoder of this scope. */
  discardOthers(): Promise<void> {
    return this.drop(false);
  }

  private async drop(own: boolean): Promise<void> {
    await this.use(async (cache) => {
      const keys = (await cache.keys()).filter(({ url }) => url.startsWith(KEYS + this.spec.sha256) === own);
      await Promise.all(keys.map((key) => cache.delete(key)));
    });
  }

  private key(piece: number): string {
    return `${KEYS}${this.spec.sha256}/${piece}`;
  }

  private startOf(piece: number): number {
    return Math.min(this.total, piece * PIECE_BYTES);
  }

  private async use<T>(work: (cache: Cache) => Promise<T>): Promise<T | undefined> {
    try {
      return await work(await caches.open(`${CACHE} ${this.scope}`.trim()));
    } catch {
      return undefined;
    }
  }
}
