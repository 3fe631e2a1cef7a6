import { WebgopError } from "../errors.ts";
import { isSpeakerMethod, SpeakerNorms } from "../gop/speaker-norm.ts";
import { sliceRows } from "../math/matrix.ts";
import { round } from "../math/numeric.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import { flowRatings } from "../rating/delivery/model.ts";
import { readWordsOf } from "../rating/delivery/reading.ts";
import { withDelivery } from "../result/delivery.ts";
import { type Posteriorgram, type Result, SCHEMA, type Warning } from "../result/result.ts";
import { timingOf, utteranceScores } from "../result/utterance.ts";
import { omittedWord, wordResults } from "../result/words.ts";
import { withUnread } from "./anchors.ts";
import type { Judged, Reading } from "./judge.ts";
import { type Plan, tooShort } from "./plan.ts";

const UNCALIBRATED: Warning = {
  code: "uncalibrated",
  message:
    'This model has no fitted scorer, so rely on its GOP values. Scores and verdicts are a rule of thumb until "webgop adapt" fits them to ratings.',
};

function posteriorgramOf(loaded: LoadedModel, start: number, judged: Judged[]): Posteriorgram {
  const frames = judged.flatMap(({ observation: { posteriorgram: matrix } }) =>
    matrix
      ? Array.from({ length: matrix.rows }, (_, t) => Array.from(sliceRows(matrix, t, t + 1).data, (p) => round(p, 3)))
      : [],
  );
  const phones = loaded.model.phones.map(({ symbol }) => symbol);
  return { phones, start: round(start, 3), step: loaded.frameSeconds, frames };
}

/** Joins the judgements of an utterance's pieces into its result. */
export function assembleResult(
  loaded: LoadedModel,
  { utterance, duration, words: prompt, offset, warnings }: Plan,
  { pieces: judged, unread }: Reading,
  methods: readonly string[],
  features: boolean,
): Result {
  const { model, firstSpeechPhone, frameSeconds } = loaded;
  if (judged.some(({ observation }) => observation.segments.length === 0)) {
    throw tooShort(duration, prompt.length);
  }
  if (judged.every(({ observation }) => observation.phones.length === 0)) {
    throw new WebgopError("alignment-failed", "No word of the text was found. Check that it is this recording's text.");
  }
  const read = judged.flatMap(({ observation, ratings, start }) => {
    const seconds = (frame: number): number => round(Math.min(duration, offset + (start + frame) * frameSeconds), 3);
    return wordResults(observation, ratings, { phones: model.phones, firstSpeechPhone, methods, features, seconds });
  });
  const words = withUnread(read, unread, (word) => omittedWord(word, model.phones));
  const { delivery, phones } = model;
  const placed = judged.map(({ observation, start }) => ({ observation, offset: offset + start * frameSeconds }));
  const reading = delivery ? readWordsOf(placed, { phones, frameSeconds, stride: loaded.stride }) : [];
  const whole = utteranceScores(
    words,
    judged.map(({ ratings }) => ratings),
    delivery && flowRatings(delivery, reading, phones),
  );
  let result: Result = {
    schema: SCHEMA,
    id: utterance.id,
    ...(utterance.speaker === undefined ? {} : { speaker: utterance.speaker }),
    text: utterance.text,
    duration: round(duration, 3),
    model: model.name,
    backend: loaded.backend.name,
    scores: whole.scores,
    timing: timingOf(words),
    words,
    warnings: [...warnings, ...whole.warnings, ...(model.scorer || model.calibration ? [] : [{ ...UNCALIBRATED }])],
  };
  const punctuated = prompt.some(({ boundary }) => boundary);
  if (delivery) result = withDelivery(result, reading, delivery, phones, punctuated);
  if (judged[0].observation.posteriorgram) result.posteriors = posteriorgramOf(loaded, offset, judged);
  return methods.some(isSpeakerMethod) ? new SpeakerNorms(model).apply(result, methods) : result;
}
