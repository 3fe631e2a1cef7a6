import { checkAcoustic } from "../acoustic/families.ts";
import { MOST_RIVAL_STATES } from "../compute/backend.ts";
import { demand, hasShapes, isPartition } from "../compute/stored.ts";
import type { FeatureConfig } from "../features/config.ts";
import { phoneCountOf } from "../gop/classifiers.ts";
import { identifierShapes } from "../gop/identifier.ts";
import { methodOf } from "../gop/methods.ts";
import { verifierShapes } from "../gop/verifier.ts";
import { firstSpeechPhoneOf } from "../hmm/loaded-hmms.ts";
import { checkTiedStates } from "../hmm/tied-states.ts";
import { SUMMARY_SIZE } from "../rating/calibration.ts";
import { fitsPhones } from "../rating/delivery/model.ts";
import { ratingShapes } from "../rating/network.ts";
import { toneShapes } from "../rating/tone/classifier.ts";
import type { Model } from "./model.ts";

function checkFeatures({ mel, cepstrum, normalisation, context, ivectors }: FeatureConfig): void {
  const high = mel.highFrequency > 0 ? mel.highFrequency : mel.sampleRate / 2 + mel.highFrequency;
  demand(mel.lowFrequency >= 0 && mel.lowFrequency < high && high <= mel.sampleRate / 2, "mel bands");
  demand(!cepstrum || cepstrum.count <= mel.bands, "cepstra");
  demand(normalisation.kind !== "speech" || normalisation.shape.length === mel.bands, "mean spectra");
  const base = cepstrum?.count ?? mel.bands;
  demand(normalisation.kind !== "sliding" || normalisation.prior.length === base, "mean spectra");
  for (const each of [context, ivectors?.context]) {
    if (each?.kind !== "splice") continue;
    // Kaldi's transforms may carry an offset in one more column.
    const extra = each.transform.cols - base * (each.left + 1 + each.right);
    demand(extra === 0 || extra === 1, "feature transforms");
  }
  if (!ivectors) return;
  const { mean, background, projections, precisions } = ivectors;
  const size = ivectors.context.transform.rows;
  const rowsFit = [projections, precisions].every(({ rows }) => rows === background.rows * size);
  const colsFit = background.cols === 2 * size + 1 && precisions.cols === size;
  demand(rowsFit && colsFit && mean.prior.length === base, "i-vector statistics");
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
  checkAcoustic(model);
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
    demand(
      hasShapes(member, ratingShapes(count, scorer?.members[0][0]?.weights.cols ?? 0, scorer?.inputs)),
      "scorer's layers",
    );
  }
  const { identifier } = model;
  demand(identifier !== undefined || (scorer?.inputs ?? 1) === 1, "scorer's inputs");
  if (identifier) {
    const shapes = identifierShapes(count, identifier.layers[0]?.weights.cols ?? 0);
    const { verifier, prior, emphasis } = identifier;
    demand(
      !verifier || hasShapes(verifier, verifierShapes(count, verifier[0]?.weights.cols ?? 0)),
      "verifier's layers",
    );
    const small = hmms.every(({ pdfs }) => pdfs.length <= MOST_RIVAL_STATES);
    const square = [prior, emphasis ?? prior].every(({ length }) => length === count * count);
    demand(hasShapes(identifier.layers, shapes) && square && small, "identifier's parts");
  }
  demand(!model.delivery || fitsPhones(model.delivery, count), "weights of delivery");
  const [hidden, tones] = model.tones?.layers.map(({ weights }) => weights.cols) ?? [];
  demand(!model.tones || hasShapes(model.tones.layers, toneShapes(tones ?? 0, hidden ?? 0)), "layers for tones");
  demand(!calibration || methodOf(calibration.method, model) !== undefined, "score curves");
  demand(!model.classifiers?.some((classifier) => phoneCountOf(classifier) !== count), "classifiers");
}
