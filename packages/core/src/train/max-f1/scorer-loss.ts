import type { Backend } from "../../compute/backend.ts";
import type { Linear } from "../../compute/layers.ts";
import { MISPRONOUNCED_BELOW } from "../../evaluate/labels.ts";
import { logit } from "../../math/numeric.ts";
import type { Random } from "../../math/random.ts";
import { phoneRating } from "../corpus.ts";
import { type MemberTraining, type ScorerExample, trainMember } from "../scorer.ts";
import { smoothF1, type Trial } from "./criterion.ts";

export interface ScorerTuning extends Omit<MemberTraining, "phoneGradient"> {
  /** Of the smooth F1 beside the scorer's own losses, which stay so that its ratings keep their meaning. */
  weight: number;
  /** The sigmoid's slope, by the phone's logit. */
  theta: number;
}

/** Chosen on held-out training speakers of speechocean762. A batch must hold enough mistakes for an F1 of its own. */
export const SCORER_TUNING: ScorerTuning = { epochs: 2, peakRate: 5e-4, batch: 64, weight: 0.2, theta: 2 };

/** The gradient of -weight · (a batch's smooth F1) at its phone logits. Only phones that raters judged count. */
export function smoothF1Gradient(
  logits: Float32Array,
  batch: readonly ScorerExample[],
  threshold: number,
  { weight, theta }: Pick<ScorerTuning, "weight" | "theta">,
): Float32Array {
  const ratings = batch.flatMap(({ utterance, observation }) =>
    observation.phones.map(({ node }) => (utterance.edit ? undefined : phoneRating(utterance, node))),
  );
  const rows = [...ratings.keys()].filter((row) => ratings[row] !== undefined);
  const trials = rows.map(
    (row): Trial => ({ phone: 0, wrong: Number(ratings[row]) < MISPRONOUNCED_BELOW, value: logits[row] }),
  );
  const { gradient } = smoothF1(trials, [logit(threshold)], theta);
  const result = new Float32Array(logits.length);
  for (const [i, row] of rows.entries()) result[row] = -weight * gradient[i];
  return result;
}

/** Fine-tunes one member of a scorer for the F1 of flagging the phones that it rates under `threshold`. */
export function tuneMember(
  backend: Backend,
  member: Linear[],
  examples: ScorerExample[],
  threshold: number,
  tuning: ScorerTuning,
  random: Random,
  advance: () => void = () => {},
): Promise<Linear[]> {
  const phoneGradient: MemberTraining["phoneGradient"] = (logits, batch) =>
    smoothF1Gradient(logits, batch, threshold, tuning);
  const training = tuning.weight > 0 ? { ...tuning, phoneGradient } : tuning;
  return trainMember(backend, examples, member, training, random, advance);
}
