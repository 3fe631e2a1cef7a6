export type { ErrorCode } from "./errors.js";
export type { Failure, HeardPhone, PhoneResult, Result, SyllableResult, Timing, UtteranceScores, Verdict, Warning, WordResult, } from "./result.js";
export type { AudioInput, LexiconInput, ScoreCallOptions, Scorer, ScorerOptions } from "./scorer.js";
