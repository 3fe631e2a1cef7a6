import type { SignalKernels } from "../../compute/backend.ts";
import { featuresFromEnergies } from "../../features/extract.ts";
import { phoneClasses } from "../../gop/witt-class.ts";
import type { PhoneHmm, PhoneVariant } from "../../hmm/hmm.ts";
import { tiedResolver } from "../../hmm/tied-states.ts";
import { type Matrix, sliceRows } from "../../math/matrix.ts";
import type { Model } from "../../model/model.ts";
import type { Observed } from "../observations.ts";
import type { Trial } from "./criterion.ts";
import { ratedPhonesOf } from "./trials.ts";

/** A rated phone's frames, and the phones that compete for them. */
export interface RatedSegment extends Omit<Trial, "value">, Pick<PhoneVariant, "position"> {
  features: Matrix;
  /** Its class, itself included. */
  rivals: number[];
  /** A rival's HMM between this segment's neighbours. */
  hmmOf(rival: number): PhoneHmm;
}

/** Huang's confusion networks. Their boundaries stay fixed, as they do in scoring, where the detector aligns nothing. */
export interface SegmentSet {
  /** Whole words, in order. */
  segments: RatedSegment[];
  /** Rated phones with no frames. */
  omitted: Trial[];
}

export function segmentsOf(signal: SignalKernels, model: Model, corpus: readonly Observed[]): SegmentSet {
  const classes = phoneClasses(model.phones);
  const resolve = model.tiedStates && tiedResolver(model.tiedStates);
  const set: SegmentSet = { segments: [], omitted: [] };
  for (const each of corpus) {
    const features = featuresFromEnergies(signal, each.utterance.energies, model.features, each.utterance.logEnergies);
    const nodes = each.observation.segments.map(({ node }) => node);
    for (const { phone, wrong, observed } of ratedPhonesOf(each)) {
      if (!observed) {
        set.omitted.push({ phone, wrong, value: -Infinity });
        continue;
      }
      const { node, start, end } = observed;
      const place = nodes.indexOf(node);
      const { stress, position } = node;
      const hmmOf = (rival: number): PhoneHmm =>
        resolve?.(nodes[place - 1] ?? null, { phone: rival, stress, position }, nodes[place + 1] ?? null) ??
        model.hmms[rival];
      set.segments.push({
        phone,
        wrong,
        position,
        features: sliceRows(features, start, end),
        rivals: classes[phone],
        hmmOf,
      });
    }
  }
  return set;
}
