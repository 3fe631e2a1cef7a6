import { join } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import type { Labels } from "@webgop/core/evaluate/labels";
import { type Mismatch, pairResult } from "@webgop/core/evaluate/pairing";
import { figure } from "@webgop/core/evaluate/report/tables";
import { MODEL_FILE } from "@webgop/core/formats/model-file";
import { CLASSIFIER_NAMES, type ClassifierName } from "@webgop/core/gop/classifiers";
import type { Model } from "@webgop/core/model/model";
import { isFailure } from "@webgop/core/result/result";
import type { PhoneExample } from "@webgop/core/train/classifiers/examples";
import { type HeldOut, tryOnHeldOut } from "@webgop/core/train/classifiers/held-out";
import { trainClassifier } from "@webgop/core/train/classifiers/train";
import type { Command } from "commander";
import { scoreInOrder } from "../batch/in-order.ts";
import { Tally } from "../batch/tally.ts";
import { type CorpusEntry, readCorpus } from "../corpus/read.ts";
import { labelsOption, noSharedIds, readLabels, warnOfMismatches } from "../evaluate/labels.ts";
import { tablesText } from "../evaluate/text.ts";
import { noteOutputs } from "../io/inputs.ts";
import { startProgress } from "../io/progress.ts";
import { counted, print, printable, tell, warn } from "../io/terminal.ts";
import { saveModel } from "../models/store.ts";
import {
  addEngineOptions,
  addExamples,
  allowCommandsOption,
  type EngineFlags,
  integer,
  textPhoneOption,
} from "../options/common.ts";
import { choicesOrAll } from "../options/list.ts";
import { styleFor } from "../report/style.ts";
import { openScoring } from "../scoring/open.ts";
import type { Scoring } from "../scoring/scoring.ts";
import { modelOf, readSetup } from "../scoring/setup.ts";
import { claimOutput } from "../training/command.ts";

interface Flags extends EngineFlags {
  labels: string;
  out: string;
  kind?: (ClassifierName | "all")[];
  textPhone?: string;
  allowCommands?: boolean;
  force?: boolean;
  seed: number;
}

/** Scores the corpus and pairs its phones with their ratings. An utterance with no speaker stands for one. */
async function gatherExamples(
  entries: CorpusEntry[],
  labels: Labels,
  model: Model,
  scoring: Scoring,
): Promise<Map<string, PhoneExample[]>> {
  const indexOf = new Map(model.phones.map(({ symbol }, index) => [symbol, index]));
  const bySpeaker = new Map<string, PhoneExample[]>();
  const mismatches: Mismatch[] = [];
  const tally = new Tally();
  const progress = startProgress("Scoring", entries.length);
  try {
    for await (const outcome of scoreInOrder(entries, scoring, { methods: ["kaldi"], features: true })) {
      progress.advance();
      tally.add(outcome);
      const label = labels.get(outcome.id);
      if (isFailure(outcome) || !label) continue;
      const paired = pairResult(outcome, label);
      mismatches.push(...paired.mismatches);
      const speaker = outcome.speaker ?? label.speaker ?? outcome.id;
      for (const {
        phone: { phone: symbol, gop, features },
        rating,
        same,
      } of paired.words.flatMap((word) => word.phones)) {
        const phone = indexOf.get(symbol);
        // An omitted phone has no features, and the rating of another phone would teach this one nothing.
        if (!features || !same || phone === undefined) continue;
        if (!bySpeaker.has(speaker)) bySpeaker.set(speaker, []);
        bySpeaker.get(speaker)?.push({ phone, gop: gop.kaldi, features: Float32Array.from(features), rating });
      }
    }
  } finally {
    progress.finish();
  }
  warnOfMismatches(mismatches);
  if (tally.failed > 0) {
    tell(
      [...tally.failureLines().map(printable), `Training without ${counted(tally.failed, "failed utterance")}.`].join(
        "\n",
      ),
    );
    process.exitCode = 1;
  }
  return bySpeaker;
}

