import { WebgopError } from "@webgop/core/errors";
import type { UtteranceLabel } from "@webgop/core/evaluate/labels";
import { isKaldis } from "@webgop/core/features/config";
import { CLASSIFIER_NAMES, type PhoneClassifier } from "@webgop/core/gop/classifiers";
import { kaldiFeatures } from "@webgop/core/gop/kaldi";
import { firstSpeechPhoneOf } from "@webgop/core/hmm/loaded-hmms";
import type { Model } from "@webgop/core/model/model";
import { ratingInputs } from "@webgop/core/rating/inputs";
import { loadPack } from "@webgop/core/text/languages";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { alignCorpus } from "@webgop/core/train/alignments";
import { trainClassifier } from "@webgop/core/train/classifiers/train";
import { sampleBeside, speakersOf } from "@webgop/core/train/corpus";
import { crossObserve } from "@webgop/core/train/cross-fitting";
import { trainIdentifier } from "@webgop/core/train/identifier";
import { plainRating, substitutions } from "@webgop/core/train/prompt-edits";
import { type ScorerExample, type ScorerOptions, trainScorer } from "@webgop/core/train/scorer";
import { scorerCorpus } from "@webgop/core/train/scorer-corpus";
import { scorerFigures } from "@webgop/core/train/scorer-figures";
import { SWAP_WEIGHT } from "@webgop/core/train/scorer-targets";
import type { Command } from "commander";
import { startProgress } from "../io/progress.ts";
import { tell, warn } from "../io/terminal.ts";
import { saveModel } from "../models/store.ts";
import { addEncoderOptions, addExamples, decimal, integer } from "../options/common.ts";
import {
  addTrainingOptions,
  claimOutput,
  loadCorpora,
  type TrainingFlags,
  withBackend,
  withLexicons,
} from "../training/command.ts";
import { loadFolds, withLastResort } from "../training/folds.ts";
import { cacheOption, withStateStore } from "../training/state-store.ts";

interface Flags extends TrainingFlags, Omit<ScorerOptions, "inputs"> {
  falseAlarms: number;
  model: string;
  heardNatives?: boolean;
  classifiers?: boolean;
  nativeShare?: number;
  cache?: string;
}

function trainClassifiers(examples: ScorerExample[], { phones }: Model, seed: number): PhoneClassifier[] {
  const firstSpeechPhone = firstSpeechPhoneOf(phones);
  const rated = examples.flatMap(({ utterance, observation }) =>
    observation.phones.flatMap(({ node, gop, lpp }) => {
      const rating = plainRating(utterance, node);
      if (rating === undefined) return [];
      return { phone: node.phone, gop: gop.kaldi, features: kaldiFeatures(lpp, node.phone, firstSpeechPhone), rating };
    }),
  );
  return CLASSIFIER_NAMES.map((name) => trainClassifier(name, rated, phones.length, seed));
}

