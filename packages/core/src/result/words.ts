import { NOTHING } from "../gop/identifier.ts";
import { kaldiFeatures } from "../gop/kaldi.ts";
import type { Insertion, Observation, ObservedPhone } from "../gop/observe.ts";
import { average, round } from "../math/numeric.ts";
import type { Ratings } from "../rating/ratings.ts";
import { type Advice, advise, adviseOnAddedSound, adviseOnAddedVowel } from "../text/advice.ts";
import { ipaOf } from "../text/ipa.ts";
import type { Phone, PromptWord, Pronunciation, Sounds } from "../text/prompt.ts";
import { syllabify } from "../text/syllables.ts";
import { PASS_MARK, rivalOf, tierOf } from "./display.ts";
import { graded, phoneScore } from "./grades.ts";
import type { Assessed, HeardPhone, PhoneResult, SyllableResult, WordResult } from "./result.ts";
import { type JudgedTone, tonesByWord } from "./tones.ts";

const HEARD_COUNT = 3;
const HEARD_FROM = 0.05;

export interface WordContext extends Sounds {
  firstSpeechPhone: number;
  methods: readonly string[];
  features: boolean;
  /** The time of a frame boundary. */
  seconds(frame: number): number;
}

const OMITTED: Assessed = { start: null, end: null, score: 0, verdict: "omitted" };

function spanOf(parts: Assessed[]): Pick<Assessed, "start" | "end"> {
  const spoken = parts.filter(({ start }) => start !== null);
  return { start: spoken[0]?.start ?? null, end: spoken.at(-1)?.end ?? null };
}

function likeliest(posteriors: Float32Array, from: number): number[] {
  const found: number[] = [];
  let best = from;
  for (let q = from; q < posteriors.length; q++) {
    if (posteriors[q] >= HEARD_FROM) found.push(q);
    if (posteriors[q] > posteriors[best]) best = q;
  }
  return found.length > 0 ? found.sort((a, b) => posteriors[b] - posteriors[a]).slice(0, HEARD_COUNT) : [best];
}

/** It names the sounds as the result does: an unstressed AH is ə. */
function adviceOn(result: PhoneResult, phone: Phone, { phones, phonology }: Sounds): Advice | undefined {
  if (tierOf(result) === "correct") return undefined;
  const expected = { ...phone, ipa: result.ipa };
  if (result.verdict === "omitted") return advise(expected, null, phonology);
  const rival = rivalOf(result);
  const heard = rival && phones.find(({ symbol }) => symbol === rival.phone);
  return advise(expected, heard ? { ...heard, ipa: rival.ipa } : expected, phonology);
}

/** Rounded down, so that a phone's never sum past 1. */
const shown = (probability: number): number => Math.floor(Math.min(1, probability) * 1000) / 1000;

/** The graph had to find frames for a phone that nobody said, and a teacher would mind that it is missing. */
function isUnsaid({ identity }: ObservedPhone, { value, threshold }: Ratings["phones"][number]): boolean {
  return value < threshold && identity !== undefined && identity[NOTHING] > 0.5;
}

/** The models have learnt one accent's vowels, so another's right ones often seem to be their neighbours. */
const SURE_ACROSS_ACCENTS = 0.95;

/** Whether `said` shows a fault of the speaker's, and not of the dictionary's or the model's. */
function isTrusted(
  { node, said }: ObservedPhone,
  { pronunciations, guessed }: PromptWord,
  { value, threshold }: Ratings["phones"][number],
  phoneSet: Phone[],
): boolean {
  const { phones, ipa } = pronunciations[node.pronunciation];
  const passes = value >= threshold;
  if (!said || (guessed && passes)) return false;
  if (!ipa) return true;
  if (passes && phoneSet[node.phone].kind === "vowel" && said.probability < SURE_ACROSS_ACCENTS) return false;
  // Several of the model's phones may stand for one sound of an accent, and none of them is a mistake for another.
  const asSaid = phones.with(node.index, said.phone).join();
  return pronunciations.every((other) => other.phones.join() !== asSaid);
}

