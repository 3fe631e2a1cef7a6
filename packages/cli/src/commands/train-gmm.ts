import type { Backend } from "@webgop/core/compute/backend";
import { WebgopError } from "@webgop/core/errors";
import { Random } from "@webgop/core/math/random";
import type { Model } from "@webgop/core/model/model";
import { DEFAULT_LANGUAGE, loadPack, MODEL_LANGUAGES } from "@webgop/core/text/languages";
import { phoneSetOf } from "@webgop/core/text/phone-set";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { fitCalibration } from "@webgop/core/train/calibration";
import { speakerFolds, speakersOf, TRAINING_MEL, type TrainingUtterance } from "@webgop/core/train/corpus";
import { crossObserve } from "@webgop/core/train/cross-fitting";
import { GmmTrainer } from "@webgop/core/train/gmm";
import { withNativeMoments } from "@webgop/core/train/observations";
import { withWrongPrompts } from "@webgop/core/train/prompt-edits";
import { type Command, Option } from "commander";
import { startProgress } from "../io/progress.ts";
import { tell, warn } from "../io/terminal.ts";
import { saveModel } from "../models/store.ts";
import { addExamples, integer, type LexiconText, readLexicons } from "../options/common.ts";
import { addTrainingOptions, claimOutput, loadCorpora, type TrainingFlags, withBackend } from "../training/command.ts";

interface Flags extends TrainingFlags {
  language: Model["language"];
  gaussians: number;
  iterations: number;
}

const FOLDS = 3;
const METHOD = "kaldi";
const WRONG_PROMPT_SHARE = 0.3;

async function languageOf(
  language: Model["language"],
  lexicons: LexiconText[],
): Promise<Pick<Model, "phones" | "language" | "lexicon">> {
  const lexicon = lexicons.length > 0 ? lexicons.map(({ text }) => text).join("\n") : undefined;
  const pack = await loadPack({ language });
  if (pack) return { phones: pack.phones, language, lexicon };
  if (lexicon === undefined) throw new WebgopError("usage", "--language other takes its phones from a --lexicon.");
  return { phones: phoneSetOf(lexicon, lexicons.map(({ name }) => name).join(", ")), language, lexicon };
}

async function calibrate(
  backend: Backend,
  trainer: GmmTrainer,
  model: Model,
  rated: TrainingUtterance[],
  seed: number,
): Promise<Model> {
  const progress = startProgress("Fitting scores on held-out speakers", FOLDS + 1);
  const folds: Model[] = [];
  for (const speakers of speakerFolds(rated, FOLDS)) {
    folds.push(await trainer.without(speakers));
    progress.advance();
  }
  const observed = await crossObserve(backend, folds, rated, [METHOD]);
  const wrong = withWrongPrompts(rated, WRONG_PROMPT_SHARE, new Random(seed));
  const mismatched = await crossObserve(backend, folds, wrong, [METHOD]);
  progress.advance();
  progress.finish();
  return { ...model, calibration: fitCalibration(METHOD, model, observed, mismatched) };
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const language = await languageOf(flags.language, await readLexicons(flags.lexicon));
  const name = await claimOutput(flags);
  const pronouncer = await loadPronouncer(language);
  const { main, native } = await loadCorpora(inputs, flags, { mel: TRAINING_MEL, pronouncer });
  const corpus = [...main, ...native];
  await withBackend(flags, async (backend) => {
    const { gaussians, iterations, seed } = flags;
    const trainer = new GmmTrainer(backend, corpus, { name, ...language, gaussians, iterations, seed });
    let model = await withNativeMoments(backend, await trainer.train(startProgress), corpus);
    // Saved first, so that labels that turn out unusable do not cost the training.
    await saveModel(model, flags.out);
    const rated = main.filter(({ label }) => label);
    if (speakersOf(rated).length >= FOLDS) {
      model = await calibrate(backend, trainer, model, rated, seed);
      await saveModel(model, flags.out);
    } else {
      warn(`Scores were not fitted, which takes --labels for ${FOLDS} speakers or more. The model gives GOP values.`);
    }
  });
  tell(`Wrote ${flags.out}. Use it with --model ${flags.out}.`);
}

export function define(command: Command): void {
  addTrainingOptions(command)
    .addOption(
      new Option(`--language <${MODEL_LANGUAGES.join("|")}>`, '"other" takes its phones and words from --lexicon alone')
        .choices(MODEL_LANGUAGES)
        .default(DEFAULT_LANGUAGE),
    )
    .option("--gaussians <n>", "Gaussians in all", integer(1, 100_000), 2000)
    .option("--iterations <n>", "rounds of alignment and re-estimation", integer(1, 1000), 24)
    .action(run);
  addExamples(
    command,
    "webgop train gmm speechocean762/train --labels speechocean762/resource/scores.json --out my-gmm",
    "webgop train gmm recordings --language other --lexicon lexicon.txt --out my-language",
  );
}
