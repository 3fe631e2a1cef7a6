import { tdnnShapes } from "../acoustic/tdnn.ts";
import { stateSize } from "../acoustic/whisper/encoder.ts";
import type { Linear } from "../compute/layers.ts";
import type { FeatureConfig, MelConfig } from "../features/config.ts";
import { WHISPER_MEL } from "../features/whisper-mel.ts";
import { phoneCountOf } from "../gop/classifiers.ts";
import { methodOf } from "../gop/methods.ts";
import { checkTiedStates } from "../hmm/tied-states.ts";
import { SUMMARY_SIZE } from "../rating/calibration.ts";
import { ratingShapes } from "../rating/network.ts";
import { firstSpeechPhoneOf, type Model } from "./model.ts";

function demand(holds: boolean, part: string): void {
  if (!holds) throw new Error(`its ${part} do not fit the rest of it`);
}

function isPartition(offsets: Int32Array, runs: number, total: number): boolean {
  const rising = offsets.every((offset, i) => (i === 0 ? offset === 0 : offset > offsets[i - 1]));
  return rising && offsets.length === runs + 1 && offsets[runs] === total;
}

function hasShapes(layers: Linear[], shapes: [number, number][]): boolean {
  return (
    layers.length === shapes.length &&
    layers.every(({ weights }, i) => weights.rows === shapes[i][0] && weights.cols === shapes[i][1])
  );
}

export function featureDimension({ mel, cepstrum, context }: FeatureConfig): number {
  const base = cepstrum?.count ?? mel.bands;
  if (context.kind === "splice") return context.transform.rows;
  return context.kind === "deltas" ? 3 * base : base;
}

function checkFeatures({ mel, cepstrum, normalisation, context }: FeatureConfig): void {
  const high = mel.highFrequency > 0 ? mel.highFrequency : mel.sampleRate / 2 + mel.highFrequency;
  demand(mel.lowFrequency >= 0 && mel.lowFrequency < high && high <= mel.sampleRate / 2, "mel bands");
  demand(!cepstrum || cepstrum.count <= mel.bands, "cepstra");
  demand(normalisation.kind !== "speech" || normalisation.shape.length === mel.bands, "mean spectra");
  if (context.kind !== "splice") return;
  // Kaldi's transforms may carry an offset in one more column.
  const extra = context.transform.cols - (cepstrum?.count ?? mel.bands) * (context.left + 1 + context.right);
  demand(extra === 0 || extra === 1, "feature transforms");
}

function checkEncoder({ encoder, features, acoustic }: Model): void {
  const { mel, normalisation, cepstrum, context } = features;
  const isWhispers = Object.entries(WHISPER_MEL).every(([key, value]) => mel[key as keyof MelConfig] === value);
  const isPlain = normalisation.kind === "whisper" && !cepstrum && context.kind === "none";
  demand(encoder ? isWhispers && isPlain : !mel.style && normalisation.kind !== "whisper", "features");
  if (!encoder) return;
  const { width, heads, layers } = encoder;
  const rising = layers.every((layer, i) => i === 0 || layer > layers[i - 1]);
  demand(rising && width % (8 * heads) === 0 && width <= 64 * heads && acoustic.kind === "tdnn", "encoder's layers");
}

function checkAcoustic({ acoustic, features, encoder, logPriors }: Model): void {
  const dimension = encoder ? stateSize(encoder) : featureDimension(features);
  if (acoustic.kind === "gmm") {
    const { offsets, logWeights, means, variances } = acoustic;
    const size = logWeights.length * dimension;
    demand(acoustic.dimension === dimension && means.length === size && variances.length === size, "Gaussians");
    demand(isPartition(offsets, logPriors.length, logWeights.length), "mixtures");
    demand(!variances.some((variance) => variance <= 0), "variances");
    return;
  }
  const width = acoustic.layers[0]?.weights.cols ?? 0;
  demand(hasShapes(acoustic.layers, tdnnShapes(acoustic, dimension, width, logPriors.length)), "layers");
}

/** Throws unless the model's parts agree in size, so that no kernel is ever handed a bad index. */
export function checkModel(model: Model): void {
  const { phones, pdfOffsets, logPriors, hmms, calibration, scorer, nativeMoments } = model;
  const count = phones.length;
  const firstSpeech = firstSpeechPhoneOf(phones);
  const sorted = phones.every((phone, p) => (phone.kind === "silence") === p < firstSpeech);
  demand(firstSpeech > 0 && sorted && count - firstSpeech >= 2, "phones");
  demand(isPartition(pdfOffsets, count, logPriors.length), "states");
  checkFeatures(model.features);
  checkEncoder(model);
  checkAcoustic(model);
  if (model.detector) {
    demand(model.acoustic.kind === "gmm", "detector's Gaussians");
    checkAcoustic({ ...model, acoustic: { ...model.acoustic, ...model.detector } });
  }
  demand(hmms.length === count, "HMMs");
  for (const { pdfs, entry, exit, transitions } of hmms) {
    const size = pdfs.length;
    demand(size > 0 && entry.length === size && exit.length === size && transitions.length === size * size, "HMMs");
    demand(Math.max(...pdfs) < logPriors.length, "HMMs");
  }
  if (model.tiedStates) checkTiedStates(model.tiedStates, count, logPriors.length);
  demand(!model.bigram || model.bigram.length === count * count, "bigrams");
  const byPhone: number[][] = nativeMoments ? Object.values(nativeMoments).flatMap((m) => [m.mean, m.deviation]) : [];
  if (calibration) byPhone.push(calibration.slopes, calibration.intercepts, ...Object.values(calibration.thresholds));
  demand(!byPhone.some((values) => values.length !== count), "per-phone values");
  demand(!Object.values(calibration?.utterance ?? {}).some(({ length }) => length !== SUMMARY_SIZE), "score weights");
  for (const member of scorer?.members ?? []) {
    demand(hasShapes(member, ratingShapes(count, member[0]?.weights.cols ?? 0)), "scorer's layers");
  }
  demand(!calibration || methodOf(calibration.method, model) !== undefined, "score curves");
  demand(!model.classifiers?.some((classifier) => phoneCountOf(classifier) !== count), "classifiers");
}
