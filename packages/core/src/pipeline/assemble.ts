import { loudNoise } from "../audio/warnings.ts";
import { WebgopError } from "../errors.ts";
import { isSpeakerMethod, SpeakerNorms } from "../gop/speaker-norm.ts";
import { sliceRows } from "../math/matrix.ts";
import { round, sum } from "../math/numeric.ts";
import type { LoadedModel } from "../model/loaded-model.ts";
import { flowRatings } from "../rating/delivery/model.ts";
import { readWordsOf } from "../rating/delivery/reading.ts";
import { withDelivery } from "../result/delivery.ts";
import { type Posteriorgram, type Result, SCHEMA, type Warning } from "../result/result.ts";
import { setAsideWarnings, withOtherSpeech } from "../result/set-aside.ts";
import { NO_PITCH } from "../result/tones.ts";
import { timingOf, utteranceScores } from "../result/utterance.ts";
import { omittedWord, wordResults } from "../result/words.ts";
import { withUnread } from "./anchors.ts";
import { restoreTime, restoreWords } from "./excerpt.ts";
import type { Judged, Reading } from "./judge.ts";
import { hasLoudPauses } from "./noise.ts";
import { type Plan, tooShort } from "./plan.ts";

const UNCALIBRATED: Warning = {
  code: "uncalibrated",
  message:
    'This model has no fitted scorer, so rely on its GOP values. Scores and verdicts are a rule of thumb until "webgop adapt" fits them to ratings.',
};

/** With either of these warnings, loud pauses are no news. */
const EXPLAIN_NOISE = ["loud-noise", "text-mismatch"];

/** Frames that were set aside within the reading are all zeros. */
function posteriorgramOf(
  { model, frameSeconds }: LoadedModel,
  { offset, asides }: Plan,
  judged: Judged[],
): Posteriorgram {
  const start = restoreTime(offset, "start", asides);
  const frames: number[][] = [];
  let frame = 0;
  for (const matrix of judged.flatMap(({ observation }) => observation.posteriorgram ?? [])) {
    for (let t = 0; t < matrix.rows; t++, frame++) {
      const place = Math.round((restoreTime(offset + frame * frameSeconds, "start", asides) - start) / frameSeconds);
      while (frames.length < place) frames.push(new Array(matrix.cols).fill(0));
      frames.push(Array.from(sliceRows(matrix, t, t + 1).data, (p) => round(p, 3)));
    }
  }
  return { phones: model.phones.map(({ symbol }) => symbol), start: round(start, 3), step: frameSeconds, frames };
}

/** Pieces count by their phones. */
function clarityOf(judged: Judged[]): number | undefined {
  if (judged.some(({ clarity }) => clarity === undefined)) return undefined;
  const counts = judged.map(({ observation }) => observation.phones.length);
  return sum(judged.map(({ clarity = 0 }, i) => clarity * counts[i])) / sum(counts);
}

/** Joins the judgements of an utterance's pieces into its result. */
export function assembleResult(
  loaded: LoadedModel,
  plan: Plan,
  { pieces: judged, unread }: Reading,
  methods: readonly string[],
  features: boolean,
): Result {
  const { utterance, duration, words: prompt, offset } = plan;
  const { model, firstSpeechPhone, frameSeconds } = loaded;
  const sounds = { phones: model.phones, phonology: plan.pronouncer.phonology };
  if (judged.some(({ observation }) => observation.segments.length === 0)) {
    throw tooShort(duration, prompt.length);
  }
  if (judged.every(({ observation }) => observation.phones.length === 0)) {
    throw new WebgopError("alignment-failed", "No word of the text was found. Check that it is this recording's text.");
  }
  const read = judged.flatMap(({ observation, ratings, start }) => {
    const seconds = (frame: number): number => round(Math.min(duration, offset + (start + frame) * frameSeconds), 3);
    return wordResults(observation, ratings, { ...sounds, firstSpeechPhone, methods, features, seconds });
  });
  const { words: restored, asides, restore } = restoreWords(read, plan.asides, duration);
  const prompted = withUnread(restored, unread, (word) => omittedWord(word, sounds));
  const words = withOtherSpeech(prompted, asides, model.phones);
  const { delivery, phones } = model;
  const placed = judged.map(({ observation, start }) => ({ observation, offset: offset + start * frameSeconds }));
  const said = delivery ? readWordsOf(placed, { phones, frameSeconds, stride: loaded.stride }) : [];
  const reading = said.map((word) => ({ ...restore(word), sounds: word.sounds.map(restore) }));
  const whole = utteranceScores(
    words,
    judged.map(({ ratings }) => ratings),
    delivery && flowRatings(delivery, reading, phones, clarityOf(judged)),
  );
  const warned = [...plan.warnings, ...whole.warnings].some(({ code }) => EXPLAIN_NOISE.includes(code));
  const observations = judged.map(({ observation }) => observation);
  const noisy = !warned && hasLoudPauses(observations, loaded.stride);
  const hasTones = prompt.some(({ pronunciations }) => pronunciations[0].syllables?.[0].tones.length);
  const whispered = model.tones && hasTones && !judged.some(({ ratings }) => ratings.tones);
  let result: Result = {
    schema: SCHEMA,
    id: utterance.id,
    ...(utterance.speaker === undefined ? {} : { speaker: utterance.speaker }),
    text: utterance.text,
    duration: round(duration, 3),
    model: model.name,
    ...(plan.pronouncer.accent && { accent: plan.pronouncer.accent }),
    backend: loaded.backend.name,
    scores: whole.scores,
    ...(whole.partRead && { partRead: whole.partRead }),
    timing: timingOf(words, whole.warnings),
    ...(asides.length > 0 && { setAside: asides.map(({ start, end, kind }) => ({ start, end, kind })) }),
    words,
    warnings: [
      ...plan.warnings,
      ...(noisy ? [loudNoise()] : []),
      ...(whispered ? [{ ...NO_PITCH }] : []),
      ...plan.textWarnings,
      ...setAsideWarnings(asides),
      ...whole.warnings,
      ...(model.scorer || model.calibration ? [] : [{ ...UNCALIBRATED }]),
    ],
  };
  const punctuated = prompt.some(({ boundary }) => boundary);
  if (delivery) result = withDelivery(result, reading, delivery, sounds, punctuated);
  if (judged[0].observation.posteriorgram) result.posteriors = posteriorgramOf(loaded, plan, judged);
  return methods.some(isSpeakerMethod) ? new SpeakerNorms(model).apply(result, methods) : result;
}
