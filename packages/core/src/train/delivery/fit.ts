import { average, quantile } from "../../math/numeric.ts";
import { type DeliveryModel, type FlowAspect, flowInput, weightSigns } from "../../rating/delivery/model.ts";
import { BIAS, judgeStress, SLOW_SPEECH, stressInput } from "../../rating/delivery/stress.ts";
import type { Phone } from "../../text/prompt.ts";
import { logisticRegression } from "../logistic-regression.ts";
import type { DeliveryExamples, FlowExample, StressExample } from "./examples.ts";

// Chosen on held-out training speakers.
const STRESS_RIDGE = 2;
const FLOW_RIDGE = 0.3;
/** The most of natives' and of learners' rightly stressed words that may be flagged. */
const FALSE_ALARMS = { native: 0.038, learner: 0.05 };
const LENIENCY_STEPS = 4;
/** Raters accept much stress that is merely level, so a learner's word counts for little. */
const LEARNER_WORD = 0.1;
/** What all the native sentences, and all those with a made fault, weigh against the rated ones. */
const NATIVE_WEIGHT = 0.12;
const FAULT_WEIGHT = 0.15;
const USUAL_SECONDS = 0.1;

function fitStress(examples: StressExample[], phones: number): number[] {
  const pairs = examples.flatMap(({ word, fault, stressed, native }) => {
    if (word.accepted.length > 1) return [];
    const [expected] = word.accepted;
    const rivals = [...word.vowels.keys()].filter((syllable) =>
      fault ? syllable === stressed : syllable !== expected,
    );
    return rivals.map((rival) => ({
      input: stressInput(word, expected, rival, phones),
      target: Number(!fault),
      count: native ? 1 : LEARNER_WORD,
    }));
  });
  const signs = weightSigns(phones).stress;
  const weights = logisticRegression(
    pairs.map(({ input }) => input),
    pairs.map(({ target }) => target),
    signs.map(() => 0),
    STRESS_RIDGE,
    { signs, counts: pairs.map(({ count }) => count) },
  );
  const lowestPassed = (native: boolean, share: number): number => {
    const right = examples.filter((example) => !example.fault && example.native === native);
    const margins = Float64Array.from(right, ({ word }) => judgeStress(word, weights, phones).margin).sort();
    return margins.length > 0 ? quantile(margins, share) : 0;
  };
  // Half of the examples are faults and far fewer real words are, so the pass mark is set by its false alarms.
  for (let step = 0; step < LENIENCY_STEPS; step++) {
    weights[BIAS] -= lowestPassed(true, FALSE_ALARMS.native);
    const shortfall = -lowestPassed(false, FALSE_ALARMS.learner);
    if (shortfall < 0.05) break;
    weights[SLOW_SPEECH] += shortfall;
  }
  return weights;
}

function usualLengths(examples: FlowExample[], phones: number): number[] {
  const logs = Array.from({ length: phones }, () => [Math.log(USUAL_SECONDS)]);
  for (const { reading, native, fault } of examples) {
    if (native || fault) continue;
    for (const { sounds } of reading)
      for (const { phone, start, end } of sounds) logs[phone].push(Math.log(end - start));
  }
  return logs.map((values) => Math.exp(average(values)));
}

/** Fits one aspect's weights, which `ridge` draws toward those that `from` has. */
export function fitFlow(
  examples: FlowExample[],
  aspect: FlowAspect,
  from: Pick<DeliveryModel, "lengths" | FlowAspect>,
  phones: Phone[],
  ridge: number,
): number[] {
  const rated = examples.filter(({ targets }) => targets[aspect] !== undefined);
  const groupOf = ({ fault, native }: FlowExample): number => (fault ? 2 : Number(native));
  const sizes = [0, 1, 2].map((group) => rated.filter((example) => groupOf(example) === group).length);
  const counts = [1, NATIVE_WEIGHT, FAULT_WEIGHT].map((weight, group) => (weight * sizes[0]) / sizes[group]);
  return logisticRegression(
    rated.map(({ reading }) => flowInput(aspect, reading, from.lengths, phones)),
    rated.map(({ targets }) => targets[aspect] ?? 0),
    from[aspect],
    ridge,
    { signs: weightSigns(phones.length)[aspect], counts: rated.map((example) => counts[groupOf(example)]) },
  );
}

export function fitDelivery({ stress, flow }: DeliveryExamples, phones: Phone[]): DeliveryModel {
  const { fluency, prosody } = weightSigns(phones.length);
  const from = { lengths: usualLengths(flow, phones.length), fluency: fluency.fill(0), prosody: prosody.fill(0) };
  return {
    version: 1,
    lengths: from.lengths,
    stress: fitStress(stress, phones.length),
    fluency: fitFlow(flow, "fluency", from, phones, FLOW_RIDGE),
    prosody: fitFlow(flow, "prosody", from, phones, FLOW_RIDGE),
  };
}
