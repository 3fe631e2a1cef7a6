import { constants, statSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";
import type { PayloadStore } from "@webgop/core/hub/download";
import type { WantedEncoder } from "@webgop/core/hub/payload";
import { MEBIBYTE, moveFile, removeFile, systemCode, writeError } from "../io/files.ts";
import { headerOf, sourceOf } from "./encoder-file.ts";

const WRITE_BYTES = MEBIBYTE / 4;
const UNKNOWN_CHECKSUM = "0".repeat(64);

export const partOf = (path: string): string => `${path}.part`;

/** How much of the payload an unfinished download of `path` has. */
export function partLength(path: string, spec: WantedEncoder): number {
  try {
    return Math.max(0, statSync(partOf(path)).size - headerOf(spec, UNKNOWN_CHECKSUM).length);
  } catch {
    return 0;
  }
}

/**
 * A download under way: the finished file's first bytes, under another name. It is written at offsets and never cut,
 * so should two processes get past the lock, they write the same bytes to the same places.
 */
export class PartFile implements PayloadStore {
  private readonly header: Uint8Array;
  private file?: FileHandle;
  private length = 0;

  constructor(
    private readonly path: string,
    private readonly spec: WantedEncoder,
  ) {
    this.header = headerOf(spec, spec.sha256 ?? UNKNOWN_CHECKSUM);
  }

  async restore(payload: Uint8Array): Promise<number> {
    const length = Math.min(payload.length, partLength(this.path, this.spec));
    try {
      this.file = await open(partOf(this.path), "r+");
      const source = sourceOf(this.file, this.path);
      const header = new Uint8Array(this.header.length);
      await source.fill(header, 0);
      if (Buffer.compare(header, this.header) === 0) {
        await source.fill(payload.subarray(0, length), header.length);
        this.length = length;
        return length;
      }
    } catch {
      // There is none, or it is of no use.
    }
    await this.discard();
    return 0;
  }

  async keep(payload: Uint8Array, length: number): Promise<void> {
    if (length - this.length < WRITE_BYTES && length < payload.length) return;
    if (!this.file) await this.write(this.header, 0);
    await this.write(payload.subarray(this.length, length), this.header.length + this.length);
    this.length = length;
  }

  async discard(): Promise<void> {
    await this.close();
    this.length = 0;
    await this.writing(() => removeFile(partOf(this.path)));
  }

  /** Gives it its real name, all at once. */
  async place(sha256: string): Promise<void> {
    await this.write(headerOf(this.spec, sha256), 0);
    await this.writing(async () => {
      await this.file?.sync();
      await this.close();
      await moveFile(partOf(this.path), this.path).catch((error: unknown) => {
        // Another process has placed it, or removed it.
        if (systemCode(error) !== "ENOENT") throw error;
      });
    });
  }

  async close(): Promise<void> {
    await this.file?.close().catch(() => {});
    this.file = undefined;
  }

  private write(bytes: Uint8Array, position: number): Promise<void> {
    return this.writing(async () => {
      this.file ??= await open(partOf(this.path), constants.O_RDWR | constants.O_CREAT);
      for (let done = 0; done < bytes.length; ) {
        done += (await this.file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
      }
    });
  }

  private writing(work: () => Promise<void>): Promise<void> {
    return work().catch((error: unknown) => {
      throw writeError(this.path, error);
    });
  }
}
