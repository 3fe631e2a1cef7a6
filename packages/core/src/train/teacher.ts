import { type Backend, withScope } from "../compute/backend.ts";
import { featuresFromEnergies } from "../features/extract.ts";
import { jobsOf, runsOf, type Segment } from "../hmm/align.ts";
import { phoneLoop } from "../hmm/lattice.ts";
import { LoadedModel } from "../model/loaded-model.ts";
import type { Model } from "../model/model.ts";
import type { AlignedUtterance } from "./alignments.ts";
import type { TrainingUtterance } from "./corpus.ts";

/**
 * Labels speech that has no text, for distillation: each frame gets the teacher's posteriors, and the phones that it
 * hears stand in for words. The teacher's own bands are in `encoderEnergies`.
 */
export async function labelByTeacher(
  backend: Backend,
  teacher: Model,
  parts: AsyncIterable<TrainingUtterance[]>,
): Promise<AlignedUtterance[]> {
  const loaded = new LoadedModel(teacher, backend);
  const { stride } = loaded;
  const nodes = phoneLoop(teacher.phones.length).map((node) => ({
    ...node,
    kind: node.phone < loaded.firstSpeechPhone ? ("silence" as const) : node.kind,
    incoming: [],
  }));
  const labelled: AlignedUtterance[] = [];
  async function* batches(): AsyncGenerator<TrainingUtterance[]> {
    for await (const part of parts) yield* loaded.batches(part, ({ energies }) => energies.rows);
  }
  try {
    for await (const batch of batches()) {
      const features = await loaded.withStates(
        batch.map(({ energies, encoderEnergies }) =>
          featuresFromEnergies(backend.signal, encoderEnergies ?? energies, teacher.features),
        ),
      );
      await withScope(backend, async (scope) => {
        const scores = loaded.stateScores(scope, features);
        const { offsets } = scores;
        const jobs = jobsOf(offsets, "shared");
        const path = scope.viterbi(scores.logLikelihoods, loaded.denominator(), jobs);
        const [runs, pdfs, posteriors] = await scope.read(
          scope.runs(path.units, jobs, offsets),
          path.pdfs,
          scope.exp(scores.logPosteriors()),
        );
        const matrix = { rows: pdfs.length, cols: teacher.logPriors.length, data: posteriors };
        for (const [u, { encoderEnergies: _, ...utterance }] of batch.entries()) {
          const { rows } = utterance.energies;
          const places = new Int32Array(rows).map((_, t) => offsets[u] + Math.floor(t / stride));
          const segments = runsOf(runs, offsets, jobs, u).map(
            ({ label, start, end }): Segment => ({
              node: nodes[label],
              start: (start - offsets[u]) * stride,
              end: Math.min(rows, (end - offsets[u]) * stride),
            }),
          );
          if (segments.length === 0) continue;
          labelled.push({ ...utterance, segments, pdfs: places.map((row) => pdfs[row]), taught: { matrix, places } });
        }
      });
    }
  } finally {
    loaded.dispose();
  }
  return labelled;
}
