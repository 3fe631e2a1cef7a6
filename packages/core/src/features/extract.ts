import type { SignalKernels } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import type { Matrix } from "../math/matrix.ts";
import { cepstra } from "./cepstrum.ts";
import type { FeatureConfig, MelConfig, Normalisation } from "./config.ts";
import { addContext } from "./context.ts";
import { onlineIvectors, withIvectors } from "./ivectors.ts";
import { logFrameEnergies, logMel, melEnergies } from "./mel.ts";
import { lessSlidingMean } from "./sliding-mean.ts";
import { normaliseSpeech, type SpeechLevel } from "./speech-normalisation.ts";
import { normaliseForWhisper, whisperEnergies } from "./whisper-mel.ts";

/** The first half of `extractFeatures`. */
export function energiesOf(signal: SignalKernels, samples: Float32Array, mel: MelConfig): Matrix {
  return mel.style === "whisper" ? whisperEnergies(signal, samples) : melEnergies(signal, samples, mel);
}

function logsOf(signal: SignalKernels, energies: Matrix, normalisation: Normalisation, level?: SpeechLevel): Matrix {
  if (normalisation.kind === "speech") return normaliseSpeech(signal, energies, normalisation.shape, level);
  return normalisation.kind === "whisper" ? normaliseForWhisper(energies) : logMel(signal, energies);
}

function subtractMeans({ rows, cols, data }: Matrix): void {
  for (let col = 0; col < cols; col++) {
    let sum = 0;
    for (let i = col; i < data.length; i += cols) sum += data[i];
    const mean = sum / rows;
    for (let i = col; i < data.length; i += cols) data[i] -= mean;
  }
}

/** The second half of `extractFeatures`. `logEnergies`, one a frame, is needed only with `useEnergy`. */
export function featuresFromEnergies(
  signal: SignalKernels,
  energies: Matrix,
  config: FeatureConfig,
  logEnergies?: Float32Array,
  level?: SpeechLevel,
): Matrix {
  const { normalisation, cepstrum } = config;
  const logs = logsOf(signal, energies, normalisation, level);
  const features = cepstrum ? cepstra(logs, cepstrum) : logs;
  if (cepstrum?.useEnergy) {
    if (!logEnergies) throw new WebgopError("internal", "These features need each frame's log energy.");
    for (let row = 0; row < features.rows; row++) features.data[row * features.cols] = logEnergies[row];
  }
  const ivectors = config.ivectors && onlineIvectors(features, config.ivectors);
  if (normalisation.kind === "utterance") subtractMeans(features);
  const normalised = normalisation.kind === "sliding" ? lessSlidingMean(features, normalisation) : features;
  const own = addContext(normalised, config.context);
  return ivectors ? withIvectors(own, ivectors) : own;
}

/** Samples run from -1 to 1, at `config.mel.sampleRate`. */
export function extractFeatures(signal: SignalKernels, samples: Float32Array, config: FeatureConfig): Matrix {
  const logEnergies = config.cepstrum?.useEnergy ? logFrameEnergies(samples, config.mel) : undefined;
  return featuresFromEnergies(signal, energiesOf(signal, samples, config.mel), config, logEnergies);
}
