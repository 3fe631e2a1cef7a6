import { existsSync } from "node:fs";
import { join } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import type { Model } from "@webgop/core/model/model";
import { linePlot } from "@webgop/core/plot/plots";
import { holdOut } from "@webgop/core/train/adapt/adapt";
import { DETECTOR_METHOD, withDetector } from "@webgop/core/train/adapt/detector";
import { levelsOf } from "@webgop/core/train/adapt/levels";
import { listen, listenToRated, type Workbench } from "@webgop/core/train/adapt/recalibrate";
import { tuneScorer } from "@webgop/core/train/adapt/tune-scorer";
import type { TrainingUtterance } from "@webgop/core/train/corpus";
import { UPDATES } from "@webgop/core/train/max-f1/baum-welch";
import type { PhoneMixtures } from "@webgop/core/train/max-f1/passes";
import { SCORER_TUNING } from "@webgop/core/train/max-f1/scorer-loss";
import { segmentsOf } from "@webgop/core/train/max-f1/segments";
import { SEARCHES } from "@webgop/core/train/max-f1/thresholds";
import {
  detectorMixtures,
  type Figures,
  figuresOf,
  hear,
  type Iteration,
  MAX_F1_DEFAULTS,
  type MaxF1Options,
  type MaxF1State,
  trainDetector,
} from "@webgop/core/train/max-f1/trainer";
import { type Command, Option } from "commander";
import { claimFile } from "../io/claim.ts";
import { writeAtomic } from "../io/files.ts";
import { startProgress } from "../io/progress.ts";
import { print, tell, warn } from "../io/terminal.ts";
import { loadModel, saveModel } from "../models/store.ts";
import { addExamples, decimal, integer } from "../options/common.ts";
import { CheckpointFile } from "../training/checkpoint.ts";
import { claimOutput, withBackend } from "../training/command.ts";
import {
  addRatedOptions,
  compareModels,
  demandPhoneMistakes,
  demandTwoSpeakers,
  loadRated,
  printComparison,
  printTable,
  type RatedFlags,
  refuseInPlace,
  sizeOf,
  warnOfDroppedScorer,
} from "../training/rated.ts";
import { withStateStore } from "../training/state-store.ts";

interface Flags extends RatedFlags, MaxF1Options {
  holdOut: number;
  resume?: boolean;
  test?: string;
  plot?: string;
}

type Split = [training: TrainingUtterance[], heldOut: TrainingUtterance[]];

const GMM_OPTIONS = [
  "iterations",
  "patience",
  "search",
  "theta",
  "fewestMistakes",
  "update",
  "wordShare",
  "resume",
  "test",
  "plot",
];

function iterationLine({ training, heldOut }: Iteration, iteration: number): string {
  const held = heldOut ? `, held-out F1 ${heldOut.f1.toFixed(3)}` : "";
  return `Iteration ${iteration}: smooth F1 ${training.objective.toFixed(3)}, F1 ${training.f1.toFixed(3)}${held}\n`;
}

function row(name: string, figures: Figures | undefined): string[][] {
  if (!figures) return [];
  const { objective, f1, precision, recall, errorRate, mbr } = figures;
  const shares = [objective, f1, precision, recall].map((value) => value.toFixed(3));
  return [[name, ...shares, `${(100 * errorRate).toFixed(2)}%`, mbr.toFixed(3)]];
}

function plotOf(history: Iteration[]): string {
  const points = (value: (each: Iteration) => number | undefined): [number, number][] =>
    history.flatMap((each, i): [number, number][] => (value(each) === undefined ? [] : [[i, Number(value(each))]]));
  const traces = [
    { name: "F1, training", points: points(({ training }) => training.f1) },
    { name: "F1, held out", points: points(({ heldOut }) => heldOut?.f1) },
    { name: "smooth F1, training", points: points(({ training }) => training.objective), dashed: true },
  ];
  const chart = { title: "Maximum-F1 training", x: { label: "iteration" }, y: { label: "F1" } };
  return linePlot(
    chart,
    traces.filter((trace) => trace.points.length > 0),
  ).text;
}

async function trainGmm(
  bench: Workbench,
  start: Model,
  mixtures: PhoneMixtures,
  split: Split,
  flags: Flags,
): Promise<void> {
  const { iterations, patience, search, theta, fewestMistakes, update, wordShare } = flags;
  const options = { iterations, patience, search, theta, fewestMistakes, update, wordShare };
  const data = split.map((part) => part.map(({ id, energies, words, label }) => [id, energies.rows, words, label]));
  const checkpoint = new CheckpointFile<MaxF1State>(flags.out, { options, mixtures, data }, flags.resume ?? false);
  const resume = await checkpoint.load();
  const tested = flags.test === undefined ? [] : (await loadRated([flags.test], flags, start)).corpus;
  const training = await listenToRated(bench, start, split[0], []);
  const heldOut = await listenToRated(bench, start, split[1], []);
  const [segments, heldSegments] = [
    segmentsOf(bench.backend.signal, start, training),
    heldOut.length > 0 ? segmentsOf(bench.backend.signal, start, heldOut) : undefined,
  ];

  await print((resume?.history ?? []).map(iterationLine).join(""));
  const { best, history } = await trainDetector(bench.backend, mixtures, segments, heldSegments, options, {
    resume,
    onIteration: async (state) => {
      await checkpoint.save(state);
      await print(iterationLine(state.history[state.history.length - 1], state.history.length - 1));
    },
  });
  if (best.iteration === 0 && iterations > 0)
    warn("no iteration did better on the held-out speakers, so the Gaussians are unchanged.");
  await saveModel(await withDetector(bench, start, best, heldOut.length > 0 ? heldOut : training), flags.out);
  await checkpoint.remove();

  const testSet =
    tested.length > 0 ? segmentsOf(bench.backend.signal, start, await listen(bench, start, tested, [])) : undefined;
  const test = testSet && figuresOf(await hear(bench.backend, { ...mixtures, gmm: best.gmm }, testSet), best, theta);
  const kept = history[best.iteration];
  await printTable(
    `Kept iteration ${best.iteration}, with a word share of ${best.wordShare}, trained on ${sizeOf(split[0])}.`,
    "Mispronounced phones",
    ["speakers", "smooth F1", "F1", "precision", "recall", "error rate", "MBR"],
    [...row("training", kept.training), ...row("held out", kept.heldOut), ...row("test", test)],
  );
  if (flags.plot !== undefined) await writeAtomic(flags.plot, plotOf(history));
}

