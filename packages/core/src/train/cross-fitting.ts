import type { Backend } from "../compute/backend.ts";
import { average, maximum } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import type { Model } from "../model/model.ts";
import { type TrainingUtterance, takeFrames } from "./corpus.ts";
import { type Observed, observeCorpus } from "./observations.ts";

/** For each model, the utterances of speakers whom it did not hear and every earlier model did. */
export function unheardBy<T extends TrainingUtterance>(models: readonly Model[], corpus: readonly T[]): T[][] {
  const heard = models.map(({ speakers }) => new Set(speakers));
  const parts = models.map((): T[] => []);
  for (const utterance of corpus) parts[heard.findIndex((set) => !set.has(utterance.speaker))]?.push(utterance);
  return parts;
}

/**
 * Observes each utterance with a model that did not hear its speaker, and passes over those that all the models heard.
 * A model is too sure of its own training speech, and what is fitted on that fails on new speakers.
 */
export async function crossObserve<T extends TrainingUtterance>(
  backend: Backend,
  models: readonly Model[],
  corpus: readonly T[],
  methods: readonly string[],
  advance?: (utterances: number) => void,
): Promise<Observed<T>[]> {
  const parts: Observed<T>[][] = [];
  for (const [m, part] of unheardBy(models, corpus).entries()) {
    if (part.length > 0) parts.push(await observeCorpus(backend, models[m], part, methods, advance));
  }
  return parts.flat();
}

const SHARPNESS_FRAMES = 30_000;

/**
 * A network grows surer as it trains on, and a scorer fitted on an earlier stage's folds would find it harsh. This
 * scales the folds' logits until they spread as far as the model's on the same speech.
 */
export async function asSureAs(
  backend: Backend,
  model: Model,
  folds: readonly Model[],
  corpus: readonly TrainingUtterance[],
): Promise<Model[]> {
  const sample = takeFrames(new Random(0).shuffled(corpus), SHARPNESS_FRAMES);
  const spreadOf = async (each: Model): Promise<number> => {
    const phones = (await observeCorpus(backend, each, sample, [])).flatMap(({ observation }) => observation.phones);
    return average(phones.map(({ lpp }) => maximum(lpp) - average(lpp)));
  };
  const wanted = folds.length > 0 ? await spreadOf(model) : 0;
  const matched: Model[] = [];
  for (const fold of folds) matched.push(sharpened(fold, wanted / (await spreadOf(fold))));
  return matched;
}

function sharpened(model: Model, factor: number): Model {
  if (model.acoustic.kind !== "tdnn") return model;
  const { layers } = model.acoustic;
  const { weights, bias } = layers[layers.length - 1];
  const scale = (values: Float32Array): Float32Array => values.map((value) => factor * value);
  const output = { weights: { ...weights, data: scale(weights.data) }, bias: scale(bias) };
  return { ...model, acoustic: { ...model.acoustic, layers: layers.with(-1, output) } };
}
