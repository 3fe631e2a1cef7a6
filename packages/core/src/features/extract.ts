import { WebgopError } from "../errors.ts";
import type { Matrix } from "../matrix.ts";
import { cepstra } from "./cepstrum.ts";
import type { FeatureConfig } from "./config.ts";
import { addContext } from "./context.ts";
import { logFrameEnergies, logMel, melEnergies } from "./mel.ts";
import { normaliseSpeech } from "./speech-normalisation.ts";

function subtractMeans({ rows, cols, data }: Matrix): void {
  for (let col = 0; col < cols; col++) {
    let sum = 0;
    for (let i = col; i < data.length; i += cols) sum += data[i];
    const mean = sum / rows;
    for (let i = col; i < data.length; i += cols) data[i] -= mean;
  }
}

/** The second half of `extractFeatures`. `logEnergies`, one a frame, is needed only with `useEnergy`. */
export function featuresFromEnergies(energies: Matrix, config: FeatureConfig, logEnergies?: Float32Array): Matrix {
  const { normalisation, cepstrum } = config;
  const logs = normalisation.kind === "speech" ? normaliseSpeech(energies, normalisation.shape) : logMel(energies);
  const features = cepstrum ? cepstra(logs, cepstrum) : logs;
  if (cepstrum?.useEnergy) {
    if (!logEnergies) throw new WebgopError("internal", "These features need each frame's log energy.");
    for (let row = 0; row < features.rows; row++) features.data[row * features.cols] = logEnergies[row];
  }
  if (normalisation.kind === "utterance") subtractMeans(features);
  return addContext(features, config.context);
}

/** A model's input, one row a frame. Samples run from -1 to 1, at `config.mel.sampleRate`. */
export function extractFeatures(samples: Float32Array, config: FeatureConfig): Matrix {
  const logEnergies = config.cepstrum?.useEnergy ? logFrameEnergies(samples, config.mel) : undefined;
  return featuresFromEnergies(melEnergies(samples, config.mel), config, logEnergies);
}
