import { basename, resolve } from "node:path";
import { prepareSpeech } from "@webgop/core/audio/prepare";
import { messageOf, WebgopError } from "@webgop/core/errors";
import type { Labels, UtteranceLabel } from "@webgop/core/evaluate/labels";
import type { MelConfig } from "@webgop/core/features/config";
import { contourOf } from "@webgop/core/features/contour";
import { melEnergies } from "@webgop/core/features/mel";
import { sum } from "@webgop/core/numeric";
import { isFailure } from "@webgop/core/result";
import type { Pronouncer } from "@webgop/core/text/prompt";
import { speakersOf, type TrainingUtterance } from "@webgop/core/train/corpus";
import { loadUtterance } from "../corpus/load.ts";
import { type CorpusItem, readCorpus } from "../corpus/read.ts";
import { startProgress } from "../progress.ts";
import { counted, tell, warn } from "../terminal.ts";

export interface TrainingSource {
  mel: MelConfig;
  pronouncer: Pronouncer;
  labels?: Labels;
  textPhone?: string;
  allowCommands?: boolean;
  /** Tracks pitch too, for the scorer. */
  contours?: boolean;
  /** Passes over other speakers without reading their audio. */
  wanted?(speaker: string): boolean;
}

/** Training aligns a recording whole. */
const LONGEST_SECONDS = 60;

/** Ratings are of particular phones, so those replace the lexicon's. */
function ratedPhones(label: UtteranceLabel | undefined): string[][] | undefined {
  const phones = label?.words.map((word) => word.phones ?? []);
  return phones?.length && phones.every(({ length }) => length > 0) ? phones : undefined;
}

async function load(item: CorpusItem, speaker: string, source: TrainingSource): Promise<TrainingUtterance> {
  const { mel, pronouncer } = source;
  const label = source.labels?.get(item.id);
  const { words } = pronouncer.pronounce(item.text, item.phones ?? ratedPhones(label));
  if (label && label.words.length > 0 && label.words.length !== words.length) {
    throw new WebgopError("bad-labels", `It has ${words.length} words, and its labels ${label.words.length}.`);
  }
  const speech = prepareSpeech((await loadUtterance(item)).recording, mel.sampleRate);
  const samples = speech.samples.subarray(speech.start, speech.end);
  if (samples.length > LONGEST_SECONDS * mel.sampleRate) {
    throw new WebgopError("audio-too-long", `Training takes up to ${LONGEST_SECONDS} s. Cut it with a segments file.`);
  }
  const energies = melEnergies(samples, mel);
  const contour = source.contours ? contourOf(samples, mel.sampleRate, energies) : undefined;
  return { id: item.id, speaker, energies, contour, words, label };
}

/** Reads corpora into memory, about 60 MB an hour. A bad item is named and left out. */
export async function loadTrainingCorpus(
  inputs: readonly string[],
  source: TrainingSource,
): Promise<TrainingUtterance[]> {
  const { textPhone, allowCommands, wanted } = source;
  const corpus: TrainingUtterance[] = [];
  for (const input of inputs) {
    const entries = await readCorpus(input, { textPhone, allowCommands });
    const progress = startProgress(`Reading ${basename(resolve(input))}`, entries.length);
    const loaded: TrainingUtterance[] = [];
    for (const entry of entries) {
      try {
        if (isFailure(entry)) throw new Error(entry.error.message);
        const speaker = entry.speaker ?? entry.id;
        if (!wanted || wanted(speaker)) loaded.push(await load(entry, speaker, source));
      } catch (error) {
        warn(`${entry.id} is left out. ${messageOf(error)}`);
      }
      progress.advance();
    }
    progress.finish();
    if (loaded.length === 0 && !wanted) {
      throw new WebgopError("training-failed", `${input} has no recording to train on. See the warnings above.`);
    }
    const frames = sum(loaded.map(({ energies }) => energies.rows));
    const hours = (frames * source.mel.frameShift) / source.mel.sampleRate / 3600;
    const speakers = counted(speakersOf(loaded).length, "speaker");
    tell(`${input}: ${counted(loaded.length, "utterance")}, ${speakers}, ${hours.toFixed(2)} h of speech.`);
    for (const utterance of loaded) corpus.push(utterance);
  }
  if (source.labels && !corpus.some(({ label }) => label)) {
    throw new WebgopError("bad-labels", "No utterance has a label. Check that the labels' ids are the corpus's.");
  }
  return corpus;
}