function checkModel({ name, acoustic, scorer }: Model, command: Command): void {
  if (acoustic.kind === "gmm") return;
  if (!scorer) {
    throw new WebgopError(
      "unsupported-model",
      `"${name}" has neither Gaussians nor a scorer to train. Use "webgop train thresholds".`,
    );
  }
  const stray = command.options.find((option) => {
    const key = option.attributeName();
    return GMM_OPTIONS.includes(key) && command.getOptionValueSource(key) === "cli";
  });
  if (stray) throw new WebgopError("usage", `${stray.long} is for a GMM, and "${name}" is a network. Leave it out.`);
}

async function run(inputs: string[], flags: Flags, command: Command): Promise<void> {
  const { out, resume, force } = flags;
  const [loaded] = withStateStore([await loadModel(flags.model, flags)]);
  checkModel(loaded, command);
  refuseInPlace(flags);
  await claimFile("--plot", flags.plot);
  const interrupted = existsSync(join(out, "checkpoint.webgop"));
  if (interrupted && !resume && !force) {
    throw new WebgopError(
      "usage",
      `${out} holds an unfinished run. Pass --resume to go on with it, or --force to start again.`,
    );
  }
  const start = { ...loaded, name: await claimOutput({ out, force: force || interrupted }) };
  const rated = await loadRated(inputs, flags, loaded);
  if (flags.holdOut > 0) demandTwoSpeakers(rated.corpus);
  const split = holdOut(rated.corpus, flags.holdOut, (utterance) => utterance);
  demandPhoneMistakes(split[0], "the training speakers");
  if (flags.holdOut > 0 && levelsOf(split[1]).wrongPhones === 0) {
    throw new WebgopError(
      "bad-labels",
      "The held-out speakers have no mispronounced phone to measure F1 on. Raise --hold-out, or make it 0.",
    );
  }

  await withBackend(flags, async (backend) => {
    const bench = { backend, report: startProgress, seed: flags.seed };
    const mixtures = detectorMixtures(start);
    if (mixtures) {
      warnOfDroppedScorer(loaded, DETECTOR_METHOD);
      await trainGmm(bench, start, mixtures, split, flags);
    } else if (start.scorer) {
      const model = { ...start, scorer: await tuneScorer(bench, start, start.scorer, split[0], SCORER_TUNING) };
      await saveModel(model, out);
      if (split[1].length === 0) return;
      const comparison = await compareModels(backend, [start, model], rated, split[1]);
      await printComparison(`Tuned the scorer on ${sizeOf(split[0])}.`, comparison, split[1]);
      if (comparison.fault) warn(`${comparison.fault}.`);
    }
  });
  tell(`Wrote ${out}. Use it with --model ${out}.`);
}

export function define(command: Command): void {
  const defaults = MAX_F1_DEFAULTS;
  addRatedOptions(command, "gmm")
    .option("--hold-out <x>", "the share of the speakers that decides when to stop", decimal(0, 0.9), 0.2)
    .option("--force", "replace a model or an unfinished run that is already there")
    .optionsGroup("For a GMM:")
    .option(
      "--iterations <n>",
      "at most this many updates; 0 fits thresholds only",
      integer(0, 1000),
      defaults.iterations,
    )
    .option("--patience <n>", "stop after this many with no better held-out F1", integer(1), defaults.patience)
    .addOption(
      new Option("--search <f1>", "fit thresholds after each update on the true or smooth F1, or keep the first")
        .choices([...SEARCHES, "none"])
        .default(defaults.search),
    )
    .option("--theta <x>", "the smooth F1's slope", decimal(0.01, 1000), defaults.theta)
    .addOption(
      new Option("--update <name>", "small, partly tied steps, or Huang's")
        .choices(Object.keys(UPDATES))
        .default(defaults.update),
    )
    .option("--word-share <x>", "how far a phone is judged by its word; 0 is Huang's (default: fitted)", decimal(0, 1))
    .option(
      "--fewest-mistakes <n>",
      "a phone with fewer takes the shared threshold",
      integer(1),
      defaults.fewestMistakes,
    )
    .option("--resume", "go on from the checkpoint in --out")
    .option("--test <corpus>", "also report on this corpus, which decides nothing")
    .option("--plot <file.svg>", "draw F1 against iteration")
    .action(run);
  addExamples(command, "webgop train max-f1 speechocean762/train --labels scores.json --model gmm --out my-detector");
}
