import { existsSync } from "node:fs";
import { join } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { MODEL_FILE } from "@webgop/core/formats/model-file";
import { adaptModel, holdOut } from "@webgop/core/train/adapt/adapt";
import { FEWEST_FOR_VERDICTS, levelsOf, verdictLevel } from "@webgop/core/train/adapt/levels";
import type { Command } from "commander";
import { startProgress } from "../io/progress.ts";
import { tell, warn } from "../io/terminal.ts";
import { loadModel, saveModel } from "../models/store.ts";
import { addExamples, decimal } from "../options/common.ts";
import { claimOutput, withBackend } from "../training/command.ts";
import {
  addRatedOptions,
  compareModels,
  demandTwoSpeakers,
  loadRated,
  printComparison,
  type RatedFlags,
  refuseInPlace,
  sizeOf,
} from "../training/rated.ts";
import { withStateStore } from "../training/state-store.ts";

interface Flags extends RatedFlags {
  holdOut: number;
}

/** Checks that the folder can be made, and leaves none behind. Gives the model's name. */
async function checkOutput(flags: Flags): Promise<string> {
  const { out } = flags;
  refuseInPlace(flags);
  if (existsSync(join(out, MODEL_FILE))) {
    throw new WebgopError("usage", `${out} already holds a model, and adapt never replaces one. Choose another --out.`);
  }
  return claimOutput({ out });
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const [start] = withStateStore([await loadModel(flags.model, flags)]);
  const name = await checkOutput(flags);
  const rated = await loadRated(inputs, flags, start);
  demandTwoSpeakers(rated.corpus);
  const [fitting, heldOut] = holdOut(rated.corpus, flags.holdOut, (utterance) => utterance);
  if (!verdictLevel(levelsOf(fitting))) {
    warn(
      `the thresholds for verdicts stay as they are: fitting them takes ${FEWEST_FOR_VERDICTS} phones or words rated as wrong.`,
    );
  }

  await withBackend(flags, async (backend) => {
    const bench = { backend, report: startProgress, seed: flags.seed, pronouncer: rated.pronouncer };
    const { model, fitted } = await adaptModel(bench, start, fitting);
    const comparison = await compareModels(backend, [start, model], rated, heldOut);
    await printComparison(`Fitted ${fitted}, on ${sizeOf(fitting)}.`, comparison, heldOut);
    const { fault } = comparison;
    if (fault && !flags.force) {
      throw new WebgopError(
        "training-failed",
        `Nothing was written, because ${fault}. Keep using "${start.name}", label more speakers, or pass --force.`,
      );
    }
    if (fault) warn(`${fault}.`);
    await saveModel({ ...model, name }, flags.out);
  });
  tell(`Wrote ${flags.out}. Use it with --model ${flags.out}.`);
}

export function define(command: Command): void {
  addRatedOptions(command)
    .option("--hold-out <x>", "the share of the speakers on whom the result is checked", decimal(0.01, 0.9), 0.25)
    .option("--force", "write the model even if it does worse than before")
    .action(run);
  addExamples(command, "webgop adapt recordings.csv --labels teachers.csv --out our-school");
}
