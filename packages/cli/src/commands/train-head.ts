import { WHISPER_ENCODERS } from "@webgop/core/acoustic/whisper/sizes";
import { WebgopError } from "@webgop/core/errors";
import { WHISPER_MEL } from "@webgop/core/features/whisper-mel";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import type { AlignedUtterance } from "@webgop/core/train/alignments";
import { sampleBeside } from "@webgop/core/train/corpus";
import { clipsOf, encodeClips, trainHead } from "@webgop/core/train/head";
import { checkAligner, type TdnnData } from "@webgop/core/train/tdnn";
import { signal } from "@webgop/kernels/signal/kernels";
import { type Command, Option } from "commander";
import { startProgress } from "../io/progress.ts";
import { fetchEncoder, readModel } from "../models/store.ts";
import { addEncoderOptions, addExamples, int8Option, integer } from "../options/common.ts";
import { addTrainingOptions, loadCorpora, withBackend, withLexicons } from "../training/command.ts";
import { loadBackgrounds } from "../training/material.ts";
import {
  addNetworkOptions,
  alignCorpora,
  claimRun,
  foldsOf,
  type NetworkFlags,
  runStages,
} from "../training/stages.ts";
import { cacheOption, openStateStore } from "../training/state-store.ts";

interface Flags extends NetworkFlags {
  encoder: keyof typeof WHISPER_ENCODERS;
  layers?: number[];
  cache?: string;
  int8?: boolean;
}

function layerList(text: string): number[] {
  return [...new Set(text.split(",").map((layer) => integer(1, 32)(layer)))].sort((a, b) => a - b);
}

function inEncoderBands({ encoderEnergies, ...utterance }: AlignedUtterance): AlignedUtterance {
  return { ...utterance, energies: encoderEnergies ?? utterance.energies };
}

async function run(inputs: string[], flags: Flags): Promise<void> {
  const { depth, bestLayers, ...size } = WHISPER_ENCODERS[flags.encoder];
  const layers = flags.layers ?? bestLayers;
  if (layers.some((layer) => layer > depth)) {
    throw new WebgopError("usage", `${flags.encoder} has ${depth} layers. Give --layers from 1 to ${depth}.`);
  }
  const aligner = await readModel(flags.aligner);
  checkAligner(aligner);
  const name = await claimRun(flags);
  const start = { ...(await withLexicons(aligner, flags.lexicon)), name };
  const fetched = {
    ...(await fetchEncoder({ repository: flags.encoder, ...size, layers }, flags)),
    coarse: flags.int8,
  };
  const encoder = { ...fetched, store: openStateStore(fetched, flags.cache) };
  const source = { mel: aligner.features.mel, encoderMel: WHISPER_MEL, pronouncer: await loadPronouncer(start) };
  const backgrounds = await loadBackgrounds(flags.noise, WHISPER_MEL);
  const corpora = await loadCorpora(inputs, flags, source);
  const native = sampleBeside(corpora.main, corpora.native, flags.nativeShare, flags.seed);

  await withBackend(flags, async (backend) => {
    const aligned = await alignCorpora(backend, aligner, [corpora.main, native]);
    const [main, extra] = aligned.map((part) => part.map(inEncoderBands));
    const data: TdnnData = { main, extra, heldOut: [], backgrounds };
    const folds = foldsOf(flags, data);
    const clips = clipsOf(signal, data, flags.seed);
    await encodeClips(backend, encoder, clips, startProgress);
    await runStages(backend, flags, {
      data,
      folds,
      origin: [aligner.acoustic, encoder.sha256, layers],
      corpus: [...main, ...extra],
      train: (part, stage) => trainHead(backend, start, encoder, { ...part, clips }, flags, stage),
    });
  });
}

export function define(command: Command): void {
  const encoders = Object.keys(WHISPER_ENCODERS);
  addNetworkOptions(addEncoderOptions(addTrainingOptions(command)), { aligner: "compact", epochs: 4, nativeShare: 0.8 })
    .addOption(
      new Option("--encoder <name>", "the pretrained encoder").choices(encoders).default("openai/whisper-base"),
    )
    .option("--layers <n,...>", "the encoder's layers that the head reads (default: the best that we found)", layerList)
    .addOption(int8Option())
    .addOption(cacheOption())
    .action(run);
  addExamples(
    command,
    "webgop train head speechocean762/train --labels speechocean762/resource/scores.json --native LibriSpeech/train-clean-5 --folds 3 --cache states --out heads",
  );
}
