import { existsSync, readdirSync, statSync } from "node:fs";
import { rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { MODEL_FILE } from "@webgop/core/formats/model-file";
import type { Model } from "@webgop/core/model";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { type AlignedUtterance, alignCorpus } from "@webgop/core/train/alignments";
import { shortenPauses } from "@webgop/core/train/chunks";
import { smallestSpeakers, speakerFolds, speakersOf, type TrainingUtterance } from "@webgop/core/train/corpus";
import { withNativeMoments } from "@webgop/core/train/observations";
import type { OptimiserState } from "@webgop/core/train/optimiser";
import { checkAligner, type TdnnData, type TdnnOptions, trainTdnn } from "@webgop/core/train/tdnn";
import { type Command, Option } from "commander";
import { loadModel, saveModel } from "../models.ts";
import { addExamples, decimal, integer } from "../options.ts";
import { startProgress } from "../progress.ts";
import { counted, tell, warn } from "../terminal.ts";
import { CHECKPOINT_FILE, CheckpointFile } from "../training/checkpoint.ts";
import {
  addTrainingOptions,
  claimOutput,
  loadCorpora,
  type TrainingFlags,
  withBackend,
  withLexicons,
} from "../training/command.ts";

interface Flags extends TrainingFlags, Omit<TdnnOptions, "extraShare"> {
  aligner: string;
  init?: string;
  nativeShare: number;
  holdOut: number;
  folds?: number;
  resume?: boolean;
}

async function loadStart({ aligner: alignerName, init, lexicon }: Flags): Promise<{ aligner: Model; start: Model }> {
  const aligner = await loadModel(alignerName);
  checkAligner(aligner);
  if (init === undefined) return { aligner, start: await withLexicons(aligner, lexicon) };
  const start = await loadModel(init);
  const inputs = ({ phones, features }: Model): string => JSON.stringify([phones, features.mel]);
  if (start.acoustic.kind !== "tdnn" || inputs(start) !== inputs(aligner)) {
    throw new WebgopError(
      "unsupported-model",
      `--init needs a TDNN with the aligner's phones, and ${init} is not one.`,
    );
  }
  return { aligner, start: await withLexicons(start, lexicon) };
}

function without({ main, extra }: TdnnData, speakers: ReadonlySet<string>): TdnnData {
  const kept = ({ speaker }: AlignedUtterance): boolean => !speakers.has(speaker);
  const heldOut = main.filter((utterance) => !kept(utterance));
  return { main: main.filter(kept), extra: extra.filter(kept), heldOut };
}

/** Only an unfinished run can be resumed. A forced one clears the last run's folds, which a scorer would take for its own. */
async function claimRun({ out, resume, force }: Flags): Promise<string> {
  const files = existsSync(out) && statSync(out).isDirectory() ? readdirSync(out) : [];
  const earlier = files.filter((file) => /^fold-\d+$/.test(file) || file === CHECKPOINT_FILE);
  const name = await claimOutput({ out, force: force || (resume && files.includes(CHECKPOINT_FILE)) });
  if (resume || earlier.length === 0) return name;
  if (!force) {
    throw new WebgopError(
      "usage",
      `${out} holds an earlier run. Pass --resume to go on with it, or --force to start again.`,
    );
  }
  for (const file of [
    CHECKPOINT_FILE,
    ...earlier.flatMap((dir) => [join(dir, CHECKPOINT_FILE), join(dir, MODEL_FILE)]),
  ]) {
    if (existsSync(join(out, file))) await rm(join(out, file));
  }
  return name;
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const { out, resume = false, objective, epochs, rate, width, seed } = flags;
  const options: TdnnOptions = { objective, epochs, rate, width, seed, extraShare: flags.nativeShare };
  const { aligner, start } = await loadStart(flags);
  const name = await claimRun(flags);
  const pronouncer = await loadPronouncer(start);
  const { main, native } = await loadCorpora(inputs, flags, { mel: aligner.features.mel, pronouncer });

  await withBackend(flags, async (backend) => {
    const progress = startProgress("Aligning", main.length + native.length);
    const aligned = async (corpus: TrainingUtterance[]): Promise<AlignedUtterance[]> =>
      (await alignCorpus(backend, aligner, corpus, { advance: (count) => progress.advance(count) })).map(shortenPauses);
    const all: TdnnData = {
      main: await aligned(main),
      extra: native.length > 0 ? await aligned(native) : [],
      heldOut: [],
    };
    progress.finish();
    const lost = main.length + native.length - all.main.length - all.extra.length;
    if (lost > 0) warn(`${counted(lost, "utterance")} could not be aligned, being too short for the text.`);

    const heard = new Set(start.acoustic.kind === "tdnn" ? start.speakers : []);
    const unheard = [...all.main, ...all.extra].filter(({ speaker }) => !heard.has(speaker));
    if (flags.folds && speakersOf(unheard).length < flags.folds) {
      throw new WebgopError("usage", `--folds ${flags.folds} needs that many speakers whom --init has not heard.`);
    }
    const stages = speakerFolds(unheard, flags.folds ?? 0).map((speakers, i) => ({
      dir: join(out, `fold-${i + 1}`),
      data: without(all, speakers),
    }));
    stages.push({ dir: out, data: without(all, smallestSpeakers(all.main, flags.holdOut)) });

    const finished: CheckpointFile<OptimiserState>[] = [];
    for (const { dir, data } of stages) {
      const ids = [data.main, data.extra].map((part) =>
        part.map(({ id, energies, words, label }) => [id, energies.rows, words, label]),
      );
      const run = { options, ids, models: [aligner.acoustic, start.acoustic] };
      const checkpoints = new CheckpointFile<OptimiserState>(dir, run, resume);
      const stage = `Training ${basename(dir)}`;
      const model = await trainTdnn(backend, { ...start, name }, data, options, {
        stage,
        report: startProgress,
        checkpoints,
      });
      await saveModel(dir === out ? await withNativeMoments(backend, model, [...main, ...native]) : model, dir);
      finished.push(checkpoints);
    }
    // Kept until now, so that --resume passes over the stages that are done.
    for (const checkpoints of finished) await checkpoints.remove();
  });
  tell(`Wrote ${out}. It gives GOP values; "webgop train scorer" adds fitted scores.`);
}

export function define(command: Command): void {
  addTrainingOptions(command)
    .option("--aligner <name|dir>", "the model whose alignments and phones are used", "gmm")
    .option("--init <name|dir>", "fine-tune this network")
    .addOption(
      new Option("--objective <name>", "cross-entropy or lattice-free MMI").choices(["ce", "lfmmi"]).default("ce"),
    )
    .option("--epochs <n>", "passes over the corpus", integer(1, 1000), 8)
    .option("--rate <x>", "the peak learning rate", decimal(1e-6, 0.1), 0.002)
    .option("--width <n>", "units in each layer of a new network", integer(8, 2048), 192)
    .option("--native-share <x>", "--native speech in each epoch, as a share of the corpus", decimal(0, 100), 0.5)
    .option("--hold-out <x>", "leave out the smallest speakers, up to this share of the speech", decimal(0, 0.5), 0)
    .option("--folds <n>", "also train DIR/fold-1 and on, each without some speakers", integer(2, 20))
    .option("--resume", "go on from the checkpoints in --out")
    .action(run);
  addExamples(
    command,
    "webgop train tdnn LibriSpeech/train-clean-5 --out native",
    "webgop train tdnn speechocean762/train --labels speechocean762/resource/scores.json --init native --folds 3 --out learners",
  );
}
