import { WebgopError } from "@webgop/core/errors";
import { resolveMethods } from "@webgop/core/gop/methods";
import { isSpeakerMethod } from "@webgop/core/gop/speaker-norm";
import type { Model } from "@webgop/core/model/model";
import { listenToRated, recalibrate } from "@webgop/core/train/adapt/recalibrate";
import { type DetectionFigures, detectionAt } from "@webgop/core/train/max-f1/criterion";
import { crossValidate } from "@webgop/core/train/max-f1/cross-validation";
import {
  FEWEST_MISTAKES,
  SEARCHES,
  type Search,
  searchThresholds,
  thetaFor,
} from "@webgop/core/train/max-f1/thresholds";
import { trialsOf } from "@webgop/core/train/max-f1/trials";
import { type Command, Option } from "commander";
import { startProgress } from "../io/progress.ts";
import { counted, tell } from "../io/terminal.ts";
import { loadModel, saveModel } from "../models/store.ts";
import { addExamples, decimal, integer } from "../options/common.ts";
import { claimOutput, withBackend } from "../training/command.ts";
import {
  addRatedOptions,
  demandPhoneMistakes,
  loadRated,
  printTable,
  type RatedFlags,
  refuseInPlace,
  sizeOf,
  warnOfDroppedScorer,
} from "../training/rated.ts";

interface Flags extends RatedFlags {
  method?: string;
  search: Search;
  theta?: number;
  fewestMistakes: number;
}

function methodFor(model: Model, asked: string | undefined): string {
  const method = asked ?? model.calibration?.method ?? "kaldi";
  if (isSpeakerMethod(method)) {
    throw new WebgopError(
      "usage",
      `"${method}" depends on a speaker's other recordings, which a verdict must not. Choose another --method, such as witt-segment.`,
    );
  }
  return resolveMethods([method], model)[0];
}

function row(name: string, { f1, precision, recall, errorRate }: DetectionFigures): string[] {
  return [name, ...[f1, precision, recall].map((value) => value.toFixed(3)), `${(100 * errorRate).toFixed(2)}%`];
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const start = await loadModel(flags.model, flags);
  const method = methodFor(start, flags.method);
  refuseInPlace(flags);
  const name = await claimOutput(flags);
  const { corpus } = await loadRated(inputs, flags, { ...start, scorer: undefined });
  demandPhoneMistakes(corpus);
  warnOfDroppedScorer(start, method);

  await withBackend(flags, async (backend) => {
    const bench = { backend, report: startProgress, seed: flags.seed };
    const observed = await listenToRated(bench, start, corpus, [method]);
    const phones = start.phones.length;
    const trials = trialsOf(observed, method);
    const options = { ...flags, theta: flags.theta ?? thetaFor(method, trials) };
    const { values, shared, own } = searchThresholds(trials, phones, options);
    await saveModel({ ...(await recalibrate(bench, start, method, observed, values)), name }, flags.out);

    const validated = crossValidate(observed, method, phones, options);
    await printTable(
      `Fitted "${method}" on ${sizeOf(corpus)}: ${counted(own.length, "phone")} with a threshold of their own, and the rest at ${shared.toPrecision(3)}.`,
      "Mispronounced phones",
      ["thresholds", "F1", "precision", "recall", "error rate"],
      [
        row("one for all phones", detectionAt(trials, new Array(phones).fill(shared))),
        row("by phone", detectionAt(trials, values)),
        ...(validated ? [row("by phone, on speakers left out in turn", validated)] : []),
      ],
    );
  });
  tell(`Wrote ${flags.out}. Use it with --model ${flags.out}.`);
}

export function define(command: Command): void {
  addRatedOptions(command, "gmm")
    .option("--method <name>", "the GOP method that gives the verdicts (default: the model's own, or kaldi)")
    .addOption(new Option("--search <f1>", "maximise the true or the smooth F1").choices(SEARCHES).default("true"))
    .option("--theta <x>", "the smooth F1's slope (default: by the method's scale)", decimal(1e-6, 1e6))
    .option("--fewest-mistakes <n>", "a phone with fewer takes the shared threshold", integer(1), FEWEST_MISTAKES)
    .option("--force", "replace a model that is already there")
    .action(run);
  addExamples(
    command,
    "webgop train thresholds speechocean762/train --labels scores.json --model gmm --out my-thresholds",
  );
}
