import { type Backend, type Scope, withScope } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import { resolveMethods } from "../gop/methods.ts";
import { type Observation, observe } from "../gop/observe.ts";
import { type Lap, LoadedModel } from "../model/loaded-model.ts";
import type { Model } from "../model/model.ts";
import { type Calibration, calibratedRatings, uncalibrated } from "../rating/calibration.ts";
import { type RatingInput, ratingInputs } from "../rating/inputs.ts";
import { ensembleRatings } from "../rating/network.ts";
import type { Ratings } from "../rating/ratings.ts";
import { type Failure, failure, isFailure, type Outcome } from "../result/result.ts";
import type { Pronouncer } from "../text/prompt.ts";
import { assembleResult, type Judged } from "./assemble.ts";
import type { ScoreOptions, Strictness, Utterance } from "./options.ts";
import { type Plan, planUtterance } from "./plan.ts";

/** One utterance's fault becomes its Failure. A backend's fault is no fault of the utterance, and is thrown on. */
async function attempt<T>({ id }: Utterance, work: () => T | Promise<T>): Promise<T | Failure> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof WebgopError && ["device-failed", "out-of-memory"].includes(error.code)) throw error;
    return failure(id, error);
  }
}

/** From recordings and their text to results. */
export class Engine {
  private readonly loaded: LoadedModel;
  private readonly calibration: Calibration;
  private readonly ratingInput: (observation: Observation) => RatingInput;

  constructor(
    private readonly model: Model,
    private readonly backend: Backend,
    private readonly pronouncer: Pronouncer,
    lap?: Lap,
  ) {
    this.loaded = new LoadedModel(model, backend, lap);
    this.calibration = model.calibration ?? uncalibrated(model.phones.length);
    this.ratingInput = ratingInputs(model);
  }

  /** In order. A bad utterance gives a Failure; only a backend's fault or an unknown method rejects. */
  async score(utterances: Utterance[], options: ScoreOptions = {}): Promise<Outcome[]> {
    const { loaded, model } = this;
    const methods = resolveMethods(options.methods, model);
    const needed = model.scorer ? methods : [...new Set([...methods, this.calibration.method])];
    const plans: (Plan | Failure)[] = [];
    for (const utterance of utterances) {
      plans.push(await attempt(utterance, () => planUtterance(loaded, this.pronouncer, utterance)));
    }

    const judged: Judged[] = [];
    const pieces = plans.flatMap((plan) => (isFailure(plan) ? [] : plan.pieces));
    for (const batch of loaded.batches(pieces, ({ features }) => features.rows)) {
      await withScope(this.backend, async (scope) => {
        const observations = await observe(scope, loaded, batch, needed, options.posteriors);
        loaded.lap("gop");
        const ratings = await this.rate(scope, observations, options.strictness ?? "normal");
        judged.push(...observations.map((observation, i) => ({ observation, ratings: ratings[i] })));
      });
      loaded.lap("scorer");
    }

    let next = 0;
    const outcomes = await Promise.all(
      plans.map((plan) => {
        if (isFailure(plan)) return plan;
        const own = plan.pieces.map(() => judged[next++]);
        return attempt(plan.utterance, () => assembleResult(loaded, plan, own, methods, options.features ?? false));
      }),
    );
    loaded.lap("result");
    return outcomes;
  }

  dispose(): void {
    this.loaded.dispose();
  }

  private async rate(scope: Scope, observations: Observation[], strictness: Strictness): Promise<Ratings[]> {
    const { loaded, calibration, model } = this;
    if (!model.scorer) {
      return observations.map((each) => calibratedRatings(calibration, each, loaded.frameSeconds, strictness));
    }
    const inputs = observations.map(this.ratingInput);
    return ensembleRatings(scope, loaded.ratingMembers(), inputs, model.scorer.thresholds[strictness]);
  }
}
