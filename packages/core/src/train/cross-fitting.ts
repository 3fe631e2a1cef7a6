import type { Backend } from "../compute/backend.ts";
import type { Model } from "../model/model.ts";
import type { TrainingUtterance } from "./corpus.ts";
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
