import type { PhoneVariant } from "../hmm/hmm.ts";
import { average, logSumExp } from "../math/numeric.ts";
import { once } from "../once.ts";
import type { Phone } from "../text/prompt.ts";
import type { GopMethod } from "./evidence.ts";
import { KAPPA } from "./witt-sum.ts";

/** For each phone, its class: all the vowels, or all the consonants. Phones of one class share one array. */
export function phoneClasses(phones: readonly Phone[]): number[][] {
  const classes = new Map<string, number[]>();
  return phones.map(({ kind }, phone) => {
    const members = classes.get(kind) ?? [];
    classes.set(kind, members);
    members.push(phone);
    return members;
  });
}

/** log P(q | segment) for each phone of a class, from its forward sum L(q). */
export function classLogPosteriors(sums: ArrayLike<number>): Float64Array {
  const scaled = new Float64Array(sums).map((value) => KAPPA * value);
  const total = logSumExp(scaled);
  return scaled.map((value) => value - total);
}

/**
 * Draws each phone's value `share` of the way to its word's mean: raters mark a poor word's phones together. The map
 * is linear and symmetric, so it also carries a gradient back.
 */
export function poolWords(
  values: Float64Array,
  phones: readonly Pick<PhoneVariant, "position">[],
  share: number,
): Float64Array {
  const pooled = values.slice();
  for (let start = 0, end = 1; end <= phones.length; end++) {
    if (end < phones.length && phones[end].position !== "B" && phones[end].position !== "S") continue;
    const mean = average(values.subarray(start, end));
    for (; start < end; start++) pooled[start] += share * (mean - values[start]);
  }
  return pooled;
}

/** Huang's detector: `witt-sum` among the phones of the expected one's class. Maximum-F1 training tunes this method. */
export const wittClass: GopMethod = (evidence) => {
  const sums = evidence.detectorSums();
  const { firstSpeechPhone, model } = evidence.loaded;
  const classes = phoneClasses(model.phones);
  const values = once(() => {
    const own = Float64Array.from(evidence.phones, ({ row, phone, frames }) => {
      const rivals = classes[phone];
      return classLogPosteriors(rivals.map((q) => sums.at(row, q - firstSpeechPhone)))[rivals.indexOf(phone)] / frames;
    });
    return poolWords(own, evidence.phones, model.detector?.wordShare ?? 0);
  });
  return ({ row }) => values()[row];
};
