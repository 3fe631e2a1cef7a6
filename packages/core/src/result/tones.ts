import type { Observation } from "../gop/observe.ts";
import { average, round } from "../math/numeric.ts";
import type { Ratings } from "../rating/ratings.ts";
import { POINTS, REGISTER_REACH } from "../rating/tone/inputs.ts";
import { levelAt, type Tone } from "../text/tones.ts";
import { graded, phoneScore } from "./grades.ts";
import type { ToneResult, Warning } from "./result.ts";

/** Semitones from one of Chao's levels to the next, in a usual reading voice. */
const STEP = 2;
/** Another right tone is shown in place of the usual one when it is this many times as likely. */
const PREFERENCE = 5;

export const NO_PITCH: Warning = {
  code: "no-pitch",
  message: "The speech has no pitch, so its tones were not judged. Speak aloud, not in a whisper.",
};

export interface JudgedTone {
  spelling: string;
  tone: ToneResult;
}

function likeliest(probabilities: number[], tones: number[], weight: (i: number) => number = () => 1): number {
  const weights = tones.map((tone, i) => weight(i) * probabilities[tone - 1]);
  return weights.indexOf(Math.max(...weights));
}

/** By the number of a word, and then of its syllable. */
export function tonesByWord({ piece, phones }: Observation, rated: Ratings, tones?: Tone[]): Map<number, JudgedTone[]> {
  const byWord = new Map<number, JudgedTone[]>();
  if (!rated.tones || !tones) return byWord;
  const { ratings, threshold } = rated.tones;
  const { words } = piece;
  const said = new Map(phones.map(({ node }) => [node.word, words[node.word].pronunciations[node.pronunciation]]));
  const readings = ratings.map((rating) => {
    const preference = (i: number): number => (i === 0 ? PREFERENCE : 1);
    const chosen = rating.value < threshold ? 0 : likeliest(rating.probabilities, rating.tones, preference);
    const { spelling = "" } = said.get(rating.word)?.syllables?.[rating.syllable].tones[chosen] ?? {};
    return { tone: rating.tones[chosen], spelling };
  });
  const shapes = ratings.map(({ word }, r) => {
    const { shape, shapeWithin = shape } = tones[readings[r].tone - 1];
    const isLast = r === ratings.length - 1 || (words[word].boundary && ratings[r + 1].word !== word);
    return Array.from({ length: POINTS }, (_, i) => levelAt(isLast ? shape : shapeWithin, i / (POINTS - 1)));
  });
  for (const [r, { word, syllable, value, probabilities, pitch, tones: right }] of ratings.entries()) {
    const { tone: expected, spelling } = readings[r];
    // The voice's register is that of these same syllables, so the two contours share their zero.
    const register = average(shapes.slice(Math.max(0, r - REGISTER_REACH), r + REGISTER_REACH + 1).flat());
    const wrong = tones.flatMap(({ neutral }, t) => (neutral || right.includes(t + 1) ? [] : t + 1));
    const isRight = value >= threshold;
    const { name, advice } = tones[expected - 1];
    const tone: ToneResult = {
      expected,
      heard: isRight ? expected : wrong[likeliest(probabilities, wrong)],
      ...graded(phoneScore({ value, threshold }), isRight),
      pitch: pitch.map((semitones) => (Number.isNaN(semitones) ? null : round(semitones, 1))),
      expectedPitch: shapes[r].map((level) => round(STEP * (level - register), 1)),
    };
    if (!isRight) tone.advice = `Say the ${name} tone, not the ${tones[tone.heard - 1].name} one: ${advice}.`;
    const own = byWord.get(word) ?? [];
    own[syllable] = { spelling, tone };
    byWord.set(word, own);
  }
  return byWord;
}
