// The types that the `webgop` package exports, in Node and in browsers. A name here must keep working for ever.
export type { ErrorCode } from "../errors.ts";
export type { Choice } from "../result/choice.ts";
export type { LiveUpdate } from "../result/live.ts";
export type {
  Failure,
  HeardPhone,
  Intonation,
  PartRead,
  PhoneResult,
  Result,
  SetAside,
  SyllableResult,
  Timing,
  UtteranceScores,
  Verdict,
  Warning,
  WordResult,
} from "../result/result.ts";
export type { Guidance } from "../text/guidance.ts";
export type {
  AudioInput,
  CallOptions,
  LexiconInput,
  LiveOptions,
  LiveSession,
  ScoreCallOptions,
  ScoreItem,
  Scorer,
  ScorerOptions,
} from "./scorer.ts";
