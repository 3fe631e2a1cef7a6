import { round } from "../math/numeric.ts";
import { wasRead } from "./display.ts";
import type { Result, WordResult } from "./result.ts";

function overruled(word: WordResult): WordResult {
  const { overruled: original, ...rest } = word;
  if (original) return { ...rest, verdict: original };
  return { ...word, verdict: word.verdict === "correct" ? "mispronounced" : "correct", overruled: word.verdict };
}

/**
 * A teacher's verdict on a word of the text: right if the model had it wrong or missing, else wrong. Overruling it
 * again undoes that. Words correct per minute follows; the five scores stay the model's.
 */
export function overrule(result: Result, index: number): Result {
  if (result.words[index].verdict === "inserted") return result;
  const words = result.words.map((word, i) => (i === index ? overruled(word) : word));
  const read = words.filter((word) => wasRead({ verdict: word.overruled ?? word.verdict })).length;
  const correct = words.filter(({ verdict }) => verdict === "correct").length;
  const wordsCorrectPerMinute = read > 0 ? round((result.timing.wordsPerMinute * correct) / read, 1) : 0;
  return { ...result, words, timing: { ...result.timing, wordsCorrectPerMinute } };
}

/** Carries a teacher's verdicts over to another scoring of the same recording. They do not outlive the text. */
export function keepOverruled(fresh: Result, earlier: Result): Result {
  if (fresh.text !== earlier.text) return fresh;
  const prompted = ({ words }: Result): WordResult[] => words.filter(({ verdict }) => verdict !== "inserted");
  const judged = prompted(earlier);
  return prompted(fresh).reduce((result, word, i) => {
    const differs = judged[i]?.overruled && (judged[i].verdict === "correct") !== (word.verdict === "correct");
    return differs ? overrule(result, fresh.words.indexOf(word)) : result;
  }, fresh);
}
