import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { importKaldiModel, type KaldiModelFiles } from "@webgop/core/formats/kaldi/import-model";
import { usableDictionary } from "@webgop/core/formats/mfa/dictionary";
import { mfaModelFiles } from "@webgop/core/formats/mfa/model-files";
import { decodeModel, encodeModel, MODEL_FILE } from "@webgop/core/formats/model-file";
import type { Model } from "@webgop/core/model/model";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { Argument, type Command } from "commander";
import { type KaldiFlags, readKaldiFolder } from "../import/kaldi-folder.ts";
import { openMfaArchive } from "../import/mfa-archive.ts";
import { claimFile } from "../io/claim.ts";
import { writeAtomic } from "../io/files.ts";
import { counted, tell, warn } from "../io/terminal.ts";
import { addExamples, readLexicons } from "../options/common.ts";

type Format = "kaldi" | "mfa";

interface Flags extends KaldiFlags {
  out?: string;
  lexicon?: string;
  usePriors?: boolean;
}

async function readMfa(path: string, flags: Flags): Promise<KaldiModelFiles> {
  if (flags.mfccConfig !== undefined || flags.ivectorExtractor !== undefined) {
    throw new WebgopError(
      "usage",
      "An MFA model describes its own features. Leave out --mfcc-config and --ivector-extractor.",
    );
  }
  const { files, lacksAlignmentModel } = mfaModelFiles(path, await openMfaArchive(path));
  if (lacksAlignmentModel) {
    warn(
      `${path} was trained with speaker adaptation and has no final.alimdl. WebGOP does not adapt, so it will hear less well than in MFA.`,
    );
  }
  return files;
}

async function readLexicon(model: Model, path: string, format: Format): Promise<string> {
  const [lexicon] = await readLexicons([path]);
  const { text, droppedLines } = format === "mfa" ? usableDictionary(model, lexicon) : { ...lexicon, droppedLines: [] };
  // A faulty line is named now, while it still has a file.
  await loadPronouncer(model, [{ name: lexicon.name, text }]);
  if (droppedLines.length > 0) {
    const dropped = counted(droppedLines.length, "line");
    warn(`Left out ${dropped} of ${path} with phones that the model lacks. The first is line ${droppedLines[0]}.`);
  }
  return text;
}

async function run(format: Format, source: string, flags: Flags): Promise<void> {
  const out = flags.out ?? `${basename(resolve(source)).replace(/\.zip$/i, "")}-webgop`;
  const path = join(out, MODEL_FILE);
  if (flags.out === undefined && existsSync(path)) {
    throw new WebgopError(
      "usage",
      `${out} already holds a model. Pass --out ${out} to replace it, or name another folder.`,
    );
  }
  await claimFile("--out", path, out);
  const files = await (format === "mfa" ? readMfa(source, flags) : readKaldiFolder(source, flags));
  const { model, kind, hasPriors } = importKaldiModel(files, basename(resolve(out)));
  if (flags.usePriors) model.alignsByPosteriors = undefined;
  if (flags.lexicon !== undefined) model.lexicon = await readLexicon(model, flags.lexicon, format);
  const bytes = encodeModel(model);
  // Never write a model that would not load.
  decodeModel(bytes, files.model.name);
  await writeAtomic(path, bytes);

  if (!files.mfccOptions) {
    warn(
      kind === "gmm"
        ? `${source} has no conf/mfcc.conf. Assuming 16 kHz and --use-energy=false, as in most recipes.`
        : `${source} has no conf/mfcc_hires.conf. Assuming 40 MFCCs of 16 kHz audio, as in most recipes. Pass --mfcc-config if not.`,
    );
  }
  // Chain models are trained without priors.
  if (!hasPriors && kind !== "chain") {
    warn(`${source} has no ${kind === "gmm" ? "final.occs" : "priors"}, so all states get the same prior.`);
  }
  if (model.language === "other" && !model.lexicon) {
    warn("The phones are not ARPAbet, so words need a lexicon. Pass --lexicon, here or when you score.");
  }
  const sizes = `${counted(model.phones.length, "phone")}, ${counted(model.logPriors.length, "state")}`;
  const used = [
    format === "kaldi" ? files.mfccOptions : undefined,
    model.features.ivectors && files.extractor?.extractor,
  ].flatMap((file) => file?.name ?? []);
  tell(`Imported ${files.model.name} (${sizes})${used.length > 0 ? ` with ${used.join(" and ")}` : ""}.`);
  tell(`Use it with --model ${out}. Its scores are a rule of thumb until you run: webgop calibrate ${out} CORPUS`);
}

export function define(command: Command): void {
  command
    .addArgument(new Argument("<format>", "the toolkit that made the model").choices(["kaldi", "mfa"]))
    .argument("<model>", "a Kaldi folder with final.mdl, tree and phones.txt, or an MFA acoustic model's zip")
    .option("--out <dir>", "the new model's folder (default: NAME-webgop, in the working directory)")
    .option("--lexicon <file>", "pronunciations to store in the model; needed unless its phones are ARPAbet")
    .option("--mfcc-config <file>", "Kaldi: the feature options, if they are not where the recipes keep them")
    .option("--ivector-extractor <dir>", "Kaldi: the folder with final.ie, likewise")
    .option("--use-priors", "Kaldi: align a network as nnet3-align-compiled does, not as the GOP recipe does")
    .action(run);
  addExamples(
    command,
    "webgop import kaldi exp/nnet3_cleaned/tdnn_sp --out my-model",
    "webgop import kaldi exp/tri2b --lexicon data/local/dict/lexicon.txt --out german",
    "webgop import mfa french_mfa.zip --lexicon french_mfa.dict --out french",
  );
}
