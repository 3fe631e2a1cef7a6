import { average, clamp, dot, maximum, median, ramp, sum } from "../../math/numeric.ts";
import { stressedVowels } from "../../text/alternatives.ts";
import { isOffglide } from "../../text/ipa.ts";
import type { Phone, Pronunciation } from "../../text/prompt.ts";
import { gapBefore, type ReadWord, type Sound, semitonesOf } from "./reading.ts";

/** Pitch, vowel quality, length and loudness. More of any never makes a syllable seem less stressed. */
export const STRESS_CUES = 7;
/** After the cues come a bias, the benefit of the doubt that slow speech gets, and what a syllable owes to its place. */
export const [BIAS, SLOW_SPEECH] = [STRESS_CUES, STRESS_CUES + 1];
const SCALARS = STRESS_CUES + 10;
/** Before a silence this long, a word's last syllable is drawn out and fades. */
const PHRASE_GAP = 0.15;
/** The words on each side that set the usual loudness and pace. */
const NEARBY = 6;
/** A phone's mean seconds in a fluent reading, and in a halting one. */
const [FLUENT, HALTING] = [0.095, 0.15];

/** The scalars, then by phone: each of the two vowels, and the sounds before and after them. */
export function stressInputSize(phones: number): number {
  return SCALARS + 4 * phones;
}

/** A word of several syllables, each by its vowel. */
export interface Stressable {
  vowels: Sound[];
  /** The phones before and after each, or 0 for silence. */
  neighbours: [before: number, after: number][];
  /** The dictionary's stress of each. */
  marks: number[];
  /** The syllables that may take the stress, this pronunciation's own first. */
  accepted: number[];
  /** Whether the word ends in a vowel, and whether it ends a phrase. */
  open: boolean;
  final: boolean;
  /** Of the speech around it: a vowel's mean peak of log energy, and a phone's mean seconds. */
  level: number;
  pace: number;
}

export interface StressVerdict {
  /** The log odds that the stress was right. */
  margin: number;
  /** Syllables, counted from 0: the accepted one that fits best, and its strongest rival. */
  expected: number;
  rival: number;
}

function vowelIndices(pronunciation: Pronunciation, phones: Phone[]): number[] {
  return pronunciation.phones.flatMap((phone, i) =>
    phones[phone].kind === "vowel" && !isOffglide(pronunciation, i) ? i : [],
  );
}

/** "Record" is right either way, so every pronunciation with as many syllables has a say. */
function acceptedSyllables({ prompt, pronunciation }: ReadWord, count: number, phones: Phone[]): number[] {
  const accepted = [prompt.pronunciations[pronunciation], ...prompt.pronunciations].flatMap((variant) => {
    const vowels = vowelIndices(variant, phones);
    if (vowels.length !== count) return [];
    return vowels.flatMap((i, syllable) => (stressedVowels(variant).includes(i) ? syllable : []));
  });
  return [...new Set(accepted)];
}

/** Undefined where no syllable could be the wrong one. */
export function stressable(reading: ReadWord[], w: number, phones: Phone[]): Stressable | undefined {
  const word = reading[w];
  const said = word.prompt.pronunciations[word.pronunciation];
  const indices = vowelIndices(said, phones);
  if (indices.length < 2) return undefined;
  const vowels = word.sounds.filter(({ index, energy }) => indices.includes(index) && energy.length > 0);
  const accepted = acceptedSyllables(word, indices.length, phones);
  if (vowels.length < indices.length || accepted.length === 0 || accepted.length === indices.length) return undefined;
  const nearby = reading.slice(Math.max(0, w - NEARBY), w + NEARBY + 1).flatMap(({ sounds }) => sounds);
  const peaks = nearby.filter(({ phone, energy }) => phones[phone].kind === "vowel" && energy.length > 0);
  const neighbours = vowels.map((vowel): [number, number] => {
    const [before, after] = [-1, 1].map((step) => nearby[nearby.indexOf(vowel) + step]);
    return [vowel.start - before?.end < 0.005 ? before.phone : 0, after?.start - vowel.end < 0.005 ? after.phone : 0];
  });
  return {
    vowels,
    neighbours,
    level: average(peaks.map(({ energy }) => maximum(energy))),
    pace: average(nearby.map(({ start, end }) => end - start)),
    marks: indices.map((i) => said.stress[i]),
    accepted,
    open: indices.at(-1) === said.phones.length - 1,
    final: w === reading.length - 1 || gapBefore(reading, w + 1) >= PHRASE_GAP,
  };
}

/** How syllable `strong` stands against `weak`. A change here outdates every stored model of delivery. */
export function stressInput(word: Stressable, strong: number, weak: number, phones: number): number[] {
  const [a, b] = [word.vowels[strong], word.vowels[weak]];
  const [high, low] = [semitonesOf([a]), semitonesOf([b])];
  const last = word.vowels.length - 1;
  const ending = Number(strong === last) - Number(weak === last);
  const length = ({ start, end }: Sound): number => clamp(Math.log((end - start) / 0.08), -1.5, 1.5);
  // Amplitude summed over the vowel, which grows with both loudness and length and hardly minds where its edges fall.
  const mass = ({ energy }: Sound): number =>
    clamp(Math.log(sum(energy.map((log) => Math.exp((log - word.level) / 2))) / 6), -3, 2);
  const input = [
    // Limited, since a question's rise or a creak says nothing of stress.
    high.length > 0 && low.length > 0 ? clamp(median(high) - median(low), -5, 5) / 4 : 0,
    a.fullness - b.fullness,
    length(a),
    -length(b),
    mass(a),
    -mass(b),
    // Only the end of a phrase excuses a weak vowel that is far the longer.
    word.final ? 0 : Math.min(0, length(a) - length(b) + 0.5),
    1,
    ramp(word.pace, FLUENT, HALTING),
    clamp(Math.log(word.pace / 0.08), -1, 1),
    Number(weak > strong),
    Number(word.marks[weak] > 0),
    Number(last > 1),
    ending,
    word.open ? ending : 0,
    word.final ? ending : 0,
    word.final ? Math.sign(weak - strong) : 0,
    ...new Array<number>(4 * phones).fill(0),
  ];
  input[SCALARS + a.phone] = 1;
  input[SCALARS + phones + b.phone] = 1;
  for (const side of [0, 1]) {
    input[SCALARS + (2 + side) * phones + word.neighbours[strong][side]] += 1;
    input[SCALARS + (2 + side) * phones + word.neighbours[weak][side]] -= 1;
  }
  return input;
}

/** The stress is right when some accepted syllable stands out against every syllable that is not. */
export function judgeStress(word: Stressable, weights: number[], phones: number): StressVerdict {
  const rivals = [...word.vowels.keys()].filter((syllable) => !word.accepted.includes(syllable));
  const verdicts = word.accepted.map((expected) =>
    rivals
      .map((rival) => ({ margin: dot(weights, stressInput(word, expected, rival, phones)), expected, rival }))
      .reduce((worst, each) => (each.margin < worst.margin ? each : worst)),
  );
  return verdicts.reduce((best, each) => (each.margin > best.margin ? each : best));
}
