import { strideOf } from "../acoustic/families.ts";
import { prepareSpeech, type Speech } from "../audio/prepare.ts";
import type { Recording } from "../audio/recording.ts";
import { scratch } from "../audio/scratch.ts";
import type { SignalKernels } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import { isKaldis } from "../features/config.ts";
import { type Contour, contourOf } from "../features/contour.ts";
import { energiesOf, featuresFromEnergies } from "../features/extract.ts";
import { logFrameEnergies } from "../features/mel.ts";
import type { Matrix } from "../math/matrix.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import { type Model, needsContour } from "../model/model.ts";
import type { Warning } from "../result/result.ts";
import type { Aside } from "../result/set-aside.ts";
import type { PromptWord, Pronouncer } from "../text/prompt.ts";
import { fewestPhones } from "./anchors.ts";
import { samplesWithout } from "./excerpt.ts";
import type { Utterance } from "./options.ts";

/** An utterance that is ready for the device. */
export interface Plan {
  utterance: Utterance;
  duration: number;
  words: PromptWord[];
  pronouncer: Pronouncer;
  /** How many of the words may have been read. */
  reach: number;
  /** What was taken out of the recording. Features, contour and `offset` are of the rest, joined. */
  asides: Aside[];
  features: Matrix;
  /** Only the scorer, delivery and tones need it. */
  contour?: Contour;
  /** When the features start in the recording. */
  offset: number;
  /** Of the audio, and of the text. */
  warnings: Warning[];
  textWarnings: Warning[];
}

/** Three times as fast as people speak. */
const MOST_PHONES_PER_SECOND = 36;

/** A plan keeps none of its samples. */
const sampleSpace = scratch();

export function tooShort(duration: number, words: number): WebgopError {
  return new WebgopError(
    "audio-too-short",
    `The recording, of ${duration.toFixed(2)} s, is too short for its ${words} word${words === 1 ? "" : "s"}. Check that the text is this recording's, and that the recording is whole.`,
  );
}

/** The samples that a model hears, and where in the recording they start. */
export function heardSamples(model: Model, speech: Speech): { samples: Float32Array; start: number } {
  const { mel } = model.features;
  if (isKaldis(model.features)) return { samples: speech.samples, start: 0 };
  // Frames keep to the recording's own grid, so that a slightly different onset does not shift them all.
  const start = speech.start - (speech.start % (strideOf(model) * mel.frameShift));
  return { samples: speech.samples.subarray(start, speech.end), start };
}

function analyse(signal: SignalKernels, model: Model, samples: Float32Array): { features: Matrix; contour?: Contour } {
  const { mel, cepstrum } = model.features;
  const energies = energiesOf(signal, samples, mel);
  const logEnergies = cepstrum?.useEnergy ? logFrameEnergies(samples, mel) : undefined;
  return {
    features: featuresFromEnergies(signal, energies, model.features, logEnergies),
    contour: needsContour(model)
      ? contourOf(signal, samples, mel.sampleRate, energies, model.tones !== undefined)
      : undefined,
  };
}

/** Whether the reader may stop before the text's end. */
export function mayStop({ miscues }: Model, words: PromptWord[]): boolean {
  return miscues !== undefined && !words.some(({ fixed }) => fixed);
}

function planAudio(
  loaded: LoadedModel,
  recording: Recording,
  words: PromptWord[],
): Pick<Plan, "reach" | "features" | "contour" | "offset" | "warnings"> {
  const { model, backend } = loaded;
  const { sampleRate } = model.features.mel;
  const speech = prepareSpeech(backend.signal, recording, sampleRate, sampleSpace);
  loaded.lap("audio");
  let [reach, room] = [0, MOST_PHONES_PER_SECOND * speech.duration];
  for (; reach < words.length && fewestPhones(words[reach]) <= room; reach++) room -= fewestPhones(words[reach]);
  if (reach < (mayStop(model, words) ? 1 : words.length)) throw tooShort(speech.duration, words.length);
  const { samples, start } = heardSamples(model, speech);
  const { features, contour } = analyse(backend.signal, model, samples);
  loaded.lap("features");
  return { reach, features, contour, offset: start / sampleRate, warnings: speech.warnings };
}

export function planUtterance(loaded: LoadedModel, pronouncer: Pronouncer, utterance: Utterance): Plan {
  const { recording } = utterance;
  const { words, warnings: textWarnings } = pronouncer.pronounce(utterance.text, utterance.phones);
  loaded.lap("text");
  const duration = recording.samples.length / recording.sampleRate;
  return {
    utterance,
    duration,
    words,
    pronouncer,
    textWarnings,
    asides: [],
    ...planAudio(loaded, recording, words),
  };
}

/** The plan of the same recording less `asides`, for no more than its first `reach` words. */
export function planExcerpt(loaded: LoadedModel, plan: Plan, asides: Aside[], reach = plan.reach): Plan {
  const { recording } = plan.utterance;
  const samples = samplesWithout(recording.samples, recording.sampleRate, asides);
  return { ...plan, asides, ...planAudio(loaded, { ...recording, samples }, plan.words.slice(0, reach)) };
}
