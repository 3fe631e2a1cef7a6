import { average, sum } from "../../math/numeric.ts";
import { type Calibration, curveRating, type PhoneCurves } from "../../rating/calibration.ts";
import { type CurvePoint, fitCurves, thresholdsAt } from "../calibration.ts";
import type { Observed } from "../observations.ts";
import { type EditedUtterance, faultsOf } from "../prompt-edits.ts";

export type Verdicts = PhoneCurves & Pick<Calibration, "thresholds">;
type Example = Observed<EditedUtterance>;

/** Shares of words flagged: of those said as the prompt has them, and of those with a planted fault. */
export interface Figures {
  falseAlarms: number;
  caught: number;
}

/** Each strictness's false alarms, as a multiple of the stated rate. */
export const MULTIPLES = { lenient: 0.4, normal: 1, strict: 2 };
/** Words that the aligner finds missing use up the rate first, but thresholds keep at least this share of it. */
const LEAST_SHARE = 1 / 3;
/** A phone's faults, as a multiple of what its frequency would give it. */
const MOST_FAULTS = 4;

/** Each word's lowest `measure`, or -Infinity if it lacks a phone and so is flagged at any threshold. */
function lowestByWord(
  { utterance, observation }: Example,
  method: string,
  measure: (phone: number, value: number) => number,
): number[] {
  const lowest = utterance.words.map(() => Infinity);
  const whole = new Set<number>();
  for (const { node, gop } of observation.phones) {
    lowest[node.word] = Math.min(lowest[node.word], measure(node.phone, gop[method]));
    if (node.index === utterance.words[node.word].pronunciations[node.pronunciation].phones.length - 1)
      whole.add(node.word);
  }
  return lowest.map((value, word) => (whole.has(word) ? value : -Infinity));
}

/** At normal strictness. */
export function figuresOf({ method, thresholds }: Verdicts, examples: readonly Example[]): Figures {
  const [correct, faulty]: number[][] = [[], []];
  for (const example of examples) {
    const { edit } = example.utterance;
    const margins = lowestByWord(example, method, (phone, value) => value - thresholds.normal[phone]);
    if (!edit) correct.push(...margins);
    for (const word of new Set(faultsOf(edit).map(({ word }) => word))) faulty.push(margins[word]);
  }
  const flagged = (margins: number[]): number => average(margins.map((margin) => Number(margin < 0)));
  return { falseAlarms: flagged(correct), caught: flagged(faulty) };
}

/** Planting favours no phone, so a rare one would seem to be wrong as a rule. So its faults are limited. */
function curvePointsOf(examples: readonly Example[], method: string, phoneCount: number): CurvePoint[] {
  const points = examples.flatMap(({ utterance: { edit }, observation }) =>
    observation.phones.flatMap(({ node, gop }) => {
      const isFault = faultsOf(edit).some(({ word, phone }) => word === node.word && phone === node.index);
      return edit && !isFault ? [] : { phone: node.phone, value: gop[method], rating: Number(!edit) };
    }),
  );
  const room = new Float64Array(phoneCount);
  for (const { phone, rating } of points) room[phone] += rating;
  const correctPerFault = sum(room) / (points.length - sum(room)) / MOST_FAULTS;
  return points.filter(({ phone, rating }) => {
    if (rating === 0) room[phone] -= correctPerFault;
    return rating === 1 || room[phone] >= 0;
  });
}

/** A curve for each phone, cut where the stated share of the correct words is flagged. */
export function fitVerdicts(
  examples: readonly Example[],
  method: string,
  phoneCount: number,
  falseAlarms: number,
): Verdicts {
  const curves = fitCurves(method, phoneCount, curvePointsOf(examples, method, phoneCount));
  const plain = examples.filter(({ utterance }) => !utterance.edit);
  const lowest = plain.flatMap((each) =>
    lowestByWord(each, method, (phone, value) => curveRating(curves, phone, value)),
  );
  const ratings = Float64Array.from(lowest.filter(Number.isFinite)).sort();
  const missing = lowest.length - ratings.length;
  const ratingAt = (multiple: number): number => {
    const allowed = multiple * falseAlarms * lowest.length;
    const rank = Math.min(ratings.length - 1, Math.round(Math.max(LEAST_SHARE * allowed, allowed - missing)));
    return ((ratings[rank - 1] ?? 0) + ratings[rank]) / 2;
  };
  const { lenient, normal, strict } = MULTIPLES;
  return {
    ...curves,
    thresholds: thresholdsAt(curves, {
      lenient: ratingAt(lenient),
      normal: ratingAt(normal),
      strict: ratingAt(strict),
    }),
  };
}
