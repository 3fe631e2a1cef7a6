import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import type { Backend } from "@webgop/core/compute/backend";
import { WebgopError } from "@webgop/core/errors";
import { MODEL_FILE } from "@webgop/core/formats/model-file";
import type { Model } from "@webgop/core/model/model";
import type { TrainingUtterance } from "@webgop/core/train/corpus";
import { openBackend } from "@webgop/kernels/node";
import type { Command } from "commander";
import { readLabels } from "../evaluate/labels.ts";
import { claimFile } from "../io/claim.ts";
import { warn } from "../io/terminal.ts";
import {
  allowCommandsOption,
  backendOption,
  type EngineFlags,
  integer,
  lexiconOption,
  readLexicons,
  textPhoneOption,
  threadsOption,
} from "../options/common.ts";
import { loadTrainingCorpus, type TrainingSource } from "./corpus.ts";

/** What the trainers of acoustic models and of the scorer have in common. */
export interface TrainingFlags extends Omit<EngineFlags, "model"> {
  out: string;
  force?: boolean;
  labels?: string;
  textPhone?: string;
  native?: string[];
  allowCommands?: boolean;
  seed: number;
}

export function addTrainingOptions(command: Command): Command {
  return command
    .argument("<corpus...>", "anything that batch takes")
    .requiredOption("--out <dir>", "the new model's folder, whose name becomes the model's")
    .option("--force", "replace a model that is already there")
    .option("--labels <file>", "raters' scores for the corpus")
    .addOption(textPhoneOption())
    .option("--native <corpus...>", "more speech, said correctly, with no labels")
    .addOption(lexiconOption())
    .addOption(allowCommandsOption())
    .addOption(backendOption())
    .addOption(threadsOption())
    .option("--seed <n>", "seeds every random choice", integer(0, 2 ** 31), 1);
}

/** Fails now, and not after the training, if the model could not be written. Gives the model's name. */
export async function claimOutput({ out, force }: Pick<TrainingFlags, "out" | "force">): Promise<string> {
  if (out === "") throw new WebgopError("usage", "--out is empty. Name a folder.");
  await claimFile("--out", join(out, MODEL_FILE), out);
  if (!force && existsSync(join(out, MODEL_FILE))) {
    throw new WebgopError("usage", `${out} already holds a model. Choose another --out, or pass --force.`);
  }
  return basename(resolve(out));
}

/** A model keeps the lexicons that it was trained with. */
export async function withLexicons<T extends Pick<Model, "lexicon">>(model: T, paths?: string[]): Promise<T> {
  const texts = [model.lexicon ?? [], (await readLexicons(paths)).map(({ text }) => text)].flat();
  return texts.length > 0 ? { ...model, lexicon: texts.join("\n") } : model;
}

export async function loadCorpora(
  inputs: string[],
  flags: TrainingFlags,
  source: Omit<TrainingSource, "labels" | "textPhone" | "allowCommands">,
): Promise<{ main: TrainingUtterance[]; native: TrainingUtterance[] }> {
  const { textPhone, allowCommands } = flags;
  const labels = flags.labels === undefined ? undefined : await readLabels(flags.labels);
  const main = await loadTrainingCorpus(inputs, { ...source, labels, textPhone, allowCommands });
  return { main, native: await loadTrainingCorpus(flags.native ?? [], { ...source, allowCommands }) };
}

export async function withBackend<T>(
  { backend: choice, threads }: Pick<TrainingFlags, "backend" | "threads">,
  work: (backend: Backend) => Promise<T>,
): Promise<T> {
  const backend = await openBackend({ backend: choice, threads, warn });
  try {
    return await work(backend);
  } finally {
    await backend.dispose();
  }
}
