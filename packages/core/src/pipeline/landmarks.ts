import { withScope } from "../compute/backend.ts";
import { type Features, sliceFeatures } from "../features/extract.ts";
import { jobsOf, runsOf } from "../hmm/align.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import type { PromptWord } from "../text/prompt.ts";

/** Roughly where in the prompt the reader is at one moment. */
export interface Landmark {
  /** A feature frame. */
  frame: number;
  /** How many phones were heard before it. */
  heard: number;
  word: number;
}

export interface HeardAt {
  phone: number;
  frame: number;
}

/** Heard phones from one landmark to the next. */
const STEP = 16;
/** A match gains this much, any edit costs 1, and a jump over any length of the prompt costs `JUMP`. */
const MATCH = 2;
const JUMP = 25;

/** The phones of the whole recording by the phone loop, `window` feature frames at a time. */
export async function hearPhones(loaded: LoadedModel, features: Features, window: number): Promise<HeardAt[]> {
  const heard: HeardAt[] = [];
  for (let start = 0; start < features.rows; start += window) {
    await withScope(loaded.backend, async (scope) => {
      const ahead = sliceFeatures(features, start, Math.min(features.rows, start + window));
      const { logLikelihoods, offsets } = loaded.stateScores(scope, [ahead]);
      const scaled = scope.add(logLikelihoods, logLikelihoods, loaded.model.acousticScale, 0);
      const jobs = jobsOf(offsets, "shared");
      const [runs] = await scope.read(
        scope.runs(scope.viterbi(scaled, loaded.denominator(), jobs).units, jobs, offsets),
      );
      for (const run of runsOf(runs, offsets, jobs, 0)) {
        if (run.label >= loaded.firstSpeechPhone)
          heard.push({ phone: run.label, frame: start + run.start * loaded.stride });
      }
    });
  }
  return heard;
}

/**
 * Aligns the heard phones with the prompt's by edit distance, with jumps forward and a free end. The phone loop gets up
 * to half of them wrong, so exact runs of phones are too rare to go by. This is the one step that takes phones × phones,
 * so it keeps only where each path stood `STEP` phones ago.
 */
export function findLandmarks(heard: HeardAt[], words: PromptWord[]): Landmark[] {
  const wordOf = words.flatMap(({ pronunciations }, word) => pronunciations[0].phones.map(() => word));
  const written = Int32Array.from(words.flatMap(({ pronunciations }) => pronunciations[0].phones));
  const scores = Int32Array.from({ length: written.length + 1 }, (_, w) => -Math.min(w, JUMP));
  const places = scores.map((_, w) => w);
  const steps: Int32Array[] = [];
  for (const [h, { phone }] of heard.entries()) {
    if (h % STEP === 0) steps.push(places.slice());
    advance(scores, steps[steps.length - 1], written, phone);
  }
  let place = scores.reduce((best, score, w) => (score > scores[best] ? w : best), 0);
  const landmarks: Landmark[] = [];
  for (let step = steps.length - 1; step >= 0; step--) {
    place = steps[step][place];
    landmarks.push({ frame: heard[step * STEP].frame, heard: step * STEP, word: wordOf[place] ?? words.length });
  }
  return landmarks.reverse();
}

/** One row, in place: S'[w] = max(S[w-1] + MATCH or - 1, S[w] - 1, S'[w-1] - 1, S'[v] - JUMP for v < w). */
function advance(scores: Int32Array, origins: Int32Array, written: Int32Array, phone: number): void {
  let diagonal = scores[0]--;
  let diagonalOrigin = origins[0];
  let best = 0;
  for (let w = 1; w < scores.length; w++) {
    let score = diagonal + (written[w - 1] === phone ? MATCH : -1);
    let origin = diagonalOrigin;
    diagonal = scores[w];
    diagonalOrigin = origins[w];
    if (diagonal - 1 > score) {
      score = diagonal - 1;
      origin = diagonalOrigin;
    }
    if (scores[w - 1] - 1 > score) {
      score = scores[w - 1] - 1;
      origin = origins[w - 1];
    }
    if (scores[best] - JUMP > score) {
      score = scores[best] - JUMP;
      origin = origins[best];
    }
    scores[w] = score;
    origins[w] = origin;
    if (score > scores[best]) best = w;
  }
}
