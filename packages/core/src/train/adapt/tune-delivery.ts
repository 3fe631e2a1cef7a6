import { frameSecondsOf, strideOf } from "../../acoustic/families.ts";
import { Random } from "../../math/random.ts";
import type { Model } from "../../model/model.ts";
import { type DeliveryModel, FLOW_ASPECTS } from "../../rating/delivery/model.ts";
import { readWordsOf } from "../../rating/delivery/reading.ts";
import type { TrainingUtterance } from "../corpus.ts";
import { pausedFlow, ratedFlow } from "../delivery/examples.ts";
import { fitFlow } from "../delivery/fit.ts";
import { listen, type Workbench } from "./recalibrate.ts";

/** A few dozen ratings move the level. What they do not show, such as a monotone, keeps its cost. */
const RIDGE = 1;

/** Moves fluency and prosody toward a corpus's raters, within the same signs. Undefined if they rate neither. */
export async function tuneDelivery(
  bench: Workbench,
  model: Model,
  corpus: readonly TrainingUtterance[],
): Promise<DeliveryModel | undefined> {
  const { delivery, phones } = model;
  const aspects = FLOW_ASPECTS.filter((aspect) => corpus.some(({ label }) => label?.[aspect] !== undefined));
  if (!delivery || aspects.length === 0) return undefined;
  const grid = { phones, frameSeconds: frameSecondsOf(model), stride: strideOf(model) };
  const random = new Random(bench.seed);
  const labelled = corpus.filter(({ label }) => label);
  const examples = (await listen(bench, model, labelled, [])).flatMap(({ utterance, observation }) => {
    const example = ratedFlow(utterance, readWordsOf([{ observation, offset: 0 }], grid));
    return [example, ...pausedFlow(example, { random })];
  });
  const tuned = { ...delivery };
  for (const aspect of aspects) tuned[aspect] = fitFlow(examples, aspect, delivery, phones, RIDGE);
  return tuned;
}
