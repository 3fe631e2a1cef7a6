import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { holdsNetwork, type KaldiModelFiles } from "@webgop/core/formats/kaldi/import-model";
import type { NetworkFiles } from "@webgop/core/formats/kaldi/nnet3/import-network";
import type { ExtractorFiles } from "@webgop/core/formats/kaldi/nnet3/ivector-extractor";
import type { KaldiFile } from "@webgop/core/formats/kaldi/reader";
import { readInput } from "../io/files.ts";

export interface KaldiFlags {
  mfccConfig?: string;
  ivectorExtractor?: string;
}

/** What Kaldi's scripts leave beside a model that was trained on speaker-adapted features. */
const FMLLR_FILES = ["trans.1", "raw_trans.1", "fmllr.basis"];

/** Those outside the folder are where a recipe keeps them, seen from exp/NAME or exp/KIND/NAME. */
const MFCC_FILES = ["conf/mfcc.conf", "mfcc.conf", "../../conf/mfcc.conf"];
const NETWORK_MFCC_FILES = [
  ...["conf/mfcc_hires.conf", "mfcc_hires.conf", "conf/mfcc.conf", "mfcc.conf"],
  ...["../../../conf/mfcc_hires.conf", "../../conf/mfcc_hires.conf"],
];

const read = async (name: string): Promise<KaldiFile> => ({ name, bytes: await readInput(name) });

async function find(dir: string, ...names: string[]): Promise<KaldiFile | undefined> {
  const name = names.map((each) => join(dir, each)).find(existsSync);
  return name === undefined ? undefined : read(name);
}

async function need(cure: string, dir: string, ...names: string[]): Promise<KaldiFile> {
  const file = await find(dir, ...names);
  if (!file) throw new WebgopError("file-not-found", `${join(dir, names[names.length - 1])}: no such file. ${cure}`);
  return file;
}

/** The recipes give exp/chain_X/NAME the extractor of exp/nnet3_X. */
function findExtractor(dir: string): string | undefined {
  const sibling = basename(dirname(resolve(dir))).replace(/^chain/, "nnet3");
  return ["ivector_extractor", "../extractor", `../../${sibling}/extractor`]
    .map((place) => join(dir, place))
    .find((place) => existsSync(join(place, "final.ie")));
}

async function readExtractor(dir: string, modelDir: string): Promise<ExtractorFiles> {
  const cure = "Name the folder that train_ivector_extractor.sh made with --ivector-extractor.";
  const extractor = await need(cure, dir, "final.ie");
  // Training copies the extractor's id into the network's folder.
  const [own, wanted] = await Promise.all([dir, modelDir].map((each) => find(each, "final.ie.id")));
  const idOf = ({ bytes }: KaldiFile): string => new TextDecoder().decode(bytes).trim();
  if (own && wanted && idOf(own) !== idOf(wanted)) {
    throw new WebgopError(
      "damaged-model",
      `${own.name} differs from ${wanted.name}, so the network was trained with another extractor. Name that one with --ivector-extractor.`,
    );
  }
  return {
    extractor,
    background: await need(cure, dir, "final.dubm"),
    transform: await need(cure, dir, "final.mat"),
    cmvnStatistics: await need(cure, dir, "global_cmvn.stats"),
    spliceOptions: await find(dir, "splice_opts", "splice.conf"),
    cmvnOptions: await find(dir, "online_cmvn.conf"),
    options: await find(modelDir, "conf/ivector_extractor.conf"),
    normalisesStatistics: existsSync(join(dir, "online_cmvn_iextractor")),
  };
}

async function readNetworkFiles(dir: string, flags: KaldiFlags): Promise<NetworkFiles> {
  const extractorDir = flags.ivectorExtractor ?? findExtractor(dir);
  const extractor = extractorDir === undefined ? undefined : await readExtractor(extractorDir, dir);
  const onlineCmvn = existsSync(join(dir, "online_cmvn"))
    ? {
        statistics: await need("A network with online CMVN was trained with one.", dir, "global_cmvn.stats"),
        options: (await find(dir, "conf/online_cmvn.conf")) ?? extractor?.cmvnOptions,
      }
    : undefined;
  return { extractor, onlineCmvn, stride: await find(dir, "frame_subsampling_factor") };
}

/** The files of a GMM or nnet3 model, from where Kaldi's scripts leave them. */
export async function readKaldiFolder(dir: string, flags: KaldiFlags): Promise<KaldiModelFiles> {
  const folder = "Name the folder of a Kaldi model, such as exp/tri1 or exp/nnet3/tdnn_sp.";
  const model = await need(folder, dir, "final.alimdl", "final.mdl");
  const isNetwork = holdsNetwork(model);
  const common = {
    model,
    tree: await need(folder, dir, "tree"),
    phones: await need("Copy it from the lang folder that the model was trained with.", dir, "phones.txt"),
    occupancies: await find(dir, "final.occs"),
    mfccOptions: await (flags.mfccConfig === undefined
      ? find(dir, ...(isNetwork ? NETWORK_MFCC_FILES : MFCC_FILES))
      : read(flags.mfccConfig)),
    cmvnOptions: await find(dir, "cmvn_opts"),
  };
  if (isNetwork) return { ...common, ...(await readNetworkFiles(dir, flags)) };

  const transforms = FMLLR_FILES.find((name) => existsSync(join(dir, name)));
  if (transforms && !model.name.endsWith(".alimdl")) {
    throw new WebgopError(
      "unsupported-model",
      `${dir} holds ${transforms} but no final.alimdl, so its model needs fMLLR transforms, which WebGOP does not estimate. Add final.alimdl, or import the model from before speaker-adaptive training.`,
    );
  }
  return {
    ...common,
    deltaOptions: await find(dir, "delta_opts"),
    spliceOptions: await find(dir, "splice_opts"),
    transform: await find(dir, "final.mat"),
  };
}
