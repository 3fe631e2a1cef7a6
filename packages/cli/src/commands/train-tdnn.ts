import { WebgopError } from "@webgop/core/errors";
import type { Model } from "@webgop/core/model/model";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { shortenPauses } from "@webgop/core/train/chunks";
import { checkAligner, type TdnnData, trainTdnn } from "@webgop/core/train/tdnn";
import type { Command } from "commander";
import { readModel } from "../models/store.ts";
import { addExamples } from "../options/common.ts";
import { addTrainingOptions, loadCorpora, withBackend, withLexicons } from "../training/command.ts";
import {
  addNetworkOptions,
  alignCorpora,
  claimRun,
  foldsOf,
  type NetworkFlags,
  runStages,
} from "../training/stages.ts";

interface Flags extends NetworkFlags {
  init?: string;
}

async function loadStart({ aligner: alignerName, init, lexicon }: Flags): Promise<{ aligner: Model; start: Model }> {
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
  return { aligner, start: await withLexicons(start, lexicon) };
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const { aligner, start } = await loadStart(flags);
  const name = await claimRun(flags);
  const pronouncer = await loadPronouncer(start);
  const { main, native } = await loadCorpora(inputs, flags, { mel: aligner.features.mel, pronouncer });

  await withBackend(flags, async (backend) => {
    const aligned = (await alignCorpora(backend, aligner, [main, native])).map((part) => part.map(shortenPauses));
    const data: TdnnData = { main: aligned[0], extra: aligned[1], heldOut: [] };
    const options = { ...flags, extraShare: flags.nativeShare };
    await runStages(backend, flags, {
      data,
      folds: foldsOf(flags, data, start.acoustic.kind === "tdnn" ? start.speakers : []),
      origin: [aligner.acoustic, start.acoustic],
      corpus: [...main, ...native],
      train: (part, stage) => trainTdnn(backend, { ...start, name }, part, options, stage),
    });
  });
}

export function define(command: Command): void {
  addNetworkOptions(addTrainingOptions(command), { aligner: "gmm", epochs: 8, nativeShare: 0.5 })
    .option("--init <name|dir>", "fine-tune this network")
    .action(run);
  addExamples(
    command,
    "webgop train tdnn LibriSpeech/train-clean-5 --out native",
    "webgop train tdnn speechocean762/train --labels speechocean762/resource/scores.json --init native --folds 3 --out learners",
  );
}
