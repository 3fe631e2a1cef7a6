import { MISPRONOUNCED_BELOW, TOP } from "../evaluate/labels.ts";
import { detection, pearson } from "../evaluate/statistics.ts";
import { firstSpeechPhoneOf } from "../hmm/loaded-hmms.ts";
import { average } from "../math/numeric.ts";
import { RATED_ASPECTS } from "../rating/ratings.ts";
import type { Assessed, WordResult } from "../result/result.ts";
import { utteranceScores } from "../result/utterance.ts";
import { wordResults } from "../result/words.ts";
import type { Phone } from "../text/prompt.ts";
import { aspectRating } from "./calibration.ts";
import { faultsOf } from "./prompt-edits.ts";
import type { HeldOutRating } from "./scorer.ts";

const notInserted = <T extends Assessed>(parts: T[]): T[] => parts.filter(({ verdict }) => verdict !== "inserted");
const isFlagged = ({ verdict }: Assessed): boolean => verdict !== "correct";
const hasSaid = ({ phones }: WordResult): boolean => phones.some(({ said }) => said);
const isNoticed = (word: WordResult): boolean => isFlagged(word) || hasSaid(word);

/** How the results that users would get, at one threshold, agree with the ratings and with the edits. */
export function scorerFigures(heldOut: HeldOutRating[], phones: Phone[], threshold: number): Map<string, number> {
  const firstSpeechPhone = firstSpeechPhoneOf(phones);
  const context = { phones, firstSpeechPhone, methods: [], features: false, seconds: (frame: number): number => frame };
  const pairs = new Map<string, [number[], number[]]>();
  const shares = new Map<string, number[]>();
  const [flagged, wrong]: boolean[][] = [[], []];
  const pair = (name: string, score: number, rating: number | undefined): void => {
    if (rating === undefined) return;
    const lists = pairs.get(name) ?? [[], []];
    pairs.set(name, lists);
    lists[0].push(score);
    lists[1].push(rating);
  };
  const count = (name: string, happened: boolean): void => {
    shares.set(name, shares.get(name) ?? []);
    shares.get(name)?.push(Number(happened));
  };

  for (const { utterance, observation, ratings } of heldOut) {
    const { edit, label } = utterance;
    const at = { ...ratings, phones: ratings.phones.map(({ value }) => ({ value, threshold })) };
    const all = wordResults(observation, at, context);
    const words = notInserted(all);
    const { scores } = utteranceScores(all, [at]);
    const whose = `${label ? "learners" : "natives"}${words.length === 1 ? ", alone" : ""}`;
    if (edit?.kind === "wrong") count("wrong prompts under 40", scores.overall < 40);
    else if (edit?.kind === "added") count("added words omitted", words[edit.word].verdict === "omitted");
    else if (edit?.kind === "removed") count("removed words inserted", all.at(edit.word)?.verdict === "inserted");
    else if (edit?.kind === "unfinished" || edit?.kind === "partial") {
      count("part readings called mismatches", ratings.mismatch > 0.5);
    } else if (edit) {
      const faults = faultsOf(edit);
      const kind = edit.kind === "swapped" ? "swapped words" : faults[0].said ? "contrasts" : "added sounds";
      for (const { word, phone, said } of faults) {
        count(`${kind} flagged, ${whose}`, isFlagged(words[word]));
        if (!said) continue;
        count(`${kind} noticed, ${whose}`, isNoticed(words[word]));
        for (const [i, part] of notInserted(words[word].phones).entries()) {
          if (part.said)
            count(`${kind} named rightly, ${whose}`, i === phone && part.said.phone === phones[said].symbol);
        }
      }
      if (edit.kind === "swapped" && !label) {
        for (const word of words.toSpliced(edit.word, 1)) count("other words flagged, natives", isFlagged(word));
      }
    } else if (!label) {
      if (words.length > 1) count("natives at 80 or more", scores.overall >= 80);
      for (const word of words) {
        count(`true words flagged, ${whose}`, isFlagged(word));
        count(`true words noticed, ${whose}`, isNoticed(word));
      }
    } else if (label.total !== undefined) {
      const fixed = utterance.words[0].fixed;
      const suffix = fixed ? "" : ", by dictionary";
      for (const aspect of RATED_ASPECTS) pair(aspect + suffix, scores[aspect], aspectRating(label, aspect));
      for (const [w, word] of words.entries()) {
        pair(`word${suffix}`, word.score, label.words[w]?.accuracy);
        if (label.words[w]?.accuracy === TOP.word) count(`words rated 10 with said${suffix}`, hasSaid(word));
        if (!fixed) continue;
        pair("stress", word.stress ?? 0, label.words[w]?.stress);
        for (const [i, phone] of notInserted(word.phones).entries()) {
          const rating = label.words[w]?.phoneScores?.[i];
          if (rating === undefined) continue;
          pair("phone", phone.score, rating);
          flagged.push(isFlagged(phone));
          wrong.push(rating < MISPRONOUNCED_BELOW);
        }
      }
    }
  }
  return new Map([
    ...[...pairs].map(([name, [x, y]]): [string, number] => [`correlation, ${name}`, pearson(x, y)]),
    ...Object.entries(detection(flagged, wrong)),
    ...[...shares]
      .sort(([a], [b]) => a.localeCompare(b))
      .map(([name, values]): [string, number] => [name, average(values)]),
  ]);
}
