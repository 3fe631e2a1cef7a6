import { TOP, type UtteranceLabel } from "../../evaluate/labels.ts";
import { ramp } from "../../math/numeric.ts";
import type { FlowAspect } from "../../rating/delivery/model.ts";
import { gapBefore, type ReadWord } from "../../rating/delivery/reading.ts";
import { type Stressable, stressable } from "../../rating/delivery/stress.ts";
import type { PromptWord } from "../../text/prompt.ts";
import { aspectRating } from "../calibration.ts";
import { flatten, moveStress, type Studio, type Take, withPause } from "./faults.ts";

interface Source {
  speaker: string;
  native: boolean;
}

export interface StressExample extends Source {
  word: Stressable;
  /** "rated" is a fault that raters heard. */
  fault?: "moved" | "rated";
  /** The syllable that wrongly has the stress, where that is known. */
  stressed?: number;
}

export interface FlowExample extends Source {
  reading: ReadWord[];
  /** From 0 to 1. */
  targets: Partial<Record<FlowAspect, number>>;
  fault?: "pause" | "flat";
}

export interface DeliveryExamples {
  stress: StressExample[];
  flow: FlowExample[];
}

/** Speech with no label is taken to be native. */
export interface Speech {
  speaker: string;
  words: PromptWord[];
  label?: UtteranceLabel;
}

/** What the raters give a flawless sentence. */
const NATIVE_RATING = 0.97;
/** Faults are made only in speech that is rated this well, where they are all that is wrong. */
const FLUENT_FROM = 0.8;
/** Native corpora have no punctuation, so their sentences are cut where it would stand. */
const PHRASE_GAP = 0.4;
const SHORTEST_PHRASE = 4;
/** The share of fluent recordings that also get a pause and a flat pitch. */
const FAULTY_SHARE = { native: 0.4, learner: 0.1 };

// Nobody rated the made faults. These are the shares of a rating that they are meant to cost.
const pauseCost = (seconds: number): number => 0.36 * ramp(seconds, 0.3, 3) + 0.15 * ramp(seconds, 3, 8);
const flatCost = (kept: number): number => 0.45 * (1 - ramp(kept, 0.03, 0.25));

function stressExamples({ words, label }: Speech, source: Source, take: Take, studio: Studio): StressExample[] {
  const ratingOf = (w: number): number | undefined =>
    label ? label.words[words.indexOf(take.reading[w].prompt)]?.stress : TOP.word;
  const examples = take.reading.flatMap((_, w): StressExample[] => {
    const [word, rating] = [stressable(take.reading, w, studio.phones), ratingOf(w)];
    if (!word || rating === undefined) return [];
    if (rating === TOP.word) return [{ ...source, word }];
    return [{ ...source, word, fault: "rated", stressed: word.vowels.length === 2 ? 1 - word.accepted[0] : undefined }];
  });
  const { reading, moved } = moveStress(take, studio);
  for (const { word: w, to } of moved) {
    const word = stressable(reading, w, studio.phones);
    if (word && ratingOf(w) === TOP.word) examples.push({ ...source, word, fault: "moved", stressed: to });
  }
  return examples;
}

function phraseSpans(reading: ReadWord[]): [from: number, to: number][] {
  const starts = [...reading.keys()].filter((w) => w === 0 || gapBefore(reading, w) >= PHRASE_GAP);
  const spans = starts.map((from, i): [number, number] => [from, starts[i + 1] ?? reading.length]);
  return spans.filter(([from, to]) => to - from >= SHORTEST_PHRASE);
}

export function ratedFlow({ speaker, label }: Speech, reading: ReadWord[]): FlowExample {
  const rating = (aspect: FlowAspect): number | undefined => (label ? aspectRating(label, aspect) : NATIVE_RATING);
  return { speaker, native: !label, reading, targets: { fluency: rating("fluency"), prosody: rating("prosody") } };
}

/** The same sentence with a long pause in it. */
export function pausedFlow(example: FlowExample, { random }: Pick<Studio, "random">): FlowExample[] {
  const { reading, targets } = example;
  if (reading.length < 2 || !targets.fluency) return [];
  const seconds = Math.exp(random.uniform(Math.log(1.5), Math.log(8)));
  const paused = withPause(reading, 1 + random.integer(reading.length - 1), seconds);
  return [
    { ...example, reading: paused, targets: { fluency: targets.fluency * (1 - pauseCost(seconds)) }, fault: "pause" },
  ];
}

function flowExamples(speech: Speech, take: Take, studio: Studio): FlowExample[] {
  const { random } = studio;
  const spans = speech.label ? [[0, take.reading.length]] : phraseSpans(take.reading);
  const plain = spans.map((span) => ratedFlow(speech, take.reading.slice(...span)));
  const { fluency = 0, prosody = 0 } = plain[0]?.targets ?? {};
  if (Math.min(fluency, prosody) < FLUENT_FROM || !random.chance(FAULTY_SHARE[speech.label ? "learner" : "native"]))
    return plain;
  const kept = random.uniform(0, 0.5) ** 2;
  const flat = flatten(take, kept, studio);
  const targets = { prosody: prosody * (1 - flatCost(kept)) };
  return plain.flatMap((example, i): FlowExample[] => [
    example,
    ...pausedFlow(example, studio),
    { ...example, reading: flat.slice(...spans[i]), targets, fault: "flat" },
  ]);
}

/** Adds a recording as it is, and with faults made in it. */
export function addExamples(examples: DeliveryExamples, speech: Speech, take: Take, studio: Studio): void {
  examples.stress.push(...stressExamples(speech, { speaker: speech.speaker, native: !speech.label }, take, studio));
  examples.flow.push(...flowExamples(speech, take, studio));
}
