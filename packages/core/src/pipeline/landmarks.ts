import type { StateScores } from "../acoustic/acoustic-model.ts";
import type { Span } from "../audio/endpoints.ts";
import type { Scope } from "../compute/backend.ts";
import { jobsOf, runsOf } from "../hmm/align.ts";
import type { LoadedHmms } from "../hmm/loaded-hmms.ts";
import type { PromptWord } from "../text/prompt.ts";

/** Roughly where in the prompt the reader is at one moment. */
export interface Landmark {
  frame: number;
  /** How many phones were heard before it. */
  heard: number;
  word: number;
}

export interface HeardAt extends Span {
  phone: number;
}

/** Heard phones from one landmark to the next. */
const STEP = 16;
/** A match gains this much, any edit costs 1, and a jump over any length of the prompt costs `JUMP`. */
const MATCH = 2;
const JUMP = 25;

/** What the phone loop hears in a batch of consecutive stretches, the first of which begins at frame `start`. */
export async function hearPhones(
  scope: Scope,
  loaded: LoadedHmms,
  { logLikelihoods, offsets }: StateScores,
  start: number,
): Promise<HeardAt[]> {
  const scaled = scope.add(logLikelihoods, logLikelihoods, loaded.model.acousticScale, 0);
  const jobs = jobsOf(offsets, "shared");
  const [runs] = await scope.read(scope.runs(scope.viterbi(scaled, loaded.denominator(), jobs).units, jobs, offsets));
  return Array.from(jobs.graphs, (_, job) => runsOf(runs, offsets, jobs, job))
    .flat()
    .filter(({ label }) => label >= loaded.firstSpeechPhone)
    .map((run) => ({ phone: run.label, start: start + run.start, end: start + run.end }));
}

/**
 * Aligns the heard phones with the prompt's by edit distance, with jumps forward and a free end. The phone loop gets up
 * to half of them wrong, so exact runs of phones are too rare to go by. This is the one step that takes phones × phones,
 * so it keeps only where each path stood `STEP` phones ago.
 */
export class LandmarkFinder {
  private readonly wordOf: number[];
  private readonly written: Int32Array;
  private readonly scores: Int32Array;
  private readonly places: Int32Array;
  private readonly steps: { frame: number; origins: Int32Array }[] = [];
  private heard = 0;

  constructor(private readonly words: PromptWord[]) {
    this.wordOf = words.flatMap(({ pronunciations }, word) => pronunciations[0].phones.map(() => word));
    this.written = Int32Array.from(words.flatMap(({ pronunciations }) => pronunciations[0].phones));
    this.scores = Int32Array.from({ length: this.written.length + 1 }, (_, w) => -Math.min(w, JUMP));
    this.places = this.scores.map((_, w) => w);
  }

  push(heard: HeardAt[]): void {
    const { scores, steps, written } = this;
    for (const { phone, start } of heard) {
      if (this.heard++ % STEP === 0) steps.push({ frame: start, origins: this.places.slice() });
      advance(scores, steps[steps.length - 1].origins, written, phone);
    }
  }

  /** By all that has been heard so far. */
  landmarks(): Landmark[] {
    const { scores, steps, wordOf, words } = this;
    let place = scores.reduce((best, score, w) => (score > scores[best] ? w : best), 0);
    const landmarks: Landmark[] = [];
    for (let step = steps.length - 1; step >= 0; step--) {
      place = steps[step].origins[place];
      landmarks.push({ frame: steps[step].frame, heard: step * STEP, word: wordOf[place] ?? words.length });
    }
    return landmarks.reverse();
  }
}

/** One row, in place: S'[w] = max(S[w-1] + MATCH or - 1, S[w] - 1, S'[w-1] - 1, S'[v] - JUMP for v < w). */
function advance(scores: Int32Array, origins: Int32Array, written: Int32Array, phone: number): void {
  let diagonal = scores[0]--;
  let diagonalOrigin = origins[0];
  let score = scores[0];
  let origin = diagonalOrigin;
  let jumped = score - JUMP;
  let jumpedOrigin = origin;
  for (let w = 1; w < scores.length; w++) {
    const above = scores[w];
    const aboveOrigin = origins[w];
    const matched = diagonal + (written[w - 1] === phone ? MATCH : -1);
    score--;
    if (above - 1 >= score) {
      score = above - 1;
      origin = aboveOrigin;
    }
    if (matched >= score) {
      score = matched;
      origin = diagonalOrigin;
    }
    if (jumped > score) {
      score = jumped;
      origin = jumpedOrigin;
    } else if (score - JUMP > jumped) {
      jumped = score - JUMP;
      jumpedOrigin = origin;
    }
    scores[w] = score;
    origins[w] = origin;
    diagonal = above;
    diagonalOrigin = aboveOrigin;
  }
}
