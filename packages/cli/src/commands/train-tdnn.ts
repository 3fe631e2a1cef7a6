import { WebgopError } from "@webgop/core/errors";
import type { Model } from "@webgop/core/model/model";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { shortenPauses } from "@webgop/core/train/chunks";
import { checkAligner, hasOurStates, type TdnnData, trainTdnn } from "@webgop/core/train/tdnn";
import type { Command } from "commander";
import { loadModel, readModel } from "../models/store.ts";
import { addEncoderOptions, addExamples } from "../options/common.ts";
import { addTrainingOptions, loadCorpora, withBackend, withLexicons } from "../training/command.ts";
import { loadBackgrounds, loadUntranscribed } from "../training/material.ts";
import {
  addNetworkOptions,
  alignCorpora,
  claimRun,
  foldsOf,
  type NetworkFlags,
  runStages,
} from "../training/stages.ts";
import { cacheOption, withStateStore } from "../training/state-store.ts";

interface Flags extends NetworkFlags {
  untranscribed?: string;
  forgotten?: boolean;
  teacher: string;
  cache?: string;
}

async function loadTeacher(flags: Flags, { phones }: Model): Promise<Model> {
  const [teacher] = withStateStore([await loadModel(flags.teacher, flags)], flags.cache);
  if (hasOurStates(teacher) && JSON.stringify(teacher.phones) === JSON.stringify(phones)) return teacher;
  throw new WebgopError(
    "unsupported-model",
    `--teacher needs a model from "webgop train" with the aligner's phones, and ${flags.teacher} is not one.`,
  );
}

async function loadStart({
  aligner: alignerName,
  init,
  lexicon,
  forgotten,
}: Flags): Promise<{ aligner: Model; start: Model }> {
  const aligner = await readModel(alignerName);
  checkAligner(aligner);
  if (init === undefined) return { aligner, start: await withLexicons(aligner, lexicon) };
  const start = await readModel(init);
  const inputs = ({ phones, features }: Model): string => JSON.stringify([phones, features.mel]);
  if (start.acoustic.kind !== "tdnn" || inputs(start) !== inputs(aligner)) {
    throw new WebgopError(
      "unsupported-model",
      `--init needs a TDNN with the aligner's phones, and ${init} is not one.`,
    );
  }
  return { aligner, start: await withLexicons(forgotten ? { ...start, speakers: [] } : start, lexicon) };
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const { aligner, start } = await loadStart(flags);
  const name = await claimRun(flags);
  const pronouncer = await loadPronouncer(start);
  const { mel } = aligner.features;
  const teacher = flags.untranscribed === undefined ? undefined : await loadTeacher(flags, aligner);
  const backgrounds = await loadBackgrounds(flags.noise, mel);
  const { main, native } = await loadCorpora(inputs, flags, { mel, pronouncer });

  await withBackend(flags, async (backend) => {
    const aligned = (await alignCorpora(backend, aligner, [main, native])).map((part) => part.map(shortenPauses));
    const data: TdnnData = { main: aligned[0], extra: aligned[1], heldOut: [], backgrounds };
    const folds = foldsOf(flags, data, flags.init === undefined ? [] : start.speakers);
    if (teacher && flags.untranscribed !== undefined) {
      data.extra = data.extra.concat(await loadUntranscribed(backend, flags.untranscribed, teacher, mel));
    }
    const options = { ...flags, extraShare: flags.nativeShare };
    await runStages(backend, flags, {
      data,
      folds,
      origin: [aligner.acoustic, start.acoustic],
      corpus: [...main, ...native],
      train: (part, stage) => trainTdnn(backend, { ...start, name }, part, options, stage),
    });
  });
}

export function define(command: Command): void {
  addNetworkOptions(addEncoderOptions(addTrainingOptions(command)), { aligner: "gmm", epochs: 8, nativeShare: 0.5 })
    .option("--init <name|dir>", "fine-tune this network")
    .option("--forgotten", "count the speakers whom --init heard as new, if this run is long and without them")
    .option("--untranscribed <folder>", "recordings with no text, which --teacher labels; they count as --native")
    .option("--teacher <name|dir>", "the model to distil", "accurate")
    .addOption(cacheOption())
    .action(run);
  addExamples(
    command,
    "webgop train tdnn LibriSpeech/train-clean-5 --out native",
    "webgop train tdnn speechocean762/train --labels speechocean762/resource/scores.json --init native --folds 3 --out learners",
  );
}
