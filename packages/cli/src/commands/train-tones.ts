import { WebgopError } from "@webgop/core/errors";
import { toneSpans } from "@webgop/core/rating/tone/spans";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import type { AlignedUtterance } from "@webgop/core/train/alignments";
import type { TonalSpeech } from "@webgop/core/train/tone/examples";
import { fitTones, type ToneOptions } from "@webgop/core/train/tone/fit";
import type { Command } from "commander";
import { startProgress } from "../io/progress.ts";
import { tell } from "../io/terminal.ts";
import { loadModel, readModel, saveModel } from "../models/store.ts";
import { addExamples, allowCommandsOption, backendOption, decimal, integer, threadsOption } from "../options/common.ts";
import { claimOutput, type TrainingFlags, withBackend } from "../training/command.ts";
import { loadTrainingCorpus } from "../training/corpus.ts";
import { alignCorpora } from "../training/stages.ts";

interface Flags extends TrainingFlags, ToneOptions {
  model: string;
  aligner?: string;
  tuning: string[];
}

function tonal({ speaker, contour, segments, words }: AlignedUtterance): TonalSpeech[] {
  const spans = toneSpans(segments, words, 1);
  return contour && spans.length > 0 ? [{ speaker, contour, spans }] : [];
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const model = await readModel(flags.model);
  const aligner = await loadModel(flags.aligner ?? flags.model);
  const pronouncer = await loadPronouncer(aligner);
  const { tones } = pronouncer.phonology;
  if (aligner.language !== model.language) {
    throw new WebgopError(
      "usage",
      `--aligner must be of the language of "${model.name}", and "${aligner.name}" is not.`,
    );
  }
  if (!tones) throw new WebgopError("unsupported-model", `The language of "${model.name}" has no tones to learn.`);
  const { mel } = aligner.features;
  if ([mel, model.features.mel].some(({ frameShift, sampleRate }) => 100 * frameShift !== sampleRate)) {
    throw new WebgopError("unsupported-model", "Pitch is tracked every 10 ms. Use models with such frames.");
  }
  const name = await claimOutput(flags);
  const source = { mel, pronouncer, contours: true, closely: true, allowCommands: flags.allowCommands };
  const corpora = [await loadTrainingCorpus(inputs, source), await loadTrainingCorpus(flags.tuning, source)];

  const { model: fitted, figures } = await withBackend(flags, async (backend) => {
    const [corpus, tuning] = (await alignCorpora(backend, aligner, corpora)).map((part) => part.flatMap(tonal));
    return fitTones(backend, corpus, tuning, tones, flags, startProgress);
  });
  await saveModel({ ...model, name, tones: fitted }, flags.out);
  const [recognised, caught] = [figures.recognised, figures.caught].map((share) => `${(100 * share).toFixed(1)}%`);
  tell(`On the --tuning speakers, ${recognised} of tones were recognised, and ${caught} of wrong ones caught.`);
  tell(`Wrote ${flags.out}. Use it with --model ${flags.out}.`);
}

export function define(command: Command): void {
  command
    .argument("<corpus...>", "correct speech with its transcripts: anything that batch takes")
    .requiredOption("--model <name|dir>", "the model to add them to")
    .requiredOption("--tuning <corpus...>", "correct speech of other speakers, which sets the thresholds")
    .requiredOption("--out <dir>", "the new model's folder, whose name becomes the model's")
    .option("--force", "replace a model that is already there")
    .option("--aligner <name|dir>", "a quicker model that finds the syllables (default: --model)")
    .option("--epochs <n>", "passes over the corpus", integer(1, 1000), 8)
    .option("--false-alarms <x>", "the share of right tones that may be flagged", decimal(0.001, 0.25), 0.02)
    .addOption(allowCommandsOption())
    .addOption(backendOption())
    .addOption(threadsOption())
    .option("--seed <n>", "seeds every random choice", integer(0, 2 ** 31), 1)
    .action(run);
  addExamples(command, "webgop train tones natives.jsonl --tuning others.jsonl --model my-mandarin --out with-tones");
}
