import { randomUUID } from "node:crypto";
import {
  closeSync,
  constants,
  fdatasyncSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readSync,
  rmSync,
  writeSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { type Outcome, SCHEMA } from "@webgop/core/result/result";
import { readError, writeError } from "../io/files.ts";
import { START_AGAIN } from "./run-record.ts";

const NEWLINE = 0x0a;
const BLOCK_BYTES = 1 << 20;
const LINE_START = `{"schema":${SCHEMA},`;

function parse(line: string): Outcome | undefined {
  try {
    const value = JSON.parse(line);
    const isOutcome = Array.isArray(value.words) || typeof value.error.code === "string";
    return isOutcome && value.schema === SCHEMA ? value : undefined;
  } catch {
    return undefined;
  }
}

/** A batch's outcomes so far, one a line. */
export class Journal {
  private readonly fd: number;
  /** The end of the last whole line that was read or written. */
  private length = 0;
  private open = true;

  constructor(
    readonly path: string,
    mode?: number,
  ) {
    this.fd = this.writing(() => {
      mkdirSync(dirname(path), { recursive: true });
      return openSync(path, constants.O_RDWR | constants.O_CREAT, mode);
    });
  }

  /** One with no name on the disk, which no way of exiting can leave behind. */
  static temporary(): Journal {
    // It has no folder of its own: Windows lets an open file be removed, but not the folder that holds it.
    const journal = new Journal(join(tmpdir(), `webgop-${randomUUID()}.jsonl`), 0o600);
    rmSync(journal.path);
    return journal;
  }

  /** Every whole line. It stops at a half-written last line, or at the zeros that a power cut can leave. */
  *read(): Generator<Outcome> {
    this.length = 0;
    let rest = Buffer.alloc(0);
    for (let number = 1; ; number++) {
      while (!rest.includes(NEWLINE) && !rest.includes(0)) {
        const block = this.readBlock(this.length + rest.length);
        if (block.length === 0) break;
        rest = Buffer.concat([rest, block]);
      }
      const end = rest.indexOf(NEWLINE);
      const line = rest.toString("utf8", 0, end < 0 ? rest.length : end);
      const torn = end < 0 || line.includes("\0");
      // A file of some other kind must not be mistaken for a torn first line, and cut away.
      const start = line.slice(0, LINE_START.length).split("\0")[0];
      if (torn && (number > 1 || (LINE_START.startsWith(start) && (start !== "" || !/[^\0]/.test(line))))) return;
      const outcome = torn ? undefined : parse(line);
      if (!outcome) {
        throw new WebgopError(
          "bad-results",
          `${this.path}, line ${number}, is not a result, so it cannot be resumed. ${START_AGAIN}`,
        );
      }
      this.length += end + 1;
      rest = rest.subarray(end + 1);
      yield outcome;
    }
  }

  /** Drops whatever follows the lines that were read: everything, if none were. */
  cut(): void {
    this.writing(() => ftruncateSync(this.fd, this.length));
  }

  add(outcome: Outcome): void {
    const line = Buffer.from(`${JSON.stringify(outcome)}\n`);
    try {
      for (let at = 0; at < line.length; ) at += writeSync(this.fd, line, at, line.length - at, this.length + at);
    } catch (error) {
      this.cut();
      throw writeError(this.path, error);
    }
    this.length += line.length;
  }

  /** Some file systems report a full disk only now. */
  flush(): void {
    this.writing(() => fdatasyncSync(this.fd));
  }

  close(): void {
    if (this.open) closeSync(this.fd);
    this.open = false;
  }

  private readBlock(position: number): Buffer {
    const block = Buffer.allocUnsafe(BLOCK_BYTES);
    try {
      return block.subarray(0, readSync(this.fd, block, 0, block.length, position));
    } catch (error) {
      throw readError(this.path, error);
    }
  }

  private writing<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw writeError(this.path, error);
    }
  }
}
