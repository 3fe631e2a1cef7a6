import { pearson } from "../../evaluate/statistics.ts";
import { average } from "../../math/numeric.ts";
import { FLOW_ASPECTS, flowRatings } from "../../rating/delivery/model.ts";
import { judgeStress } from "../../rating/delivery/stress.ts";
import type { Phone } from "../../text/prompt.ts";
import type { DeliveryExamples, StressExample } from "./examples.ts";
import { fitDelivery } from "./fit.ts";

export const DELIVERY_FOLDS = 3;

/** Each speaker is judged by a model that was fitted on the others. A figure with no examples is left out. */
export function deliveryFigures(examples: DeliveryExamples, phones: Phone[]): [name: string, value: number][] {
  const speakers = [...new Set([...examples.flow, ...examples.stress].map(({ speaker }) => speaker))].sort();
  const folds = new Map(speakers.map((speaker, i) => [speaker, i % DELIVERY_FOLDS]));
  const foldOf = ({ speaker }: { speaker: string }): number => folds.get(speaker) ?? 0;
  const models = Array.from({ length: DELIVERY_FOLDS }, (_, fold) => {
    const others = (example: { speaker: string }): boolean => foldOf(example) !== fold;
    return fitDelivery({ stress: examples.stress.filter(others), flow: examples.flow.filter(others) }, phones);
  });
  const flagged = (name: string, fault: StressExample["fault"], native: boolean): [string, number][] => {
    const some = examples.stress.filter((example) => example.fault === fault && example.native === native);
    const flags = some.map((each) =>
      Number(judgeStress(each.word, models[foldOf(each)].stress, phones.length).margin < 0),
    );
    return some.length > 0 ? [[name, average(flags)]] : [];
  };
  return [
    ...FLOW_ASPECTS.map((aspect): [string, number] => {
      const rated = examples.flow.filter(
        ({ native, fault, targets }) => !native && !fault && targets[aspect] !== undefined,
      );
      const scores = rated.map((each) => flowRatings(models[foldOf(each)], each.reading, phones)[aspect]);
      return [
        `${aspect} correlation`,
        pearson(
          scores,
          rated.map(({ targets }) => targets[aspect] ?? 0),
        ),
      ];
    }),
    ...flagged("natives' moved stress flagged", "moved", true),
    ...flagged("natives' true stress flagged", undefined, true),
    ...flagged("learners' moved stress flagged", "moved", false),
    ...flagged("stress that raters faulted, flagged", "rated", false),
    ...flagged("stress that raters accepted, flagged", undefined, false),
  ];
}
