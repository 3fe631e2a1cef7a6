import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import type { KaldiFile } from "@webgop/core/formats/kaldi/feature-options";
import { importKaldiModel, type KaldiModelFiles } from "@webgop/core/formats/kaldi/import-model";
import { decodeModel, encodeModel, MODEL_FILE } from "@webgop/core/formats/model-file";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { Argument, type Command } from "commander";
import { claimFile } from "../io/claim.ts";
import { readInput, writeAtomic } from "../io/files.ts";
import { counted, tell, warn } from "../io/terminal.ts";
import { addExamples, readLexicons } from "../options/common.ts";

interface Flags {
  out?: string;
  lexicon?: string;
}

/** What Kaldi's scripts leave beside a model that was trained on speaker-adapted features. */
const FMLLR_FILES = ["trans.1", "raw_trans.1", "fmllr.basis"];

async function readModelFolder(dir: string): Promise<KaldiModelFiles> {
  const find = async (...names: string[]): Promise<KaldiFile | undefined> => {
    const name = names.map((each) => join(dir, each)).find(existsSync);
    return name === undefined ? undefined : { name, bytes: await readInput(name) };
  };
  const need = async (cure: string, ...names: string[]): Promise<KaldiFile> => {
    const file = await find(...names);
    if (!file) throw new WebgopError("file-not-found", `${join(dir, names[names.length - 1])}: no such file. ${cure}`);
    return file;
  };
  const folder = "Name the folder of a Kaldi GMM model, such as exp/tri1.";
  const model = await need(folder, "final.alimdl", "final.mdl");
  const transforms = FMLLR_FILES.find((name) => existsSync(join(dir, name)));
  if (transforms && !model.name.endsWith(".alimdl")) {
    throw new WebgopError(
      "unsupported-model",
      `${dir} holds ${transforms} but no final.alimdl, so its model needs fMLLR transforms, which WebGOP does not estimate. Add final.alimdl, or import the model from before speaker-adaptive training.`,
    );
  }
  return {
    model,
    tree: await need(folder, "tree"),
    phones: await need("Copy it from the lang folder that the model was trained with.", "phones.txt"),
    occupancies: await find("final.occs"),
    // The last is where a recipe keeps it, seen from exp/NAME.
    mfccOptions: await find("conf/mfcc.conf", "mfcc.conf", "../../conf/mfcc.conf"),
    cmvnOptions: await find("cmvn_opts"),
    deltaOptions: await find("delta_opts"),
    spliceOptions: await find("splice_opts"),
    transform: await find("final.mat"),
  };
}

async function run(_format: string, dir: string, flags: Flags): Promise<void> {
  const out = flags.out ?? `${basename(resolve(dir))}-webgop`;
  const path = join(out, MODEL_FILE);
  if (flags.out === undefined && existsSync(path)) {
    throw new WebgopError(
      "usage",
      `${out} already holds a model. Pass --out ${out} to replace it, or name another folder.`,
    );
  }
  await claimFile("--out", path, out);
  const files = await readModelFolder(dir);
  const { model } = importKaldiModel(files, basename(resolve(out)));
  if (flags.lexicon !== undefined) {
    const lexicons = await readLexicons([flags.lexicon]);
    // A faulty line is named now, while it still has a file.
    await loadPronouncer(model, lexicons);
    model.lexicon = lexicons[0].text;
  }
  const bytes = encodeModel(model);
  // Never write a model that would not load.
  decodeModel(bytes, files.model.name);
  await writeAtomic(path, bytes);

  if (!files.mfccOptions)
    warn(`${dir} has no conf/mfcc.conf. Assuming 16 kHz and --use-energy=false, as in most recipes.`);
  if (!files.occupancies) warn(`${dir} has no final.occs, so all states get the same prior.`);
  if (model.language === "other" && !model.lexicon) {
    warn("The phones are not ARPAbet, so words need a lexicon. Pass --lexicon, here or when you score.");
  }
  const sizes = `${counted(model.phones.length, "phone")}, ${counted(model.logPriors.length, "state")}`;
  tell(`Imported ${files.model.name} (${sizes})${files.mfccOptions ? ` with ${files.mfccOptions.name}` : ""}.`);
  tell(`It has no fitted scorer, so rely on its GOP values. Use it with --model ${out}`);
}

export function define(command: Command): void {
  command
    .addArgument(new Argument("<format>", "the toolkit that made the model").choices(["kaldi"]))
    .argument("<dir>", "a folder with final.mdl, tree and phones.txt")
    .option("--out <dir>", "the new model's folder (default: NAME-webgop, in the working directory)")
    .option("--lexicon <file>", "pronunciations to store in the model; needed unless its phones are ARPAbet")
    .action(run);
  addExamples(
    command,
    "webgop import kaldi exp/tri1 --out my-model",
    "webgop import kaldi exp/tri2b --lexicon data/local/dict/lexicon.txt --out german",
  );
}
