import { selectRuns } from "../acoustic/select-runs.ts";
import { type Backend, withScope } from "../compute/backend.ts";
import { featuresFromEnergies } from "../features/extract.ts";
import { type Observation, observe } from "../gop/observe.ts";
import type { PhoneMoments } from "../gop/parts.ts";
import { Moments } from "../gop/speaker-norm.ts";
import type { Matrix } from "../math/matrix.ts";
import { Random } from "../math/random.ts";
import { LoadedModel } from "../model/loaded-model.ts";
import type { Model } from "../model/model.ts";
import { type TrainingUtterance, takeFrames } from "./corpus.ts";

export interface Observed<T extends TrainingUtterance = TrainingUtterance> {
  utterance: T;
  observation: Observation;
}

/** What scoring would see of each utterance. Those with the same `energies` share one pass of the acoustic model.
 * One in which no phone was found is left out. */
export async function observeCorpus<T extends TrainingUtterance>(
  backend: Backend,
  model: Model,
  corpus: readonly T[],
  methods: readonly string[],
  advance?: (utterances: number) => void,
): Promise<Observed<T>[]> {
  const loaded = new LoadedModel(model, backend);
  const byRecording = new Map<Matrix, T[]>();
  for (const each of corpus) byRecording.set(each.energies, [...(byRecording.get(each.energies) ?? []), each]);
  const observed = new Map<T, Observation>();
  try {
    for (const batch of loaded.batches([...byRecording.values()], (same) => same.length * same[0].energies.rows)) {
      const features = await loaded.withStates(
        batch.map(([{ energies, logEnergies }]) =>
          featuresFromEnergies(backend.signal, energies, model.features, logEnergies),
        ),
      );
      const utterances = batch.flat();
      const pieces = utterances.map(({ contour, words }) => ({ contour, words }));
      const sources = batch.flatMap((same, run) => same.map(() => run));
      const observations = await withScope(backend, (scope) =>
        observe(scope, loaded, selectRuns(scope, loaded.stateScores(scope, features), sources), pieces, methods),
      );
      for (const [u, observation] of observations.entries()) observed.set(utterances[u], observation);
      advance?.(utterances.length);
    }
  } finally {
    loaded.dispose();
  }
  return corpus.flatMap((utterance) => {
    const observation = observed.get(utterance);
    return observation?.phones.length ? [{ utterance, observation }] : [];
  });
}

/** Twenty minutes hold some 12,000 phones. */
const MOMENT_FRAMES = 120_000;

/** Adds what the `norm-*` methods fall back on, from the speech with no labels, or from all of it if there is none. */
export async function withNativeMoments(
  backend: Backend,
  model: Model,
  corpus: readonly TrainingUtterance[],
): Promise<Model> {
  const native = corpus.filter(({ label }) => !label);
  const sample = takeFrames(new Random(0).shuffled(native.length > 0 ? native : corpus), MOMENT_FRAMES);
  const phones = (await observeCorpus(backend, model, sample, ["norm-1b"])).flatMap((each) => each.observation.phones);
  const momentsOf = (which: "expected" | "best"): PhoneMoments => {
    const all = new Moments();
    const byPhone = model.phones.map(() => new Moments());
    for (const { node, likelihoods } of phones) {
      if (likelihoods) for (const moments of [all, byPhone[node.phone]]) moments.add(likelihoods[which]);
    }
    const chosen = byPhone.map((moments) => (moments.count > 1 ? moments : all));
    return { mean: chosen.map(({ mean }) => mean), deviation: chosen.map(({ deviation }) => deviation) };
  };
  return { ...model, nativeMoments: { expected: momentsOf("expected"), best: momentsOf("best") } };
}
