import { createHash, randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type EncoderSpec, type StateStore, stateSize } from "@webgop/core/acoustic/whisper/encoder";
import { fromHalves, toHalves } from "@webgop/core/math/half";
import type { Matrix } from "@webgop/core/math/matrix";
import type { Model } from "@webgop/core/model/model";
import { Option } from "commander";
import { moveFile, writeError } from "../io/files.ts";

/** It is part of every file's name, so another version's files are simply not found. */
const VERSION = 1;

export function cacheOption(): Option {
  return new Option("--cache <dir>", "keep an encoder's output here for later runs (default: a temporary folder)");
}

function temporaryFolder(): string {
  const dir = join(tmpdir(), `webgop-states-${randomUUID()}`);
  process.once("exit", () => rmSync(dir, { recursive: true, force: true }));
  // These end a process without its exit handlers, which would leave gigabytes behind.
  process.once("SIGINT", () => process.exit(130));
  process.once("SIGTERM", () => process.exit(143));
  return dir;
}

/** A file of f16 states for each stretch of features, named by their hash. One of the wrong size counts as missing. */
export function openStateStore(encoder: EncoderSpec & { coarse?: boolean }, dir = temporaryFolder()): StateStore {
  const cols = stateSize(encoder);
  const pathOf = ({ data }: Matrix): string => {
    const hash = createHash("sha256").update(JSON.stringify([VERSION, encoder.sha256, encoder.layers]));
    if (encoder.coarse) hash.update("int8");
    return join(dir, `${hash.update(data).digest("hex")}.f16`);
  };
  return {
    async get(features) {
      const halves = new Uint16Array(Math.ceil(features.rows / 2) * cols);
      try {
        const bytes = readFileSync(pathOf(features));
        if (bytes.length !== halves.byteLength) return undefined;
        new Uint8Array(halves.buffer).set(bytes);
      } catch {
        return undefined;
      }
      return { rows: halves.length / cols, cols, data: fromHalves(halves) };
    },
    async set(features, states) {
      const [path, halves] = [pathOf(features), toHalves(states.data)];
      try {
        mkdirSync(dir, { recursive: true });
        writeFileSync(`${path}.${process.pid}`, halves);
        await moveFile(`${path}.${process.pid}`, path);
      } catch (error) {
        throw writeError(dir, error);
      }
      return { ...states, data: fromHalves(halves) };
    },
  };
}

/** Gives a model and its folds, which listen through one encoder, one store. */
export function withStateStore(models: Model[], dir?: string): Model[] {
  const { encoder } = models[0];
  if (!encoder) return models;
  const shared = { ...encoder, store: openStateStore(encoder, dir) };
  return models.map((model) => ({ ...model, encoder: shared }));
}
