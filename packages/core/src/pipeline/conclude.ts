import { WebgopError } from "../errors.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import type { Result } from "../result/result.ts";
import type { Aside } from "../result/set-aside.ts";
import { mismatchOf, timingOf } from "../result/utterance.ts";
import { asidesOf, isDoubtful, timedSegments } from "./asides.ts";
import { assembleResult } from "./assemble.ts";
import type { Judge, JudgeOptions, Reading } from "./judge.ts";
import type { ScoreOptions } from "./options.ts";
import { mayStop, type Plan, planExcerpt, tooShort } from "./plan.ts";
import { survey } from "./survey.ts";

export interface Take {
  plan: Plan;
  reading: Reading;
}

type Options = JudgeOptions & Pick<ScoreOptions, "features" | "timeLimit">;

/** A word or two can be found anywhere. Fewer phones show a reading only as the whole text, among no other speech. */
const FEWEST_PHONES = 10;
/** Seconds that are kept after the last word in time, if nothing else begins in them. */
const MARGIN = 0.25;

/** Whether this is a reading of the text. */
function convinces({ plan, reading: { pieces } }: Take): boolean {
  const ratings = pieces.map((piece) => piece.ratings);
  const phones = ratings.flatMap((each) => each.phones);
  const passed = phones.filter(({ value, threshold }) => value >= threshold).length;
  if (passed < phones.length / 2 || mismatchOf(ratings) > 0.5) return false;
  if (passed >= FEWEST_PHONES || plan.asides.length === 0) return true;
  const words = pieces.flatMap(({ observation }) => observation.phones.filter(({ node }) => node.index === 0));
  return words.length === plan.words.length && plan.asides.every(({ kind }) => kind === "sound");
}

async function retake(judge: Judge, plan: Plan, options: Options): Promise<Take> {
  const readingOf = await judge.plans([plan], options);
  return { plan, reading: await readingOf(plan) };
}

/**
 * Music, hiss and other talk spoil the alignment, the features' normalisation and the ratings alike. So where the first
 * take shows signs of them, the reading is found, cut out and scored again by itself.
 */
async function withoutSurroundings(loaded: LoadedModel, judge: Judge, first: Take, options: Options): Promise<Take> {
  const { model, frameSeconds } = loaded;
  const { plan, reading } = first;
  if (!model.miscues || !mayStop(model, plan.words)) return first;
  const segments = timedSegments(reading, plan.offset, frameSeconds);
  if (!isDoubtful(reading, segments, frameSeconds)) return first;
  const asides = asidesOf(
    await survey(loaded, plan, model.miscues, options.pace),
    segments,
    plan.duration,
    frameSeconds,
  );
  if (asides.length === 0) return first;
  try {
    const second = await retake(judge, planExcerpt(loaded, plan, asides), options);
    return convinces(second) ? second : first;
  } catch (error) {
    if (error instanceof WebgopError && ["no-speech", "audio-too-short"].includes(error.code)) return first;
    throw error;
  }
}

/** The plan that ends with the last word in time, if the reading went on after the deadline. */
function untilDeadline(loaded: LoadedModel, plan: Plan, { words }: Result, deadline: number): Plan | undefined {
  const prompted = words.filter(({ verdict }) => verdict !== "inserted");
  const first = prompted.findIndex(({ end }) => end !== null);
  const last = Math.max(
    first,
    prompted.findLastIndex(({ end }) => end !== null && end <= deadline),
  );
  if (prompted.slice(last + 1).every(({ end }) => end === null)) return undefined;
  const end = prompted[last].end ?? 0;
  const next = words.find(({ start }) => start !== null && start >= end)?.start ?? end;
  const start = Math.min(next, end + MARGIN);
  const earlier = plan.asides
    .filter((aside) => aside.start < start)
    .map((aside) => ({ ...aside, end: Math.min(aside.end, start) }));
  const overtime: Aside = { start, end: plan.duration, kind: "overtime" };
  return planExcerpt(loaded, plan, [...earlier, overtime], last + 1);
}

/** From the first take of a recording to its result, by way of any further takes that it needs. */
export async function conclude(loaded: LoadedModel, judge: Judge, first: Take, options: Options): Promise<Result> {
  const { methods, features = false, timeLimit } = options;
  const assemble = ({ plan, reading }: Take): Result => assembleResult(loaded, plan, reading, methods, features);
  const take = await withoutSurroundings(loaded, judge, first, options);
  const { plan } = take;
  if (first.plan.reach < plan.words.length && !convinces(take)) throw tooShort(plan.duration, plan.words.length);
  const whole = assemble(take);
  if (timeLimit === undefined) return whole;

  const prompted = whole.words.filter(({ verdict }) => verdict !== "inserted");
  const deadline = timeLimit + (prompted.find(({ start }) => start !== null)?.start ?? 0);
  const shorter = untilDeadline(loaded, plan, whole, deadline);
  const result = shorter ? assemble(await retake(judge, shorter, options)) : whole;
  // As with a stopwatch, a reader who is stuck when the time is up has used all of it.
  const ranOut = shorter || (prompted.at(-1)?.verdict === "omitted" && deadline <= plan.duration);
  return ranOut ? { ...result, timing: timingOf(result.words, result.warnings, timeLimit) } : result;
}