function spokenPhone(
  observed: ObservedPhone,
  rating: Ratings["phones"][number],
  ipa: string,
  context: WordContext,
): PhoneResult {
  const { node, posteriors, likelihoods, said } = observed;
  const { phones, phonology, firstSpeechPhone } = context;
  const expected = phones[node.phone];
  const candidates = likeliest(posteriors, firstSpeechPhone);
  const heard = candidates.map(
    (q): HeardPhone => ({
      phone: phones[q].symbol,
      ipa: q === node.phone ? ipa : ipaOf(phones[q], -1, phonology),
      probability: shown(posteriors[q]),
    }),
  );
  const gop: Record<string, number> = {};
  for (const name of context.methods) if (name in observed.gop) gop[name] = round(observed.gop[name], 4);
  const result: PhoneResult = {
    phone: expected.symbol,
    ipa,
    start: context.seconds(observed.start),
    end: context.seconds(observed.end),
    ...graded(phoneScore(rating), rating.value >= rating.threshold),
    heard,
    gop,
  };
  if (said) {
    const other = phones[said.phone];
    result.said = {
      phone: other.symbol,
      ipa: ipaOf(other, node.stress, phonology),
      probability: shown(said.probability),
    };
  }
  if (context.features) {
    result.features = kaldiFeatures(observed.lpp, node.phone, firstSpeechPhone).map((value) => round(value, 3));
  }
  if (likelihoods) result.likelihoods = { expected: round(likelihoods.expected, 4), best: round(likelihoods.best, 4) };
  return { ...result, ...adviceOn(result, expected, context) };
}

function ipaAt(pronunciation: Pronunciation, i: number, { phones, phonology }: Sounds): string {
  return pronunciation.ipa?.[i] ?? ipaOf(phones[pronunciation.phones[i]], pronunciation.stress[i], phonology);
}

function omittedPhone(phone: Phone, ipa: string): PhoneResult {
  return { phone: phone.symbol, ipa, ...OMITTED, heard: [], gop: {} };
}

function syllablesOf(
  pronunciation: Pronunciation,
  results: PhoneResult[],
  { phones, phonology }: Sounds,
  tones: JudgedTone[] = [],
): SyllableResult[] {
  return syllabify(pronunciation, phones, phonology).map(({ phones: indices, stress }, s) => {
    const parts = indices.map((i) => results[i]);
    const { spelling: pinyin, tone } = tones[s] ?? { spelling: pronunciation.syllables?.[s].spelling };
    const score = round(average([...parts, ...(tone ? [tone] : [])].map((part) => part.score)), 1);
    const ipa = parts.map((part) => part.ipa).join("");
    return { ipa, stress, ...spanOf(parts), score, phones: indices, ...(pinyin && { pinyin }), ...(tone && { tone }) };
  });
}

function pinyinOf(syllables: SyllableResult[]): Pick<WordResult, "pinyin"> {
  return syllables[0]?.pinyin ? { pinyin: syllables.map(({ pinyin }) => pinyin).join(" ") } : {};
}

export function omittedWord({ text, pronunciations: [first] }: PromptWord, sounds: Sounds): WordResult {
  const results = first.phones.map((phone, i) => omittedPhone(sounds.phones[phone], ipaAt(first, i, sounds)));
  const syllables = syllablesOf(first, results, sounds);
  return { text, ...pinyinOf(syllables), ...OMITTED, syllables, phones: results };
}

function insertedPhones({ phones }: Insertion, context: WordContext): PhoneResult[] {
  return phones.map(({ phone, start, end }) => ({
    phone: context.phones[phone].symbol,
    ipa: ipaOf(context.phones[phone], -1, context.phonology),
    start: context.seconds(start),
    end: context.seconds(end),
    score: 0,
    verdict: "inserted",
    heard: [],
    gop: {},
  }));
}

/** One vowel straight after a word's final consonant ("good-uh") belongs to that word. */
function isEpenthesis({ phones, word }: Insertion, last: ObservedPhone | undefined, phoneSet: Phone[]): boolean {
  return (
    last?.node.word === word - 1 &&
    phones.length === 1 &&
    phones[0].start === last.end &&
    phoneSet[phones[0].phone].kind === "vowel" &&
    phoneSet[last.node.phone].kind === "consonant"
  );
}

/** Longer speech beside a word is another word. */
const MOST_ADDED = 2;

