import type { StateScores } from "../acoustic/acoustic-model.ts";
import { type Scope, withScope } from "../compute/backend.ts";
import { sliceContour } from "../features/contour.ts";
import { type Observation, observe, type Piece } from "../gop/observe.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import { type Calibration, calibratedRatings, uncalibrated } from "../rating/calibration.ts";
import { soundsAlone, withoutRepairs } from "../rating/delivery/cuts.ts";
import { type RatingInput, ratingInputs } from "../rating/inputs.ts";
import { ensembleRatings } from "../rating/network.ts";
import type { Ratings } from "../rating/ratings.ts";
import { withTones } from "../rating/with-tones.ts";
import { cutAtAnchors, needsCutting, type Unread } from "./anchors.ts";
import type { Pace, ScoreOptions, Strictness } from "./options.ts";
import type { Plan } from "./plan.ts";
import { withRepairs } from "./retrace.ts";

export interface Judged {
  observation: Observation;
  ratings: Ratings;
  /** For delivery: the accuracy that the scorer gives the words when it hears no pause, extra speech or melody. */
  clarity?: number;
}

/** All that the device has to say of a plan. */
export interface Reading {
  /** `start` is a piece's first frame among the plan's. */
  pieces: (Judged & { start: number })[];
  /** Words that are in no piece: the reader skipped them, or did not reach them. */
  unread: Unread[];
}

export interface JudgeOptions extends Pick<ScoreOptions, "strictness" | "posteriors"> {
  methods: readonly string[];
  pace?: Pace;
  /** For live sessions: sets piece i among what was observed before it, to be rated there. */
  widen?(observation: Observation, i: number): Observation;
}

/** Scorers were trained on readers who read at least this share of their text. */
const LEAST_READ = 0.4;

/**
 * A text that runs on far past the reader says nothing of the part that was read, which is rated as if the text ended
 * there. Not so when most of the speech is something else: that is how a wrong text looks.
 */
function asFarAsRead(observation: Observation): Observation {
  const { piece, phones, insertions } = observation;
  const read = (phones.at(-1)?.node.word ?? -1) + 1;
  const inserted = insertions.flatMap((insertion) => insertion.phones).length;
  if (read >= LEAST_READ * piece.words.length || inserted >= phones.length) return observation;
  return { ...observation, piece: { ...piece, words: piece.words.slice(0, read) } };
}

/** The device's part of scoring: from features to ratings. */
export class Judge {
  private readonly calibration: Calibration;
  private readonly ratingInput: (observation: Observation) => RatingInput;

  constructor(private readonly loaded: LoadedModel) {
    const { model } = loaded;
    this.calibration = model.calibration ?? uncalibrated(model.phones.length);
    this.ratingInput = ratingInputs(model);
  }

  /**
   * Judges the short plans in batches, and gives the function from any of the plans to its reading. A long one is judged
   * by itself when it is asked for, so that its fault is its own.
   */
  async plans(plans: Plan[], options: JudgeOptions): Promise<(plan: Plan) => Promise<Reading>> {
    const { loaded } = this;
    const readings = new Map<Plan, Reading>();
    const short = plans.filter(({ features }) => !needsCutting(loaded, features));
    for (const batch of loaded.batches(short, ({ features }) => features.rows)) {
      await options.pace?.(readings.size / short.length);
      const features = batch.map((plan) => plan.features);
      const pieces = batch.map(({ words, reach, contour }) => ({ words: words.slice(0, reach), contour }));
      const judged = await withScope(loaded.backend, (scope) =>
        this.pieces(scope, loaded.stateScores(scope, features), pieces, options),
      );
      for (const [i, plan] of batch.entries()) readings.set(plan, { pieces: [{ ...judged[i], start: 0 }], unread: [] });
    }
    return async (plan) => {
      const { pieces, unread } = readings.get(plan) ?? (await this.long(plan, options));
      const beyond = plan.words.slice(plan.reach).map((word, i) => ({ index: plan.reach + i, word }));
      return { pieces, unread: [...unread, ...beyond] };
    };
  }

  /** Aligns, observes and rates a batch whose state scores are at hand. */
  async pieces(scope: Scope, scores: StateScores, pieces: Piece[], options: JudgeOptions): Promise<Judged[]> {
    const { loaded, calibration } = this;
    const { methods, posteriors, strictness = "normal" } = options;
    const needed = loaded.model.scorer ? methods : [...new Set([...methods, calibration.method])];
    const listen = (some: StateScores, texts: Piece[]): Promise<Observation[]> =>
      observe(scope, loaded, some, texts, needed, posteriors);
    const heard = await listen(scores, pieces);
    const { delivery, phones, tones } = loaded.model;
    const grid = { phones, frameSeconds: loaded.frameSeconds, stride: loaded.stride };
    // A live trial is a few words long, and must not wait for a second alignment.
    const observed = delivery && !options.widen ? await withRepairs(scope, scores, heard, grid, listen) : heard;
    const observations = options.widen ? observed.map(options.widen) : observed;
    loaded.lap("gop");
    const mended = observations.map((observation) => withoutRepairs(observation, loaded.stride));
    const judgesFlow = delivery && loaded.model.scorer && !options.widen;
    const bare = judgesFlow ? observations.map((observation) => soundsAlone(observation, loaded.stride)) : [];
    const ratings = await this.rate(scope, [...mended, ...bare], strictness);
    loaded.lap("scorer");
    return observations.map((observation, i) => ({
      observation,
      ratings: tones
        ? withTones(loaded.backend.signal, ratings[i], tones, observation, loaded.stride, strictness)
        : ratings[i],
      clarity: ratings[mended.length + i]?.utterance.accuracy,
    }));
  }

  private async long({ features, contour, words, reach }: Plan, options: JudgeOptions): Promise<Reading> {
    const { stride } = this.loaded;
    const pieces: Reading["pieces"] = [];
    const unread = await cutAtAnchors(
      this.loaded,
      features,
      words.slice(0, reach),
      async (scope, cuts, scores) => {
        const batch = cuts.map(({ start, end, words }) => ({
          words,
          contour: contour && sliceContour(contour, start * stride, end * stride),
        }));
        const judged = await this.pieces(scope, scores, batch, options);
        pieces.push(...cuts.map(({ start }, i) => ({ ...judged[i], start })));
      },
      options.pace,
    );
    return { pieces, unread };
  }

  private async rate(scope: Scope, heard: Observation[], strictness: Strictness): Promise<Ratings[]> {
    const { loaded, calibration } = this;
    const { model } = loaded;
    const observations = heard.map(asFarAsRead);
    const ensemble = loaded.ratingEnsemble();
    if (!model.scorer || !ensemble) {
      return observations.map((each) => calibratedRatings(calibration, each, loaded.frameSeconds, strictness));
    }
    const inputs = observations.map(this.ratingInput);
    return ensembleRatings(scope, ensemble, inputs, model.scorer.thresholds[strictness]);
  }
}
