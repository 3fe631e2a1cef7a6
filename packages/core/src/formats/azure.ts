import type { ErrorCode } from "../errors.ts";
import { isRepair, wasRead } from "../result/display.ts";
import {
  type Assessed,
  isFailure,
  type Outcome,
  type Result,
  type Verdict,
  type WordResult,
} from "../result/result.ts";
import { wasSaid } from "./labelling.ts";

/** In ticks of 100 ns. */
interface Span {
  Offset: number;
  Duration: number;
}

/** Azure's SDKs nest scores under `PronunciationAssessment`, and its REST API gives them flat. We give both. */
type Scored<Scores> = Scores & { PronunciationAssessment: Scores };

type AzurePhoneme = Span & { Phoneme: string } & Scored<{
    AccuracyScore: number;
    NBestPhonemes: { Phoneme: string; Score: number }[];
  }>;

/** A break is the one before the word. */
interface AzureFeedback {
  Prosody: {
    Break: Record<"UnexpectedBreak" | "MissingBreak", { Confidence: number }> & {
      ErrorTypes: ("None" | "UnexpectedBreak" | "MissingBreak")[];
      BreakLength: number;
    };
    Intonation: { ErrorTypes: "Monotone"[]; Monotone: { SyllablePitchDeltaConfidence: number } };
  };
}

type AzureWord = Span & {
  Word: string;
  Syllables: (Span & { Syllable: string } & Scored<{ AccuracyScore: number }>)[];
  Phonemes: AzurePhoneme[];
} & Scored<{ AccuracyScore: number; ErrorType: (typeof ERROR_TYPES)[Verdict]; Feedback?: AzureFeedback }>;

type AzureHypothesis = Record<"Lexical" | "ITN" | "MaskedITN" | "Display", string> & {
  Confidence: number;
  Words: AzureWord[];
} & Scored<Record<"AccuracyScore" | "FluencyScore" | "ProsodyScore" | "CompletenessScore" | "PronScore", number>>;

export interface AzureResult extends Span {
  Id: string;
  RecognitionStatus: "Success" | "NoMatch" | "InitialSilenceTimeout" | "Error";
  DisplayText?: string;
  NBest?: AzureHypothesis[];
  /** Ours: Azure says no more than the status. */
  Error?: { Code: ErrorCode; Message: string };
}

const ERROR_TYPES = {
  correct: "None",
  mispronounced: "Mispronunciation",
  omitted: "Omission",
  inserted: "Insertion",
} as const;

const STATUSES: Partial<Record<ErrorCode, AzureResult["RecognitionStatus"]>> = {
  "no-speech": "InitialSilenceTimeout",
  "audio-too-short": "NoMatch",
  "alignment-failed": "NoMatch",
};

/** The JSON of Azure's scripted pronunciation assessment, with phoneme granularity, IPA and miscues enabled. */
export function toAzure(outcome: Outcome): AzureResult {
  if (isFailure(outcome)) {
    const { code: Code, message: Message } = outcome.error;
    return { Id: outcome.id, RecognitionStatus: STATUSES[Code] ?? "Error", ...span(0, 0), Error: { Code, Message } };
  }
  const { scores, text, words } = outcome;
  const said = words.filter(wasSaid);
  const lexical = said.flatMap((word) => word.text.toLowerCase() || []).join(" ");
  const hypothesis: AzureHypothesis = {
    Confidence: Math.round(scores.accuracy * 10) / 1000,
    Lexical: lexical,
    ITN: lexical,
    MaskedITN: lexical,
    Display: text,
    ...scored({
      AccuracyScore: scores.accuracy,
      FluencyScore: scores.fluency,
      ProsodyScore: scores.prosody,
      CompletenessScore: scores.completeness,
      PronScore: scores.overall,
    }),
    // Azure can only call a repetition or a self-correction an error, which it is not.
    Words: words.flatMap((word, w) => (isRepair(word) ? [] : azureWord(word, feedbackOn(outcome, w)))),
  };
  const speech = span(said[0]?.start ?? 0, said.at(-1)?.end ?? 0);
  return { Id: outcome.id, RecognitionStatus: "Success", ...speech, DisplayText: text, NBest: [hypothesis] };
}

function feedbackOn({ words, intonation }: Result, w: number): AzureFeedback | undefined {
  const { breakBefore, start } = words[w];
  if (!wasRead(words[w]) || !(intonation || breakBefore)) return undefined;
  const [unexpected, missing] = [breakBefore?.kind === "unexpected", breakBefore?.kind === "missing"];
  const last = words.findLast((word, i) => i < w && wasSaid(word));
  return {
    Prosody: {
      Break: {
        ErrorTypes: [unexpected ? "UnexpectedBreak" : missing ? "MissingBreak" : "None"],
        UnexpectedBreak: { Confidence: Number(unexpected) },
        MissingBreak: { Confidence: Number(missing) },
        BreakLength: last ? span(last.end ?? 0, start ?? 0).Duration : 0,
      },
      Intonation: {
        ErrorTypes: intonation?.monotone ? ["Monotone"] : [],
        Monotone: { SyllablePitchDeltaConfidence: Number(intonation?.monotone ?? false) },
      },
    },
  };
}

function azureWord(word: WordResult, Feedback?: AzureFeedback): AzureWord {
  const head = {
    Word: word.text.toLowerCase(),
    ...span(word.start ?? 0, word.end ?? 0),
    ...scored({ AccuracyScore: word.score, ErrorType: ERROR_TYPES[word.verdict], ...(Feedback && { Feedback }) }),
  };
  if (!wasSaid(word)) return { ...head, Syllables: [], Phonemes: [] };
  // Azure lists the phonemes that a word should have, and has no way to mark an extra one.
  const phones = word.phones.filter((phone) => phone.verdict !== "inserted" || word.verdict === "inserted");
  const [syllableSpans, phoneSpans] = [spans(word.syllables, word.start), spans(phones, word.start)];
  return {
    ...head,
    Syllables: word.syllables.map(({ ipa, score }, i) => ({
      Syllable: ipa.replace(/[ˈˌ]/g, ""),
      ...syllableSpans[i],
      ...scored({ AccuracyScore: score }),
    })),
    Phonemes: phones.map(({ ipa, score, heard }, i) => ({
      Phoneme: ipa,
      ...phoneSpans[i],
      ...scored({
        AccuracyScore: score,
        NBestPhonemes: heard.map((rival) => ({ Phoneme: rival.ipa, Score: Math.round(rival.probability * 100) })),
      }),
    })),
  };
}

function scored<Scores extends object>(scores: Scores): Scored<Scores> {
  return { PronunciationAssessment: scores, ...scores };
}

function span(start: number, end: number): Span {
  const [from, to] = [Math.round(start * 1e7), Math.round(end * 1e7)];
  return { Offset: from, Duration: to - from };
}

/** An omitted part has no length, and stands where the one before it ended. */
function spans(parts: Pick<Assessed, "start" | "end">[], wordStart: number): Span[] {
  let at = wordStart;
  return parts.map(({ start, end }) => {
    const from = start ?? at;
    at = end ?? at;
    return span(from, at);
  });
}
