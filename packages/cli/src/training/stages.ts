import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import type { Backend } from "@webgop/core/compute/backend";
import { WebgopError } from "@webgop/core/errors";
import { MODEL_FILE } from "@webgop/core/formats/model-file";
import type { Model } from "@webgop/core/model/model";
import { type AlignedUtterance, alignCorpus } from "@webgop/core/train/alignments";
import { smallestSpeakers, speakerFolds, speakersOf, type TrainingUtterance } from "@webgop/core/train/corpus";
import { OPTIMISERS, type Stage } from "@webgop/core/train/fitting";
import { withNativeMoments } from "@webgop/core/train/observations";
import type { OptimiserState } from "@webgop/core/train/optimiser";
import type { TdnnData, TdnnOptions } from "@webgop/core/train/tdnn";
import { type Command, Option } from "commander";
import { removeFile } from "../io/files.ts";
import { noteOutputs } from "../io/inputs.ts";
import { startProgress } from "../io/progress.ts";
import { counted, tell, warn } from "../io/terminal.ts";
import { saveModel } from "../models/store.ts";
import { decimal, integer } from "../options/common.ts";
import { CHECKPOINT_FILE, CheckpointFile } from "./checkpoint.ts";
import { claimOutput, type TrainingFlags } from "./command.ts";
import { noiseOption } from "./material.ts";

/** What the trainers of networks have in common. */
export interface NetworkFlags extends TrainingFlags, Omit<TdnnOptions, "extraShare"> {
  aligner: string;
  nativeShare: number;
  holdOut: number;
  folds?: number;
  noise?: string;
  resume?: boolean;
}

export interface NetworkRun {
  data: TdnnData;
  folds: Set<string>[];
  /** All that decides the result, besides the data and the flags. */
  origin: object;
  /** For the moments of native speech. */
  corpus: TrainingUtterance[];
  train(data: TdnnData, stage: Stage): Promise<Model>;
}

export function addNetworkOptions(
  command: Command,
  { aligner, epochs, nativeShare }: Pick<NetworkFlags, "aligner" | "epochs" | "nativeShare">,
): Command {
  return command
    .option("--aligner <name|dir>", "the model whose alignments and phones are used", aligner)
    .addOption(
      new Option("--objective <name>", "cross-entropy or lattice-free MMI").choices(["ce", "lfmmi"]).default("ce"),
    )
    .addOption(
      new Option("--optimiser <name>", "muon suits much speech and few epochs (default: adamw)").choices(OPTIMISERS),
    )
    .addOption(noiseOption())
    .option("--epochs <n>", "passes over the corpus", integer(1, 1000), epochs)
    .option("--rate <x>", "the peak learning rate", decimal(1e-6, 0.1), 0.002)
    .option("--width <n>", "units in each layer of a new network", integer(8, 2048), 192)
    .option(
      "--native-share <x>",
      "--native speech in each epoch, as a share of the corpus",
      decimal(0, 100),
      nativeShare,
    )
    .option("--hold-out <x>", "leave out the smallest speakers, up to this share of the speech", decimal(0, 0.5), 0)
    .option("--folds <n>", "also train DIR/fold-1 and on, each without some speakers", integer(2, 20))
    .option("--resume", "go on from the checkpoints in --out");
}

function without({ main, extra, backgrounds }: TdnnData, speakers: ReadonlySet<string>): TdnnData {
  const kept = ({ speaker }: AlignedUtterance): boolean => !speakers.has(speaker);
  const heldOut = main.filter((utterance) => !kept(utterance));
  return { main: main.filter(kept), extra: extra.filter(kept), heldOut, backgrounds };
}

/** Only an unfinished run can be resumed. A forced one clears the last run's folds, which a scorer would take for its own. */
export async function claimRun({ out, resume, force }: NetworkFlags): Promise<string> {
  const files = existsSync(out) && statSync(out).isDirectory() ? readdirSync(out) : [];
  const earlier = files.filter((file) => /^fold-\d+$/.test(file) || file === CHECKPOINT_FILE);
  const name = await claimOutput({ out, force: force || (resume && files.includes(CHECKPOINT_FILE)) });
  noteOutputs(
    "--out",
    earlier.map((dir) => join(out, dir, MODEL_FILE)),
  );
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
    if (existsSync(join(out, file))) await removeFile(join(out, file));
  }
  return name;
}

export async function alignCorpora(
  backend: Backend,
  aligner: Model,
  corpora: TrainingUtterance[][],
): Promise<AlignedUtterance[][]> {
  const total = corpora.flat().length;
  const progress = startProgress("Aligning", total);
  const advance = (count: number): void => progress.advance(count);
  const aligned: AlignedUtterance[][] = [];
  for (const corpus of corpora)
    aligned.push(corpus.length > 0 ? await alignCorpus(backend, aligner, corpus, { advance }) : []);
  progress.finish();
  const lost = total - aligned.flat().length;
  if (lost > 0) warn(`${counted(lost, "utterance")} could not be aligned, being too short for the text.`);
  return aligned;
}

/** The speakers that each fold leaves out, of those whom the starting network has not `heard`. */
export function foldsOf({ folds = 0 }: NetworkFlags, { main, extra }: TdnnData, heard: string[] = []): Set<string>[] {
  const unheard = [...main, ...extra].filter(({ speaker }) => !heard.includes(speaker));
  if (speakersOf(unheard).length >= folds) return speakerFolds(unheard, folds);
  const whom = heard.length > 0 ? " whom --init has not heard" : "";
  throw new WebgopError("usage", `--folds ${folds} needs that many speakers${whom}.`);
}

/** Trains and saves the folds, then the model itself. */
export async function runStages(backend: Backend, flags: NetworkFlags, run: NetworkRun): Promise<void> {
  const { out, resume = false, objective, optimiser, noise, epochs, rate, width, seed, nativeShare } = flags;
  const all = run.data;
  const stages = run.folds.map((speakers, i) => ({ dir: join(out, `fold-${i + 1}`), data: without(all, speakers) }));
  stages.push({ dir: out, data: without(all, smallestSpeakers(all.main, flags.holdOut)) });

  const finished: CheckpointFile<OptimiserState>[] = [];
  for (const { dir, data } of stages) {
    const ids = [data.main, data.extra].map((part) =>
      part.map(({ id, energies, words, label }) => [id, energies.rows, words, label]),
    );
    const options = { objective, epochs, rate, width, seed, nativeShare, optimiser, noise };
    const checkpoints = new CheckpointFile<OptimiserState>(dir, { options, ids, origin: run.origin }, resume);
    const model = await run.train(data, { stage: `Training ${basename(dir)}`, report: startProgress, checkpoints });
    await saveModel(dir === out ? await withNativeMoments(backend, model, run.corpus) : model, dir);
    finished.push(checkpoints);
  }
  // Kept until now, so that --resume passes over the stages that are done.
  for (const checkpoints of finished) await checkpoints.remove();
  tell(`Wrote ${out}. It gives GOP values; "webgop train scorer" adds fitted scores.`);
}