function isComplete({ total, accuracy, fluency, prosody, words }: UtteranceLabel): boolean {
  const hasWord = words.some((word) => word.accuracy !== undefined && word.stress !== undefined);
  return hasWord && ![total, accuracy, fluency, prosody].includes(undefined);
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  if (flags.labels === undefined)
    throw new WebgopError("usage", "A scorer is fitted to ratings. Give them with --labels.");
  const models = withStateStore(await loadFolds(flags.model, flags), flags.cache);
  const isUnheard = (speaker: string): boolean => models.some(({ speakers }) => !speakers?.includes(speaker));
  const model = await withLexicons(models[0], flags.lexicon);
  if (isKaldis(model.features)) {
    throw new WebgopError("unsupported-model", `"${model.name}" was imported. Fit it with "webgop adapt" instead.`);
  }
  const name = await claimOutput(flags);
  const pronouncer = await loadPronouncer(model);
  const { main, native } = await loadCorpora(inputs, flags, {
    mel: model.features.mel,
    pronouncer,
    contours: true,
    wanted: (speaker) => flags.heardNatives || isUnheard(speaker),
  });
  const rated = main.filter(
    ({ label, speaker }) => isUnheard(speaker) && label?.words.some(({ phoneScores }) => phoneScores),
  );
  if (main.length > 0 && !rated.some(({ label }) => label && isComplete(label))) {
    throw new WebgopError(
      "bad-labels",
      `${flags.labels} lacks ratings that a new scorer needs: of phones; of words' accuracy and stress; and of utterances' total, accuracy, fluency and prosody. With fewer, use "webgop adapt".`,
    );
  }
  if (speakersOf(rated).length < flags.members) {
    throw new WebgopError(
      "training-failed",
      `The scorer needs phone ratings of ${flags.members} speakers whom "${model.name}" or one of its folds has not heard, and has ${speakersOf(rated).length}. Train the model with --folds, or add speakers.`,
    );
  }

  const natives = flags.nativeShare === undefined ? native : sampleBeside(rated, native, flags.nativeShare, flags.seed);

  const pack = await loadPack(model);

  await withBackend(flags, async (backend) => {
    const corpus = scorerCorpus(
      await alignCorpus(backend, model, rated),
      natives.length > 0 ? await alignCorpus(backend, model, natives) : [],
      (await pack?.neighbours?.(model.phones)) ?? substitutions(model.phones),
      flags.seed,
      pronouncer,
      model,
    );
    const progress = startProgress("Listening with held-out models", corpus.length);
    const observed = await crossObserve(
      backend,
      withLastResort(models, models[0]),
      corpus,
      ["kaldi", "rival"],
      (count) => progress.advance(count),
    );
    progress.finish();
    // What correct speech sounds like is learnt from natives alone.
    const hasNatives = observed.some(({ utterance }) => !utterance.label && !utterance.edit);
    const naming = { ...flags, confusions: pack?.confusions };
    const identifier = hasNatives ? await trainIdentifier(backend, observed, model.phones, naming) : undefined;
    if (!identifier) warn("without --native speech of speakers whom a fold has not heard, the model gives no `said`.");
    const options = { ...flags, inputs: identifier ? 2 : 1 } as const;
    const inputOf = ratingInputs(model, options.inputs);
    const examples = observed.map((each) => ({ ...each, input: inputOf(each.observation) }));
    const { scorer, heldOut } = await trainScorer(backend, examples, model.phones.length, options, startProgress);
    const scored = { ...model, name, identifier, scorer };
    await saveModel(scored, flags.out);
    if (flags.classifiers) {
      await saveModel({ ...scored, classifiers: trainClassifiers(examples, model, flags.seed) }, flags.out);
    }
    tell("On held-out speakers, one member of the ensemble at a time, at normal strictness:");
    for (const [figure, value] of scorerFigures(heldOut, model.phones, scorer.thresholds.normal)) {
      tell(`  ${figure.padEnd(48)}${value.toFixed(3)}`);
    }
  });
  tell(`Wrote ${flags.out}. Use it with --model ${flags.out}.`);
}

export function define(command: Command): void {
  addEncoderOptions(addTrainingOptions(command))
    .requiredOption("--model <name|dir>", "the acoustic model, with its fold-N folders if it heard these speakers")
    .option("--heard-natives", "also use --native speakers whom it heard, if it is too small to remember them")
    .option("--members <n>", "networks in the ensemble", integer(2, 20), 5)
    .option("--epochs <n>", "passes over the examples", integer(1, 1000), 12)
    .option("--swap-weight <x>", "how much a swapped word in --native speech counts", decimal(0, 10), SWAP_WEIGHT)
    .option("--false-alarms <x>", "the share of --native words that may get `said`", decimal(0.001, 0.5), 0.02)
    .option(
      "--native-flags <x>",
      "the share of --native words that normal strictness flags (default: whatever gives the best F1)",
      decimal(0.001, 0.5),
    )
    .option("--classifiers", "also fit the polynomial, svr and logistic methods")
    .option("--native-share <x>", "the most --native speech to use, as a share of the corpus", decimal(0, 100))
    .addOption(cacheOption())
    .action(run);
  addExamples(
    command,
    "webgop train scorer speechocean762/train --labels speechocean762/resource/scores.json --model learners --out my-model",
  );
}
