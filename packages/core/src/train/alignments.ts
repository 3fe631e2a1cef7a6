import { type Backend, withScope } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import { featuresFromEnergies } from "../features/extract.ts";
import { align, type Segment } from "../hmm/align.ts";
import type { Matrix } from "../math/matrix.ts";
import { LoadedModel } from "../model/loaded-model.ts";
import type { Model } from "../model/model.ts";
import type { TrainingUtterance } from "./corpus.ts";

/** In feature frames, whatever the aligner's stride. */
export interface AlignedUtterance extends TrainingUtterance {
  segments: Segment[];
  pdfs: Int32Array;
  /** A teacher's posteriors, and each frame's row of them. */
  taught?: { matrix: Matrix; places: Int32Array };
}

export interface AlignmentOptions {
  /** Gives features that were computed earlier. */
  featuresOf?(utterance: TrainingUtterance): Matrix;
  advance?(utterances: number): void;
}

/** Forced alignment with no miscues. An utterance that is too short for its words is left out. */
export async function alignCorpus(
  backend: Backend,
  model: Model,
  corpus: readonly TrainingUtterance[],
  {
    featuresOf = ({ energies }) => featuresFromEnergies(backend.signal, energies, model.features),
    advance,
  }: AlignmentOptions = {},
): Promise<AlignedUtterance[]> {
  const loaded = new LoadedModel(model, backend);
  const { stride } = loaded;
  const aligned: AlignedUtterance[] = [];
  try {
    for (const batch of loaded.batches(corpus, ({ energies }) => energies.rows)) {
      const features = await loaded.withStates(batch.map(featuresOf));
      await withScope(backend, async (scope) => {
        const scores = loaded.stateScores(scope, features);
        const prompts = batch.map(({ words }) => words);
        const { path, segments } = await align(scope, loaded, scores, prompts);
        const [pdfs] = await scope.read(path.pdfs);
        for (const [u, utterance] of batch.entries()) {
          if (segments[u].length === 0) continue;
          const { rows } = utterance.energies;
          aligned.push({
            ...utterance,
            pdfs: new Int32Array(rows).map((_, t) => pdfs[scores.offsets[u] + Math.floor(t / stride)]),
            segments: segments[u].map(({ node, start, end }) => ({
              node: { ...node, incoming: [] },
              start: start * stride,
              end: Math.min(rows, end * stride),
            })),
          });
        }
      });
      advance?.(batch.length);
    }
  } finally {
    loaded.dispose();
  }
  if (aligned.length === 0) {
    throw new WebgopError("training-failed", "No recording could be aligned with its text. Check that they match.");
  }
  return aligned;
}
