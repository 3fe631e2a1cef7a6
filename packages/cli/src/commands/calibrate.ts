import { basename, dirname, resolve } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { isKaldis } from "@webgop/core/features/config";
import { GMM_MISCUES } from "@webgop/core/formats/kaldi/import-model";
import { isSpeakerMethod } from "@webgop/core/gop/speaker-norm";
import { Random } from "@webgop/core/math/random";
import { loadPack } from "@webgop/core/text/languages";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { takeFrames } from "@webgop/core/train/corpus";
import { type CalibrationOptions, calibrateModel } from "@webgop/core/train/unrated/calibrate";
import type { Figures } from "@webgop/core/train/unrated/verdicts";
import type { Command } from "commander";
import { startProgress } from "../io/progress.ts";
import { print, tell, warn } from "../io/terminal.ts";
import { findModel, loadModel, saveModel } from "../models/store.ts";
import {
  addExamples,
  allowCommandsOption,
  backendOption,
  decimal,
  integer,
  lexiconOption,
  threadsOption,
} from "../options/common.ts";
import { claimOutput, type TrainingFlags, withBackend, withLexicons } from "../training/command.ts";
import { loadTrainingCorpus } from "../training/corpus.ts";
import { cacheOption, withStateStore } from "../training/state-store.ts";

interface Flags extends Omit<TrainingFlags, "out">, CalibrationOptions {
  out?: string;
  minutes: number;
  cache?: string;
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function tableOf(before: Figures, after: Figures): string {
  const row = (label: string, ...cells: string[]): string =>
    label.padEnd(34) + cells.map((cell) => cell.padStart(8)).join("");
  return [
    row("On held-out speakers", "before", "after"),
    row("words with a swapped phone caught", percent(before.caught), percent(after.caught)),
    row("correct words flagged", percent(before.falseAlarms), percent(after.falseAlarms)),
  ].join("\n");
}

async function run(source: string, inputs: string[], flags: Flags): Promise<void> {
  if (flags.method !== undefined && isSpeakerMethod(flags.method)) {
    throw new WebgopError(
      "usage",
      `${flags.method} needs all of a speaker's recordings, so it cannot give verdicts. Choose another --method.`,
    );
  }
  const [stored] = withStateStore([await withLexicons(await loadModel(source), flags.lexicon)], flags.cache);
  if (stored.scorer) {
    throw new WebgopError(
      "usage",
      `"${stored.name}" has a scorer that was fitted to raters, and needs no calibration. To fit it to your own ratings, use "webgop adapt".`,
    );
  }
  // Older imports, which are all GMMs, have no miscues.
  const start = isKaldis(stored.features) ? { ...stored, miscues: stored.miscues ?? GMM_MISCUES } : stored;
  const out = flags.out ?? `${basename(dirname(resolve(findModel(source))))}-calibrated`;
  const name = await claimOutput({ out, force: flags.force });
  const { mel } = start.features;
  const { allowCommands } = flags;
  const all = await loadTrainingCorpus(inputs, {
    mel,
    model: start,
    pronouncer: await loadPronouncer(start),
    allowCommands,
  });
  const corpus = takeFrames(
    new Random(flags.seed).shuffled(all),
    (60 * flags.minutes * mel.sampleRate) / mel.frameShift,
  );
  if (corpus.length < all.length) tell(`Using ${flags.minutes} minutes of it, chosen at random.`);

  const options = { ...flags, confusions: (await loadPack(start))?.confusions };
  const { model, trial } = await withBackend(flags, (backend) =>
    calibrateModel(backend, start, corpus, options, startProgress),
  );
  await saveModel({ ...model, name }, out);
  if (trial) await print(`${tableOf(trial.before, trial.after)}\n`);
  else warn("the corpus has one speaker, so nothing was checked on another. Expect more false alarms on other voices.");
  tell(`Wrote ${out}, whose verdicts follow the method "${model.calibration?.method}". Use it with --model ${out}`);
}

export function define(command: Command): void {
  command
    .argument("<model>", "a model with no scorer, such as an imported one")
    .argument("<corpus...>", "correct speech with its transcripts: anything that batch takes")
    .option("--out <dir>", "the new model's folder (default: NAME-calibrated, in the working directory)")
    .option("--force", "replace a model that is already there")
    .option("--false-alarms <x>", "the share of correct words that may be flagged", decimal(0.001, 0.25), 0.05)
    .option("--method <name>", "the GOP method behind scores and verdicts (default: the one that catches most)")
    .option("--minutes <x>", "the most speech to use", decimal(1, 600), 30)
    .addOption(cacheOption())
    .addOption(lexiconOption())
    .addOption(allowCommandsOption())
    .addOption(backendOption())
    .addOption(threadsOption())
    .option("--seed <n>", "seeds every random choice", integer(0, 2 ** 31), 1)
    .action(run);
  addExamples(command, "webgop calibrate french natives.csv --false-alarms 0.03 --out french-calibrated");
}
