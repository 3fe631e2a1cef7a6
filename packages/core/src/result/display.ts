/**
 * How a word or a sound is shown, in the terminal, the page and reports alike. A scorer is sometimes wrong, so the
 * wording says how things sounded, not what the reader did.
 */
import type { HeardPhone, PhoneResult, ToneResult, Verdict, WordResult } from "./result.ts";

/** A phone or word is `correct` exactly when its score reaches this, at any strictness. */
export const PASS_MARK = 60;
/** Without `said`, a flagged phone names no other sound that is less likely than this. */
const RIVAL_FROM = 0.15;

/** The verdicts, and "close" for what passes although something was wrong with it. */
export type Tier = Verdict | "close";

export const TIER_LABELS: Record<Tier, string> = {
  correct: "clear",
  close: "close",
  mispronounced: "worth another try",
  omitted: "not heard",
  inserted: "extra",
};

export const TIERS = Object.keys(TIER_LABELS) as Tier[];

/** Rounded down, so that nothing under the pass mark shows as reaching it. */
export const shown = (score: number): number => Math.floor(score);

/** The word was said, well or not, so its phones tell of the speaker's sounds. */
export const wasRead = ({ verdict }: Pick<WordResult, "verdict">): boolean =>
  verdict === "correct" || verdict === "mispronounced";

/** The reader went back over some words. As reading teachers do, we count that as no error. */
export const isRepair = ({ insertion }: WordResult): boolean =>
  insertion === "repetition" || insertion === "self-correction";

/** The sound that stood in a phone's place. Nothing else may be named as such. */
export function rivalOf({ phone, said, heard, verdict }: PhoneResult): HeardPhone | undefined {
  if (said || verdict !== "mispronounced") return said;
  return heard.find((other) => other.phone !== phone && other.probability >= RIVAL_FROM);
}

/** The score of a word's stress, if it has syllables to choose between. */
export function stressOf({ stress, syllables }: WordResult): number | undefined {
  return stress !== undefined && syllables.length > 1 ? stress : undefined;
}

export const isMisstressed = (word: WordResult): boolean => (stressOf(word) ?? PASS_MARK) < PASS_MARK;

export function tierOf(part: PhoneResult | WordResult): Tier {
  if (part.verdict !== "correct") return part.verdict;
  if (!("phones" in part)) return part.said ? "close" : "correct";
  return !part.overruled && (part.phones.some(({ said }) => said) || isMisstressed(part)) ? "close" : "correct";
}

/** A tier in words, or what an inserted word was. */
export const labelOf = (word: WordResult): string => word.insertion ?? TIER_LABELS[tierOf(word)];

/** The number beside a word or a sound. What was not measured has none, nor has a word that a teacher judged. */
export function pointsOf(part: PhoneResult | WordResult): number | undefined {
  return wasRead(part) && !("overruled" in part) ? shown(part.score) : undefined;
}

/** The sounds of a word that call for advice. A word that was left out, or that a teacher passed, has none. */
export function faultsOf(word: WordResult): PhoneResult[] {
  return wasRead(word) && tierOf(word) !== "correct" ? word.phones.filter((phone) => tierOf(phone) !== "correct") : [];
}

/** `where` follows the sound's name, as in ' in "think"'. */
export function remarkOn(phone: PhoneResult, where = ""): string {
  const sound = `/${phone.ipa || phone.phone}/${where}`;
  if (phone.verdict === "omitted") return `${sound} was not heard`;
  if (phone.verdict === "inserted") return `There seemed to be an extra ${sound}`;
  const rival = rivalOf(phone);
  if (rival) return `${sound} sounded like /${rival.ipa || rival.phone}/`;
  return `${sound} ${phone.verdict === "correct" ? "sounded clear" : "was hard to make out"}`;
}

export interface TonedSyllable {
  pinyin?: string;
  tone: ToneResult;
}

/** The syllables whose tones were judged. */
export function tonesOf({ syllables }: WordResult): TonedSyllable[] {
  return syllables.flatMap(({ pinyin, tone }) => (tone ? { pinyin, tone } : []));
}

/** Those that call for advice. A word that a teacher passed has none. */
export function toneFaultsOf(word: WordResult): TonedSyllable[] {
  return word.verdict === "correct" ? [] : tonesOf(word).filter(({ tone }) => tone.verdict !== "correct");
}

export function remarkOnTone({ pinyin, tone }: TonedSyllable): string {
  return `Tone ${tone.expected} of ${pinyin} sounded ${tone.verdict === "correct" ? "clear" : `like tone ${tone.heard}`}`;
}

/** More phones than this are other talk, which is not spelt out. */
const LONGEST_EXTRA = 24;

export function phonesShown({ verdict, phones }: WordResult): PhoneResult[] {
  return verdict === "inserted" && phones.length > LONGEST_EXTRA ? [] : phones;
}

export function transcriptionOf(word: WordResult): string {
  const { syllables } = word;
  if (syllables.length === 0)
    return (
      phonesShown(word)
        .map(({ ipa }) => ipa)
        .join("") || "…"
    );
  return syllables.map(({ ipa, stress }) => (syllables.length > 1 ? ["", "ˈ", "ˌ"][stress] : "") + ipa).join("");
}
