import { MISPRONOUNCED_BELOW } from "../../evaluate/labels.ts";
import { bestF1, pearson } from "../../evaluate/statistics.ts";
import { type ClassifierName, classify } from "../../gop/classifiers.ts";
import { Random } from "../../math/random.ts";
import type { PhoneExample } from "./examples.ts";
import { trainClassifier } from "./train.ts";

/** One speaker in this many is held out. */
const FOLDS = 5;

export interface HeldOut {
  speakers: number;
  phones: number;
  /** The raw GOP value first, then each classifier. F1 is at the best threshold. */
  methods: { name: string; r: number; f1: number }[];
}

/** How classifiers that were trained on most of the speakers do on the rest. Undefined for a single speaker. */
export function tryOnHeldOut(
  names: readonly ClassifierName[],
  bySpeaker: ReadonlyMap<string, PhoneExample[]>,
  phoneCount: number,
  seed: number,
): HeldOut | undefined {
  if (bySpeaker.size < 2) return undefined;
  const groups = new Random(seed, 1).shuffled([...bySpeaker.keys()].sort()).map((name) => bySpeaker.get(name) ?? []);
  const speakers = Math.ceil(groups.length / FOLDS);
  const [held, training] = [groups.slice(0, speakers).flat(), groups.slice(speakers).flat()];
  const ratings = held.map(({ rating }) => rating);
  const truth = ratings.map((rating) => rating < MISPRONOUNCED_BELOW);
  const judge = (name: string, values: number[]): HeldOut["methods"][number] => {
    return { name, r: pearson(values, ratings), f1: bestF1(values, truth).f1 };
  };
  const trained = names.map((name) => {
    const classifier = trainClassifier(name, training, phoneCount, seed);
    return judge(
      name,
      held.map(({ phone, gop, features }) => classify(classifier, phone, gop, features)),
    );
  });
  return {
    speakers,
    phones: held.length,
    methods: [
      judge(
        "kaldi",
        held.map(({ gop }) => gop),
      ),
      ...trained,
    ],
  };
}
