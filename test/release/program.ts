// Never run: surface.test.ts has tsc check that today's types can stand in for the release's.
import type * as Now from "../../packages/cli/dist/types/cli/src/library.js";
import type * as Was from "./stored/types/cli/src/library.js";

/** Optional fields become required, since assignability alone overlooks one that has gone. */
type Filled<T> = T extends URL | Blob | ArrayBuffer | ArrayBufferView | ((...args: never) => unknown)
  ? T
  : T extends object
    ? { [K in keyof T]-?: Filled<T[K]> }
    : T;
type Fits<A extends B, B> = A;
type Both<T> = [T, Filled<T>];

type Outputs<M> = M extends "now"
  ? [
      Now.Result,
      Now.WordResult,
      Now.SyllableResult,
      Now.PhoneResult,
      Now.HeardPhone,
      Now.Timing,
      Now.UtteranceScores,
      Now.Warning,
      Now.Verdict,
    ]
  : [
      Was.Result,
      Was.WordResult,
      Was.SyllableResult,
      Was.PhoneResult,
      Was.HeardPhone,
      Was.Timing,
      Was.UtteranceScores,
      Was.Warning,
      Was.Verdict,
    ];

export type Checks = [
  // A program can read every field that it could, and build a result as it did.
  Fits<Both<Outputs<"now">>, Both<Outputs<"was">>>,
  Fits<Outputs<"was">, Outputs<"now">>,
  // Error codes may only be added.
  Fits<Was.ErrorCode, Now.ErrorCode>,
  Fits<Was.Failure, Now.Failure>,
  Fits<keyof Was.WebgopError, keyof Now.WebgopError>,
  Fits<ConstructorParameters<typeof Was.WebgopError>, ConstructorParameters<typeof Now.WebgopError>>,
  // It can pass whatever it could.
  Fits<[Was.AudioInput, Was.LexiconInput], [Now.AudioInput, Now.LexiconInput]>,
  Fits<[Was.ScorerOptions, Was.ScoreCallOptions], [Now.ScorerOptions, Now.ScoreCallOptions]>,
  Fits<[keyof Was.ScorerOptions, keyof Was.ScoreCallOptions], [keyof Now.ScorerOptions, keyof Now.ScoreCallOptions]>,
  Fits<Parameters<Was.Scorer["score"]>, Parameters<Now.Scorer["score"]>>,
  Fits<Now.Scorer, Was.Scorer>,
  Fits<typeof Now.createScorer, typeof Was.createScorer>,
];
