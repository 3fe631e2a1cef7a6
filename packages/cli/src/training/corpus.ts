import { basename, resolve } from "node:path";
import { prepareSpeech } from "@webgop/core/audio/prepare";
import { messageOf, WebgopError } from "@webgop/core/errors";
import type { Labels } from "@webgop/core/evaluate/labels";
import type { MelConfig } from "@webgop/core/features/config";
import { contourOf } from "@webgop/core/features/contour";
import { energiesOf } from "@webgop/core/features/extract";
import { logFrameEnergies } from "@webgop/core/features/mel";
import { sum } from "@webgop/core/math/numeric";
import type { Model } from "@webgop/core/model/model";
import { heardSamples } from "@webgop/core/pipeline/plan";
import { isFailure } from "@webgop/core/result/result";
import type { Pronouncer } from "@webgop/core/text/prompt";
import { matchLabel } from "@webgop/core/train/adapt/match-label";
import { speakersOf, type TrainingUtterance } from "@webgop/core/train/corpus";
import { signal } from "@webgop/kernels/signal/kernels";
import { loadUtterance } from "../corpus/load.ts";
import { type CorpusEntry, type CorpusItem, readCorpus } from "../corpus/read.ts";
import { noSharedIds } from "../evaluate/labels.ts";
import { startProgress } from "../io/progress.ts";
import { counted, printable, tell, warn } from "../io/terminal.ts";

export interface TrainingSource {
  mel: MelConfig;
  /** A second spectrum, on the same frames. */
  encoderMel?: MelConfig;
  pronouncer: Pronouncer;
  labels?: Labels;
  textPhone?: string;
  allowCommands?: boolean;
  /** Tracks pitch too, for the scorer. */
  contours?: boolean;
  /** Tracks it as for tones. */
  closely?: boolean;
  /** Passes over other speakers without reading their audio. */
  wanted?(speaker: string): boolean;
  /** For fitting this model to the labels: speech is read as scoring would read it, and only if it has a label. */
  model?: Model;
  /** Gets each labelled item, with the phones that its prompt was fixed to. */
  onLabelled?(item: CorpusItem): void;
}

/** Training aligns a recording whole. */
const LONGEST_SECONDS = 60;

function readPrompt(item: CorpusItem, source: TrainingSource): Pick<TrainingUtterance, "words" | "label"> {
  const { pronouncer } = source;
  const label = source.labels?.get(item.id);
  if (!label) return pronouncer.pronounce(item.text, item.phones);
  const matched = matchLabel(item, label, pronouncer);
  for (const { message } of matched.mismatches) warn(`${printable(message)}.`);
  source.onLabelled?.({ ...item, phones: matched.phones });
  return matched;
}

export async function loadSpeech(
  item: CorpusItem,
  source: Pick<TrainingSource, "mel" | "encoderMel" | "contours" | "closely" | "model">,
): Promise<Pick<TrainingUtterance, "energies" | "logEnergies" | "encoderEnergies" | "contour">> {
  const { mel, model } = source;
  const speech = prepareSpeech(signal, (await loadUtterance(item)).recording, mel.sampleRate);
  const samples = model ? heardSamples(model, speech).samples : speech.samples.subarray(speech.start, speech.end);
  if (samples.length > LONGEST_SECONDS * mel.sampleRate) {
    throw new WebgopError("audio-too-long", `Training takes up to ${LONGEST_SECONDS} s. Cut it with a segments file.`);
  }
  const energies = energiesOf(signal, samples, mel);
  const encoderEnergies = source.encoderMel && energiesOf(signal, samples, source.encoderMel);
  const logEnergies = model?.features.cepstrum?.useEnergy ? logFrameEnergies(samples, mel) : undefined;
  const contour = source.contours ? contourOf(signal, samples, mel.sampleRate, energies, source.closely) : undefined;
  return { energies, logEnergies, encoderEnergies, contour };
}

function withLabels(entries: CorpusEntry[], input: string, labels: Labels): CorpusEntry[] {
  const labelled = entries.filter(({ id }) => labels.has(id));
  if (labelled.length === 0)
    throw noSharedIds([input, entries.map(({ id }) => id)], ["the file of labels", labels.keys()]);
  const others = entries.length - labelled.length;
  if (others > 0) tell(`${input}: passing over ${counted(others, "utterance")} with no label.`);
  return labelled;
}

/** Reads corpora into memory, about 60 MB an hour. A bad item is named and left out. */
export async function loadTrainingCorpus(
  inputs: readonly string[],
  source: TrainingSource,
): Promise<TrainingUtterance[]> {
  const { textPhone, allowCommands, wanted, labels } = source;
  const corpus: TrainingUtterance[] = [];
  for (const input of inputs) {
    const listed = await readCorpus(input, { textPhone, allowCommands });
    const entries = source.model && labels ? withLabels(listed, input, labels) : listed;
    const progress = startProgress(`Reading ${basename(resolve(input))}`, entries.length);
    const loaded: TrainingUtterance[] = [];
    for (const entry of entries) {
      try {
        if (isFailure(entry)) throw new Error(entry.error.message);
        const speaker = entry.speaker ?? labels?.get(entry.id)?.speaker ?? entry.id;
        if (!wanted || wanted(speaker)) {
          const { words, label } = readPrompt(entry, source);
          loaded.push({ id: entry.id, speaker, words, label, ...(await loadSpeech(entry, source)) });
        }
      } catch (error) {
        warn(`${entry.id} is left out. ${messageOf(error)}`);
      }
      progress.advance();
    }
    progress.finish();
    if (loaded.length === 0 && !wanted) {
      throw new WebgopError("training-failed", `${input} has no recording to train on. See the warnings above.`);
    }
    if (loaded.length > 1 && loaded.every(({ id, speaker }) => id === speaker)) {
      warn(
        `${input} names no speakers, so held-out recordings may share a voice with training ones, and look too good.`,
      );
    }
    const frames = sum(loaded.map(({ energies }) => energies.rows));
    const hours = (frames * source.mel.frameShift) / source.mel.sampleRate / 3600;
    const speakers = counted(speakersOf(loaded).length, "speaker");
    tell(`${input}: ${counted(loaded.length, "utterance")}, ${speakers}, ${hours.toFixed(2)} h of speech.`);
    for (const utterance of loaded) corpus.push(utterance);
  }
  if (labels && corpus.length > 0 && !corpus.some(({ label }) => label)) {
    throw new WebgopError("bad-labels", "No utterance has a label. Check that the labels' ids are the corpus's.");
  }
  return corpus;
}
