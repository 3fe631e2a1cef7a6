import { frameSecondsOf, strideOf } from "@webgop/core/acoustic/families";
import { prepareSpeech } from "@webgop/core/audio/prepare";
import { WebgopError } from "@webgop/core/errors";
import { Random } from "@webgop/core/math/random";
import type { Model } from "@webgop/core/model/model";
import { readWordsOf } from "@webgop/core/rating/delivery/reading";
import { isFailure } from "@webgop/core/result/result";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { speakersOf } from "@webgop/core/train/corpus";
import { crossObserve } from "@webgop/core/train/cross-fitting";
import { addExamples as addDeliveryExamples, type DeliveryExamples } from "@webgop/core/train/delivery/examples";
import { DELIVERY_FOLDS, deliveryFigures } from "@webgop/core/train/delivery/figures";
import { fitDelivery } from "@webgop/core/train/delivery/fit";
import type { Command } from "commander";
import { loadUtterance } from "../corpus/load.ts";
import { type CorpusItem, readCorpus } from "../corpus/read.ts";
import { readLabels } from "../evaluate/labels.ts";
import { startProgress } from "../io/progress.ts";
import { tell } from "../io/terminal.ts";
import { loadModel, saveModel } from "../models/store.ts";
import { addEncoderOptions, addExamples, integer } from "../options/common.ts";
import { addTrainingOptions, claimOutput, type TrainingFlags, withBackend, withLexicons } from "../training/command.ts";
import { loadTrainingCorpus } from "../training/corpus.ts";
import { foldsFor, withLastResort } from "../training/folds.ts";
import { cacheOption, withStateStore } from "../training/state-store.ts";

interface Flags extends TrainingFlags {
  model: string;
  folds?: string;
  nativeRecordings?: number;
  cache?: string;
}

/** Of each native speaker. An encoder is dear to run. */
const NATIVE_RECORDINGS = { plain: 12, encoder: 4 };
const FEWEST_FAULTS = 20;

/** The folds hear the speakers that they were not trained on, and the model itself hears the rest. */
async function loadListeners(model: Model, flags: Flags): Promise<Model[]> {
  const folds = flags.folds === undefined ? [] : await foldsFor(model, flags.folds, flags);
  // Naming the sounds is dear, and delivery has no use for the names.
  const listeners = withLastResort(folds, model).map((each) => ({ ...each, identifier: undefined }));
  return withStateStore(listeners, flags.cache);
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  if (flags.labels === undefined) {
    throw new WebgopError("usage", "Fluency and prosody are fitted to ratings. Give them with --labels.");
  }
  const model = await withLexicons(await loadModel(flags.model, flags), flags.lexicon);
  const { phones, features } = model;
  const { mel } = features;
  if (100 * mel.frameShift !== mel.sampleRate) {
    throw new WebgopError("unsupported-model", `Pitch is tracked every 10 ms, and "${model.name}" has other frames.`);
  }
  const listeners = await loadListeners(model, flags);
  const name = await claimOutput(flags);
  const { textPhone, allowCommands } = flags;
  const source = { mel, pronouncer: await loadPronouncer(model), contours: true, allowCommands };

  const items = new Map<string, CorpusItem>();
  const labels = await readLabels(flags.labels);
  const onLabelled = (item: CorpusItem): void => void items.set(item.id, item);
  const main = await loadTrainingCorpus(inputs, { ...source, labels, textPhone, onLabelled });
  const rated = main.filter(({ label }) => label?.fluency !== undefined && label.prosody !== undefined);
  if (speakersOf(rated).length < DELIVERY_FOLDS) {
    throw new WebgopError(
      "bad-labels",
      `${flags.labels} must rate the fluency and prosody of ${DELIVERY_FOLDS} or more speakers, and does so for ${speakersOf(rated).length}.`,
    );
  }
  const corpus = rated.map((utterance) => ({ ...utterance, item: items.get(utterance.id) }));
  const most = flags.nativeRecordings ?? NATIVE_RECORDINGS[model.encoder ? "encoder" : "plain"];
  for (const input of flags.native ?? []) {
    const taken = new Map<string, number>();
    const wanted = (speaker: string): boolean => {
      const count = taken.get(speaker) ?? 0;
      taken.set(speaker, count + 1);
      return count < most;
    };
    const listed = (await readCorpus(input, { allowCommands })).filter(
      (entry): entry is CorpusItem => !isFailure(entry),
    );
    const byId = new Map(listed.map((item) => [item.id, item]));
    for (const utterance of await loadTrainingCorpus([input], { ...source, wanted })) {
      corpus.push({ ...utterance, item: byId.get(utterance.id) });
    }
  }

  const examples: DeliveryExamples = { stress: [], flow: [] };
  await withBackend(flags, async (backend) => {
    const { signal } = backend;
    const listening = startProgress("Listening", corpus.length);
    const observed = await crossObserve(backend, listeners, corpus, [], (count) => listening.advance(count));
    listening.finish();
    const grid = { phones, frameSeconds: frameSecondsOf(model), stride: strideOf(model) };
    const studio = { ...grid, signal, mel, random: new Random(flags.seed) };
    const making = startProgress("Making faults", observed.length);
    for (const { utterance, observation } of observed) {
      const { item, contour } = utterance;
      making.advance();
      if (!item || !contour) continue;
      // Read again, since all the samples at once would take a gigabyte.
      const { samples, start, end } = prepareSpeech(signal, (await loadUtterance(item)).recording, mel.sampleRate);
      const reading = readWordsOf([{ observation, offset: 0 }], grid);
      addDeliveryExamples(examples, utterance, { reading, samples: samples.subarray(start, end), contour }, studio);
    }
    making.finish();
  });
  const faults = examples.stress.filter(({ fault }) => fault === "moved").length;
  if (faults < FEWEST_FAULTS) {
    throw new WebgopError(
      "training-failed",
      `Stress is learnt from ${FEWEST_FAULTS} or more rightly stressed words of several syllables, and there are ${faults}. Add --native speech, and check that the lexicon marks stress.`,
    );
  }

  await saveModel({ ...model, name, delivery: fitDelivery(examples, phones) }, flags.out);
  tell(`On held-out speakers, in ${DELIVERY_FOLDS} folds:`);
  for (const [figure, value] of deliveryFigures(examples, phones)) tell(`  ${figure.padEnd(40)}${value.toFixed(3)}`);
  tell(`Wrote ${flags.out}. Use it with --model ${flags.out}.`);
}

export function define(command: Command): void {
  addEncoderOptions(addTrainingOptions(command))
    .requiredOption("--model <name|dir>", "the model to add it to")
    .option("--folds <dir>", "its acoustic model's folder, with the fold-N folders, if it heard these speakers")
    .option(
      "--native-recordings <n>",
      `the most of each native speaker (default: ${NATIVE_RECORDINGS.plain}, or ${NATIVE_RECORDINGS.encoder} with an encoder)`,
      integer(1, 100_000),
    )
    .addOption(cacheOption())
    .action(run);
  addExamples(
    command,
    "webgop train delivery speechocean762/train --labels speechocean762/resource/scores.json --native LibriSpeech/train-clean-5 --model my-model --out my-delivery",
  );
}
