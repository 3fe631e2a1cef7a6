import type { Warning } from "../errors.ts";
import { logit, median, round, sigmoid } from "../math/numeric.ts";
import { breaksOf } from "../rating/delivery/breaks.ts";
import { finalChange, type Melody, melodyOf, pitchAround } from "../rating/delivery/intonation.ts";
import type { DeliveryModel } from "../rating/delivery/model.ts";
import type { ReadWord } from "../rating/delivery/reading.ts";
import { judgeStress, stressable } from "../rating/delivery/stress.ts";
import type { Sounds } from "../text/prompt.ts";
import { adviseStress } from "../text/stress-advice.ts";
import { PASS_MARK, wasRead } from "./display.ts";
import type { Intonation, Result, SyllableResult, WordResult } from "./result.ts";
import { isMismatch } from "./summary.ts";

/** In semitones: the range of a monotone, and the least rise or fall that a listener takes for one. */
const MONOTONE_UNDER = 2;
const LEVEL_UNDER = 1;
/** Voiced frames. */
const FEWEST_IN_SYLLABLE = 3;

const MONOTONE: Warning = {
  code: "monotone",
  message: "The voice stays on one note. Let it rise on the important words, and fall at a full stop.",
};

type Stress = Pick<WordResult, "stress" | "stressedSyllable" | "stressAdvice">;

function stressResult(reading: ReadWord[], w: number, weights: number[], sounds: Sounds): Stress {
  const { phones } = sounds;
  const word = stressable(reading, w, phones);
  if (!word) return { stress: 100 };
  const { margin, expected, rival } = judgeStress(word, weights, phones.length);
  const score = 100 * sigmoid(margin + logit(PASS_MARK / 100));
  if (margin >= 0) return { stress: round(score, 1), stressedSyllable: { expected, heard: expected } };
  const { prompt, pronunciation } = reading[w];
  return {
    stress: round(Math.min(score, PASS_MARK - 0.1), 1),
    stressedSyllable: { expected, heard: rival },
    stressAdvice: adviseStress(prompt.text, prompt.pronunciations[pronunciation], sounds, expected, rival),
  };
}

function withPitch(syllable: SyllableResult, { sounds }: ReadWord, { usual }: Melody): SyllableResult {
  const pitch = pitchAround(
    usual,
    sounds.filter(({ index }) => syllable.phones.includes(index)),
  );
  if (pitch.length < FEWEST_IN_SYLLABLE) return syllable;
  const half = Math.ceil(pitch.length / 2);
  const [from, to] = [pitch.slice(0, half), pitch.slice(-half)].map((part) => round(median(part), 1));
  return { ...syllable, pitch: { from, to } };
}

function intonationOf(reading: ReadWord[], words: WordResult[], { usual, range, evidence }: Melody): Intonation {
  const sentences: Intonation["sentences"] = [];
  let first = 0;
  for (const [w, { prompt }] of reading.entries()) {
    if (w < reading.length - 1 && prompt.boundary !== "stop" && prompt.boundary !== "question") continue;
    const change = finalChange(reading.slice(first, w + 1), usual);
    const span = { start: words[first].start ?? 0, end: words[w].end ?? 0 };
    first = w + 1;
    if (change === undefined) continue;
    const ending = Math.abs(change) < LEVEL_UNDER ? "level" : change > 0 ? "rise" : "fall";
    sentences.push({ ...span, ending, semitones: round(change, 1) });
  }
  const monotone = evidence === 1 && round(range, 1) < MONOTONE_UNDER;
  return { hertz: round(2 ** (usual / 12), 0), range: round(range, 1), monotone, sentences };
}

/** Adds stress, breaks and intonation. `reading` holds the result's words that were read, in order. */
export function withDelivery(
  result: Result,
  reading: ReadWord[],
  delivery: DeliveryModel,
  sounds: Sounds,
  punctuated: boolean,
): Result {
  // Against another text, all of it would be read off a false alignment.
  if (isMismatch(result)) return result;
  const melody = melodyOf(reading, sounds.phones);
  const breaks = breaksOf(reading, punctuated);
  let next = 0;
  const words = result.words.map((word): WordResult => {
    if (!wasRead(word)) return word;
    const w = next++;
    const found = breaks[w];
    return {
      ...word,
      syllables: melody ? word.syllables.map((syllable) => withPitch(syllable, reading[w], melody)) : word.syllables,
      ...stressResult(reading, w, delivery.stress, sounds),
      ...(found && { breakBefore: { kind: found.kind, seconds: round(found.seconds, 2) } }),
    };
  });
  if (!melody) return { ...result, words };
  const intonation = intonationOf(reading, words.filter(wasRead), melody);
  return {
    ...result,
    words,
    intonation,
    warnings: [...result.warnings, ...(intonation.monotone ? [{ ...MONOTONE }] : [])],
  };
}
