import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import type { Backend } from "@webgop/core/compute/backend";
import { WebgopError } from "@webgop/core/errors";
import type { Labels } from "@webgop/core/evaluate/labels";
import { RatedCorpus } from "@webgop/core/evaluate/rated-corpus";
import { MODEL_FILE } from "@webgop/core/formats/model-file";
import type { Model } from "@webgop/core/model/model";
import { Engine } from "@webgop/core/pipeline/engine";
import { isFailure } from "@webgop/core/result/result";
import type { Pronouncer } from "@webgop/core/text/prompt";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { type Comparison, compare, type Measure, measuresOf } from "@webgop/core/train/adapt/comparison";
import { FEWEST_FOR_VERDICTS, levelsOf } from "@webgop/core/train/adapt/levels";
import { speakersOf, type TrainingUtterance } from "@webgop/core/train/corpus";
import type { Command } from "commander";
import { loadUtterance } from "../corpus/load.ts";
import type { CorpusItem } from "../corpus/read.ts";
import { labelsOption, readLabels } from "../evaluate/labels.ts";
import { tablesText } from "../evaluate/text.ts";
import { startProgress } from "../io/progress.ts";
import { counted, print, warn } from "../io/terminal.ts";
import { findModel } from "../models/store.ts";
import { addEngineOptions, allowCommandsOption, integer, readLexicons, textPhoneOption } from "../options/common.ts";
import { styleFor } from "../report/style.ts";
import type { TrainingFlags } from "./command.ts";
import { loadTrainingCorpus } from "./corpus.ts";

/** What the commands that fit an existing model to raters have in common. */
export interface RatedFlags extends Omit<TrainingFlags, "native"> {
  model: string;
  labels: string;
}

export interface Rated {
  /** Only the utterances that have labels. */
  corpus: TrainingUtterance[];
  items: Map<string, CorpusItem>;
  labels: Labels;
  pronouncer: Pronouncer;
}

/** Recordings held in memory at once. */
const SCORING_BATCH = 32;

export function addRatedOptions(command: Command, defaultModel?: string): Command {
  command
    .argument("<corpus...>", "anything that batch takes")
    .addOption(labelsOption().makeOptionMandatory())
    .requiredOption("--out <dir>", "the new model's folder, whose name becomes the model's")
    .addOption(textPhoneOption());
  addEngineOptions(command)
    .addOption(allowCommandsOption())
    .option("--seed <n>", "seeds every random choice", integer(0, 2 ** 31), 1);
  if (defaultModel) command.options.find((option) => option.name() === "model")?.default(defaultModel);
  return defaultModel ? command.setOptionValueWithSource("model", defaultModel, "default") : command;
}

export function refuseInPlace({ model, out }: RatedFlags): void {
  if (out === "") throw new WebgopError("usage", "--out is empty. Name a folder.");
  const target = join(out, MODEL_FILE);
  if (existsSync(target) && realpathSync(target) === realpathSync(findModel(model))) {
    throw new WebgopError("usage", `${out} is the model that this command starts from. Choose another --out.`);
  }
}

export async function loadRated(inputs: string[], flags: RatedFlags, model: Model): Promise<Rated> {
  const labels = await readLabels(flags.labels);
  const pronouncer = await loadPronouncer(model, await readLexicons(flags.lexicon));
  const items = new Map<string, CorpusItem>();
  const corpus = await loadTrainingCorpus(inputs, {
    mel: model.features.mel,
    model,
    pronouncer,
    labels,
    textPhone: flags.textPhone,
    allowCommands: flags.allowCommands,
    contours: Boolean(model.scorer ?? model.delivery),
    onLabelled: (item) => items.set(item.id, item),
  });
  const speakers = speakersOf(corpus);
  const heard = speakers.filter((speaker) => model.speakers?.includes(speaker));
  if (heard.length > 0) {
    warn(
      `"${model.name}" was trained on ${heard.length} of these ${counted(speakers.length, "speaker")}, such as ${heard[0]}, unless only the names are the same. It does better on them than on new speakers, which flatters the figures.`,
    );
  }
  if (corpus.length > 1 && corpus.every(({ id, speaker }) => id === speaker)) {
    warn('the corpus names no speakers, so one voice may be both fitted and held out. Add a "speaker" column.');
  }
  return { corpus, items, labels, pronouncer };
}

export function demandPhoneMistakes(corpus: readonly TrainingUtterance[], whose = "this corpus"): void {
  const { phones, wrongPhones } = levelsOf(corpus);
  if (wrongPhones >= FEWEST_FOR_VERDICTS) return;
  throw new WebgopError(
    "bad-labels",
    `The labels rate ${counted(phones, "phone")} of ${whose}, and mark ${wrongPhones} as mispronounced. This takes ${FEWEST_FOR_VERDICTS} or more. Add phone ratings, or use "webgop adapt", which also takes ratings of words and utterances.`,
  );
}

export function demandTwoSpeakers(corpus: readonly TrainingUtterance[]): void {
  if (speakersOf(corpus).length > 1) return;
  throw new WebgopError(
    "training-failed",
    "All the labelled recordings are of one speaker, so nobody can be held out to check the result. Add speakers.",
  );
}

/** Scores the recordings as `batch` would, and measures the results as `evaluate` would. */
export async function compareModels(
  backend: Backend,
  models: [before: Model, after: Model],
  { items, labels, pronouncer }: Rated,
  heldOut: readonly TrainingUtterance[],
): Promise<Comparison> {
  const progress = startProgress("Scoring the held-out speakers", heldOut.length);
  const sides = models.map((model) => ({
    engine: new Engine(model, backend, pronouncer),
    rated: new RatedCorpus(labels),
  }));
  try {
    for (let first = 0; first < heldOut.length; first += SCORING_BATCH) {
      const batch = heldOut.slice(first, first + SCORING_BATCH).flatMap(({ id }) => items.get(id) ?? []);
      const utterances = [];
      for (const item of batch) utterances.push(await loadUtterance(item));
      for (const { engine, rated } of sides) {
        for (const outcome of await engine.score(utterances, { methods: [] })) {
          if (isFailure(outcome)) warn(`${outcome.id} counts as scoring 0. ${outcome.error.message}`);
          rated.add(outcome);
        }
      }
      progress.advance(batch.length);
    }
  } finally {
    progress.finish();
    for (const { engine } of sides) engine.dispose();
  }
  const [before, after] = sides.map(({ rated }): Measure[] => measuresOf(rated));
  return compare(before, after);
}

export function sizeOf(corpus: readonly TrainingUtterance[]): string {
  return `${counted(corpus.length, "utterance")} of ${counted(speakersOf(corpus).length, "speaker")}`;
}

export function printTable(opening: string, title: string, header: string[], rows: string[][]): Promise<void> {
  return print(tablesText(opening, [{ title, header, rows }], [], styleFor(process.stdout)));
}

export function printComparison(
  opening: string,
  { rows }: Comparison,
  heldOut: readonly TrainingUtterance[],
): Promise<void> {
  const cells = rows.map(({ name, before, after }) => {
    const digits = name.endsWith("points") ? 1 : 3;
    return [name, before.toFixed(digits), after.toFixed(digits)];
  });
  return printTable(opening, `Held out: ${sizeOf(heldOut)}`, ["", "before", "after"], cells);
}

export function warnOfDroppedScorer({ name, scorer }: Model, method: string): void {
  if (scorer)
    warn(`the new model judges by "${method}" alone, without the scorer of "${name}". "webgop adapt" keeps it.`);
}
