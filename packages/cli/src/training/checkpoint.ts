import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { type ContainerKind, decodeContainer, encodeContainer } from "@webgop/core/formats/container";
import { readInput, removeFile, writeAtomic } from "../io/files.ts";

export const CHECKPOINT_FILE = "checkpoint.webgop";

const KIND: ContainerKind = {
  magic: "WEBGOPCK",
  version: 1,
  noun: "training checkpoint",
  cure: "Delete it to start that stage again.",
};

/** A stage's state, kept in its output folder. `run` is all that decides the result; another run cannot resume it. */
export class CheckpointFile<State> {
  private readonly path: string;
  private readonly run: string;

  constructor(
    dir: string,
    run: object,
    private readonly resume: boolean,
  ) {
    this.path = join(dir, CHECKPOINT_FILE);
    this.run = createHash("sha256").update(encodeContainer(KIND, run)).digest("hex");
  }

  async load(): Promise<State | undefined> {
    if (!this.resume || !existsSync(this.path)) return undefined;
    const saved = decodeContainer(KIND, await readInput(this.path), this.path) as { run: string; state: State };
    if (saved.run === this.run) return saved.state;
    throw new WebgopError(
      "usage",
      `${this.path} is from a run with other data or options. Repeat that command, or pass --force and not --resume.`,
    );
  }

  save(state: State): Promise<void> {
    return writeAtomic(this.path, encodeContainer(KIND, { run: this.run, state }));
  }

  remove(): Promise<void> {
    return removeFile(this.path);
  }
}
