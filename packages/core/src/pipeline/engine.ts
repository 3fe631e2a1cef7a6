import type { Backend } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import { resolveMethods } from "../gop/methods.ts";
import type { Lap } from "../hmm/loaded-hmms.ts";
import { LoadedModel } from "../model/loaded-model.ts";
import type { Model } from "../model/model.ts";
import type { Choice } from "../result/choice.ts";
import { type Failure, failure, isFailure, type Outcome } from "../result/result.ts";
import type { Pronouncer } from "../text/prompt.ts";
import { type ChoiceQuestion, choose } from "./choose.ts";
import { conclude } from "./conclude.ts";
import { Judge } from "./judge.ts";
import type { Pace, ScoreOptions, Utterance } from "./options.ts";
import { type Plan, planUtterance } from "./plan.ts";

/** One utterance's fault becomes its Failure. A backend's fault is no fault of the utterance, and is thrown on. */
function refuse(id: string, error: unknown): Failure {
  if (error instanceof WebgopError && ["device-failed", "out-of-memory"].includes(error.code)) throw error;
  return failure(id, error);
}

function attempt<T>({ id }: Utterance, work: () => T): T | Failure {
  try {
    return work();
  } catch (error) {
    return refuse(id, error);
  }
}

/** From recordings and their text to results. */
export class Engine {
  private readonly loaded: LoadedModel;
  private readonly judge: Judge;

  constructor(
    model: Model,
    backend: Backend,
    private readonly pronouncer: Pronouncer,
    lap?: Lap,
  ) {
    this.loaded = new LoadedModel(model, backend, lap);
    this.judge = new Judge(this.loaded);
  }

  /** In order. A bad utterance gives a Failure; only a backend's fault or an unknown method rejects. */
  async score(utterances: Utterance[], options: ScoreOptions = {}, pace?: Pace): Promise<Outcome[]> {
    const { loaded, judge } = this;
    const methods = resolveMethods(options.methods, loaded.model);
    const pronouncer = await this.pronouncer.inAccent(options.accent);
    const plans = utterances.map((each) => attempt(each, () => planUtterance(loaded, pronouncer, each)));
    const planned = plans.filter((plan): plan is Plan => !isFailure(plan));
    let stopped = false;
    const step = (share: number): Promise<void> | undefined =>
      pace?.(share).catch((reason: unknown) => {
        stopped = true;
        throw reason;
      });
    const first = { ...options, methods, pace: pace && (async (share: number) => step(share)) };
    const readingOf = await judge.plans(planned, first);

    // Few recordings need further takes, so those count as the last step.
    const later = { ...options, methods, pace: pace && (async () => step(1)) };
    const finish = async (plan: Plan): Promise<Outcome> => {
      try {
        return await conclude(loaded, judge, { plan, reading: await readingOf(plan) }, later);
      } catch (error) {
        // A caller who takes the work back is no fault of the utterance.
        if (stopped) throw error;
        return refuse(plan.utterance.id, error);
      }
    };
    const outcomes: Outcome[] = [];
    for (const plan of plans) outcomes.push(isFailure(plan) ? plan : await finish(plan));
    loaded.lap("result");
    return outcomes;
  }

  /** Which of the texts was said. */
  choose(question: ChoiceQuestion): Promise<Choice | Failure> {
    return choose(this.loaded, this.judge, this.pronouncer, question).catch((error: unknown) =>
      refuse(question.id, error),
    );
  }

  dispose(): void {
    this.loaded.dispose();
  }
}