async function showHeldOut(heldOut: HeldOut | undefined): Promise<void> {
  if (!heldOut) return warn("there is one speaker only, so the classifiers cannot be tried on another.");
  const table = {
    title: `On ${counted(heldOut.speakers, "held-out speaker")} (${counted(heldOut.phones, "phone")})`,
    header: ["", "correlation", "best F1"],
    rows: heldOut.methods.map(({ name, r, f1 }) => [name, figure(r), figure(f1)]),
  };
  await print(tablesText("", [table], [], styleFor(process.stdout)));
}

async function train(corpus: string, flags: Flags): Promise<void> {
  const { out, seed, backend, threads, textPhone, allowCommands, kind = ["all"] } = flags;
  const names = CLASSIFIER_NAMES.filter((name) => kind.includes(name) || kind.includes("all"));
  const setup = await readSetup(flags);
  const model = modelOf(setup);
  if (out === "") throw new WebgopError("usage", "--out is empty. Name a folder.");
  noteOutputs("--out", [join(out, MODEL_FILE)]);

  const labels = await readLabels(flags.labels);
  const listed = await readCorpus(corpus, { textPhone, allowCommands });
  if (!listed.some(({ id }) => labels.has(id)))
    throw noSharedIds([corpus, listed.map(({ id }) => id)], [flags.labels, labels.keys()]);
  const entries = listed.filter(({ id }) => labels.get(id)?.words.some((word) => word.phoneScores));
  if (entries.length === 0) {
    throw new WebgopError(
      "bad-labels",
      `${flags.labels} rates no phone of ${corpus}. These classifiers need a rating for each phone.`,
    );
  }
  if (entries.length < listed.length)
    warn(`left out ${counted(listed.length - entries.length, "utterance")} with no rated phones.`);

  const modelName = await claimOutput(flags);
  const scoring = await openScoring(setup, { backend, threads, entries });
  const bySpeaker = await gatherExamples(entries, labels, model, scoring).finally(() => scoring.close());
  const examples = [...bySpeaker.values()].flat();
  if (examples.every(({ rating }) => rating === examples[0].rating)) {
    const cause = examples.length > 0 ? "Every phone has the same rating" : "No rated phone could be scored and paired";
    throw new WebgopError(
      "training-failed",
      `${cause}, so there is nothing to learn. Check ${flags.labels} against the prompts.`,
    );
  }
  tell(`Training ${names.join(", ")} on ${counted(examples.length, "phone")}.`);
  await showHeldOut(tryOnHeldOut(names, bySpeaker, model.phones.length, seed));

  const trained = names.map((name) => trainClassifier(name, examples, model.phones.length, seed));
  const kept = (model.classifiers ?? []).filter(({ name }) => !names.includes(name));
  await saveModel({ ...model, name: modelName, classifiers: [...kept, ...trained] }, out);
  tell(`Wrote ${out}, trained on every speaker. Use it with --model ${out} --methods ${names.join(",")}`);
}

export function define(command: Command): void {
  command
    .argument("<corpus>", 'the rated recordings, in any layout that "webgop batch" reads')
    .addOption(labelsOption().makeOptionMandatory())
    .requiredOption("-o, --out <dir>", "the new model's folder")
    .option(
      "--kind <all|a,b>",
      `which to train: ${CLASSIFIER_NAMES.join(", ")} (default: all)`,
      choicesOrAll(CLASSIFIER_NAMES),
    )
    .addOption(textPhoneOption())
    .addOption(allowCommandsOption())
    .option("--force", "replace a model that is already in --out")
    .option("--seed <n>", "for training and for the choice of held-out speakers", integer(0, 2 ** 32 - 1), 1);
  addEngineOptions(command).action(train);
  addExamples(
    command,
    "webgop train classifier train --labels resource/scores.json --text-phone resource/text-phone --out mine",
    "webgop train classifier lessons.csv --labels ratings.csv --kind svr --model gmm --out mine",
  );
}
