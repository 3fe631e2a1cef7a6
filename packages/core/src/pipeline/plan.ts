import { strideOf } from "../acoustic/families.ts";
import { prepareSpeech, type Speech } from "../audio/prepare.ts";
import { scratch } from "../audio/scratch.ts";
import type { SignalKernels } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import { isKaldis } from "../features/config.ts";
import { type Contour, contourOf } from "../features/contour.ts";
import { energiesOf, featuresFromEnergies } from "../features/extract.ts";
import { logFrameEnergies } from "../features/mel.ts";
import type { Matrix } from "../math/matrix.ts";
import { sum } from "../math/numeric.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import type { Model } from "../model/model.ts";
import type { Warning } from "../result/result.ts";
import type { PromptWord, Pronouncer } from "../text/prompt.ts";
import { fewestPhones } from "./anchors.ts";
import type { Utterance } from "./options.ts";

/** An utterance that is ready for the device. */
export interface Plan {
  utterance: Utterance;
  duration: number;
  words: PromptWord[];
  features: Matrix;
  /** Only the scorer and delivery need it. */
  contour?: Contour;
  /** When the features start in the recording. */
  offset: number;
  warnings: Warning[];
}

/** Three times as fast as people speak, so that a reader who stops half-way is still scored. */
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
    contour: (model.scorer ?? model.delivery) && contourOf(signal, samples, mel.sampleRate, energies),
  };
}

export function planUtterance(loaded: LoadedModel, pronouncer: Pronouncer, utterance: Utterance): Plan {
  const { mel } = loaded.model.features;
  const { signal } = loaded.backend;
  const prompt = pronouncer.pronounce(utterance.text, utterance.phones);
  loaded.lap("text");
  const speech = prepareSpeech(signal, utterance.recording, mel.sampleRate, sampleSpace);
  loaded.lap("audio");
  if (sum(prompt.words.map(fewestPhones)) > MOST_PHONES_PER_SECOND * speech.duration) {
    throw tooShort(speech.duration, prompt.words.length);
  }
  const { samples, start } = heardSamples(loaded.model, speech);
  const { features, contour } = analyse(signal, loaded.model, samples);
  loaded.lap("features");
  const warnings = [...speech.warnings, ...prompt.warnings];
  return {
    utterance,
    duration: speech.duration,
    words: prompt.words,
    features,
    contour,
    offset: start / mel.sampleRate,
    warnings,
  };
}
