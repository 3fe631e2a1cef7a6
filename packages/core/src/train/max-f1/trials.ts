import { MISPRONOUNCED_BELOW } from "../../evaluate/labels.ts";
import type { ObservedPhone } from "../../gop/observe.ts";
import type { Observed } from "../observations.ts";
import type { Trial } from "./criterion.ts";

/** A phone of the prompt that the raters judged. */
export interface RatedPhone extends Omit<Trial, "value"> {
  /** Absent if alignment found it omitted. */
  observed?: ObservedPhone;
}

/** The omitted ones too, since a result flags them. */
export function ratedPhonesOf({ utterance: { label, words }, observation }: Observed): RatedPhone[] {
  return words.flatMap(({ pronunciations }, w) => {
    const ratings = label?.words[w]?.phoneScores;
    const spoken = observation.phones.filter(({ node }) => node.word === w);
    const { phones } = pronunciations[spoken[0]?.node.pronunciation ?? 0];
    if (ratings?.length !== phones.length) return [];
    return phones.map((phone, i) => ({
      phone,
      wrong: ratings[i] < MISPRONOUNCED_BELOW,
      observed: spoken.find(({ node }) => node.index === i),
    }));
  });
}

export function trialsOf(corpus: readonly Observed[], method: string): Trial[] {
  return corpus
    .flatMap(ratedPhonesOf)
    .map(({ phone, wrong, observed }) => ({ phone, wrong, value: observed?.gop[method] ?? -Infinity }));
}