/** A word said alone is another word with a sound run into it: "stop" for "top". The phone at that edge is flagged. */
function flagAddedSounds(parts: PhoneResult[], { insertions }: Observation, context: WordContext): void {
  const { phones, phonology, seconds } = context;
  for (const { word, kind, phones: added } of insertions) {
    const [side, at] = word === 0 ? (["before", 0] as const) : (["after", parts.length - 1] as const);
    const [part, nearest] = [parts[at], added[word === 0 ? added.length - 1 : 0]];
    const touches = word === 0 ? seconds(nearest.end) === part.start : seconds(nearest.start) === part.end;
    // A vowel before it may be an article or a hesitation, and an h is a breath.
    const heard = phones[nearest.phone];
    const isHarmless = heard.ipa === "h" || (word === 0 && heard.kind === "vowel");
    if (!touches || kind || isHarmless || added.length > MOST_ADDED || part.verdict !== "correct") continue;
    const expected = { ...(phones.find(({ symbol }) => symbol === part.phone) as Phone), ipa: part.ipa };
    parts[at] = { ...part, ...graded(part.score / 2, false), ...adviseOnAddedSound(expected, heard, side, phonology) };
  }
}

/** Every word of a piece in order, with inserted speech where it was heard. */
export function wordResults(observation: Observation, ratings: Ratings, context: WordContext): WordResult[] {
  const { phones } = context;
  const insertions = new Map(observation.insertions.map((insertion) => [insertion.word, insertion]));
  const results: WordResult[] = [];
  const insertBefore = (w: number): void => {
    const insertion = insertions.get(w);
    if (!insertion) return;
    const parts = insertedPhones(insertion, context);
    const kind = insertion.kind && { insertion: insertion.kind };
    results.push({ text: "", ...spanOf(parts), score: 0, verdict: "inserted", ...kind, syllables: [], phones: parts });
  };
  const tones = tonesByWord(observation, ratings, context.phonology?.tones);
  let next = 0;
  for (const [w, word] of observation.piece.words.entries()) {
    insertBefore(w);
    if (observation.phones[next]?.node.word !== w) {
      results.push(omittedWord(word, context));
      continue;
    }
    const pronunciation = word.pronunciations[observation.phones[next].node.pronunciation];
    const first = next;
    while (observation.phones[next]?.node.word === w) next++;
    const aligned = Array.from({ length: next - first }, (_, i) => first + i);
    const said = aligned.filter((at) => word.fixed || !isUnsaid(observation.phones[at], ratings.phones[at]));
    const parts = pronunciation.phones.map((phone, i): PhoneResult => {
      const at = (said.length > 0 ? said : aligned).find((each) => observation.phones[each].node.index === i);
      const ipa = ipaAt(pronunciation, i, context);
      if (at !== undefined) {
        const [observed, rating] = [observation.phones[at], ratings.phones[at]];
        const said = isTrusted(observed, word, rating, phones) ? observed.said : undefined;
        return spokenPhone({ ...observed, said }, rating, ipa, context);
      }
      const omitted = omittedPhone(phones[phone], ipa);
      return { ...omitted, ...adviceOn(omitted, phones[phone], context) };
    });
    const following = insertions.get(w + 1);
    const hasVowelAfter = following && isEpenthesis(following, observation.phones[next - 1], phones);
    if (observation.piece.words.length === 1 && !hasVowelAfter) flagAddedSounds(parts, observation, context);
    const syllables = syllablesOf(pronunciation, parts, context, tones.get(w));
    if (hasVowelAfter) {
      const [extra] = insertedPhones(following, context);
      parts.push({
        ...extra,
        ...adviseOnAddedVowel({ ...phones[following.phones[0].phone], ipa: extra.ipa }, context.phonology),
      });
      insertions.delete(w + 1);
    }
    const rated = ratings.words?.get(w);
    const judged = [...parts, ...syllables.flatMap(({ tone }) => tone ?? [])];
    const score = rated ? 100 * rated.accuracy : average(judged.map((part) => part.score));
    const correct = judged.every(({ verdict }) => verdict === "correct");
    const weakest = Math.min(...judged.map((part) => part.score));
    // A flagged word falls with its weakest phone, so that the scores under the pass mark still differ.
    const ceiling = correct ? 100 : PASS_MARK - (PASS_MARK - weakest) / 4;
    const stress = rated && { stress: round(100 * rated.stress, 1) };
    const grade = graded(Math.min(score, ceiling), correct);
    results.push({
      text: word.text,
      ...pinyinOf(syllables),
      ...spanOf(parts),
      ...grade,
      ...stress,
      syllables,
      phones: parts,
    });
  }
  insertBefore(observation.piece.words.length);
  return results;
}
