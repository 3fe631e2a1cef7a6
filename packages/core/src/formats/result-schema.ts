import * as v from "valibot";
import type { ErrorCode } from "../errors.ts";
import { type Failure, type Result, SCHEMA } from "../result/result.ts";

// The source of schema/result.schema.json. After a change, run `npx tsx packages/core/scripts/write-schema.ts`.

const between = (low: number, high: number) => v.pipe(v.number(), v.minValue(low), v.maxValue(high));
const atLeastZero = v.pipe(v.number(), v.minValue(0));
const index = v.pipe(v.number(), v.integer(), v.minValue(0));
const about = <T extends v.GenericSchema>(schema: T, text: string) => v.pipe(schema, v.description(text));

const Score = about(between(0, 100), "From 0 to 100; higher is better.");
const Time = about(v.nullable(atLeastZero), "Seconds from the start of the utterance, or null when omitted.");
const Verdict = v.picklist(["correct", "mispronounced", "omitted", "inserted"]);
const assessed = { start: Time, end: Time, score: Score, verdict: Verdict };

const Heard = v.object({ phone: v.string(), ipa: v.string(), probability: between(0, 1) });

const Named = v.object({ phone: v.string(), ipa: v.string(), example: v.optional(v.string()) });
const Guidance = v.object({
  code: about(
    v.string(),
    "substituted, unclear, omitted, added-vowel, added-before or added-after. New codes can appear.",
  ),
  expected: v.optional(Named),
  heard: v.optional(Named),
  steps: about(v.array(v.string()), "Codes of what to do with the mouth, in order."),
});

const Phone = v.object({
  phone: about(v.string(), "The model's symbol, with no stress digit."),
  ipa: v.string(),
  ...assessed,
  heard: about(v.array(Heard), "What it sounded like, likeliest first."),
  said: v.optional(about(Heard, "The sound that stood in the expected one's place, where the evidence is good.")),
  gop: about(
    v.record(v.string(), v.number()),
    "Goodness of pronunciation by method. Higher is better, but for the norm-* distances.",
  ),
  advice: v.optional(v.string()),
  guidance: v.optional(about(Guidance, "The advice as codes and parameters, for translation.")),
  features: v.optional(about(v.array(v.number()), "Kaldi's vector: each phone's LPP, then each phone's LPR.")),
  likelihoods: v.optional(v.object({ expected: v.number(), best: v.number() })),
});

const Tone = v.object({
  expected: about(index, "From 1, as natives say it here. In Mandarin, 5 is the neutral tone."),
  heard: about(index, "It differs only when the tone is flagged."),
  score: Score,
  verdict: Verdict,
  pitch: about(v.array(v.nullable(v.number())), "Semitones above the voice's register; null where unvoiced."),
  expectedPitch: v.array(v.number()),
  advice: v.optional(v.string()),
});

const Syllable = v.object({
  ipa: v.string(),
  stress: about(between(0, 2), "The dictionary's stress: 0 none, 1 primary, 2 secondary."),
  start: Time,
  end: Time,
  score: Score,
  phones: about(v.array(index), "Indices into the word's phones."),
  pitch: v.optional(
    about(v.object({ from: v.number(), to: v.number() }), "In each half, in semitones above the reading's median."),
  ),
  pinyin: v.optional(v.string()),
  tone: v.optional(Tone),
});

const Word = v.object({
  text: about(v.string(), "As typed in the prompt; empty for an inserted word."),
  pinyin: v.optional(v.string()),
  ...assessed,
  stress: v.optional(Score),
  stressedSyllable: v.optional(
    about(v.object({ expected: index, heard: index }), "Indices into the word's syllables."),
  ),
  stressAdvice: v.optional(v.string()),
  breakBefore: v.optional(v.object({ kind: v.picklist(["expected", "unexpected", "missing"]), seconds: atLeastZero })),
  insertion: v.optional(about(v.picklist(["repetition", "self-correction", "filler"]), "What an inserted word was.")),
  overruled: v.optional(about(Verdict, "The model's verdict, where a teacher has replaced it.")),
  syllables: v.array(Syllable),
  phones: v.array(Phone),
});

const ResultSchema = v.object({
  schema: v.literal(SCHEMA),
  id: v.string(),
  speaker: v.optional(v.string()),
  text: v.string(),
  duration: atLeastZero,
  model: v.string(),
  accent: v.optional(about(v.string(), "Present when it was not the language's default.")),
  backend: v.picklist(["wasm", "webgpu"]),
  scores: v.object({ overall: Score, accuracy: Score, fluency: Score, prosody: Score, completeness: Score }),
  partRead: v.optional(
    about(
      v.object({ words: index, overall: Score, accuracy: Score }),
      "When words were left out: how many were read, and their scores by themselves.",
    ),
  ),
  timing: v.object({
    syllablesPerSecond: atLeastZero,
    wordsPerMinute: atLeastZero,
    wordsCorrectPerMinute: atLeastZero,
    pauses: v.array(v.object({ start: atLeastZero, end: atLeastZero })),
  }),
  intonation: v.optional(
    v.object({
      hertz: atLeastZero,
      range: about(atLeastZero, "Semitones from the pitch's 10th percentile to its 90th."),
      monotone: v.boolean(),
      sentences: v.array(
        v.object({
          start: atLeastZero,
          end: atLeastZero,
          ending: v.picklist(["rise", "fall", "level"]),
          semitones: v.number(),
        }),
      ),
    }),
  ),
  setAside: v.optional(
    about(
      v.array(v.object({ start: atLeastZero, end: atLeastZero, kind: v.picklist(["speech", "sound", "overtime"]) })),
      "The stretches of the recording that took no part in the scores.",
    ),
  ),
  words: v.array(Word),
  warnings: v.array(v.object({ code: v.string(), message: v.string() })),
  posteriors: v.optional(
    v.object({
      phones: v.array(v.string()),
      start: v.number(),
      step: atLeastZero,
      frames: v.array(v.array(between(0, 1))),
    }),
  ),
});

const FailureSchema = v.object({
  schema: v.literal(SCHEMA),
  id: v.string(),
  error: v.object({
    code: about(
      v.string(),
      "Stable, for programs. New codes can appear.",
    ) as v.GenericSchema as v.GenericSchema<ErrorCode>,
    message: v.string(),
  }),
});

export const OutcomeSchema = v.union([ResultSchema, FailureSchema]);
export const DEFINITIONS = {
  Result: ResultSchema,
  Failure: FailureSchema,
  Word,
  Syllable,
  Phone,
  Verdict,
  Score,
  Time,
};

/** Turns optional fields into required ones at every depth, since assignability alone overlooks them. */
type Filled<T> = T extends object ? { [K in keyof T]-?: Filled<T[K]> } : T;
type Both<T> = [T, Filled<T>];
type Fits<A extends B, B> = A;
type Described = [v.InferOutput<typeof ResultSchema>, v.InferOutput<typeof FailureSchema>];

/** A type error here means that result.ts and this file disagree. */
export type Agreement = [
  Fits<Both<Described>, Both<[Result, Failure]>>,
  Fits<Both<[Result, Failure]>, Both<Described>>,
];
