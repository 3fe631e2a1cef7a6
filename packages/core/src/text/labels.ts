// Stage directions and transcribers' labels, which nobody reads aloud.
import type { Warning } from "../errors.ts";
import { quoted } from "./spelling.ts";

/** In any brackets, these are never part of the sentence. */
const ACTION = new RegExp(
  `\\b(${`laugh(s|ing|ter)|(cough|chuckl|giggl|sigh|gasp|sneez|sniff|sniffl|yawn|groan|whisper|shout|scream|mumbl|inhal|exhal|smil|nodd?|sobb?|clapp?|paus)e?(s|ing)
  clear(s|ing) (\\w+ )?throat|applause|inaudible|unintelligible|indistinct|cross-?talk|pause|sic|unk`.replace(
    /\s*\n\s*/g,
    "|",
  )})\\b`,
  "i",
);
/** These could be an aside, as in "my hobby (music)", where they stand in parentheses within a sentence. */
const SOUND =
  /\b(laugh|cough|sigh|sneeze|breath(s|es|ing)?|nois[ey]s?|music|silence|sil|spn|beep|static|cheer(s|ing)|cr(ies|ying)|sing(s|ing))\b/i;
/** What an editor puts into a quotation is read with it: "[he] said", "[the king] said". */
const EDITORIAL =
  /^(an?|the|i|s?he|it|we|you|they|him|her|his|its|our|them|their|my|your|is|are|was|were|has|had|have|and|of|to|in|that)\b/i;

/** A pair of marks that is no part of a word, as it is in "[T]he" and "walk[s]", nor a link's text. */
const BRACKETED =
  /(?<![\p{L}\p{N}])(?:\[[^[\]\n]{1,80}\](?!\()|【[^【】\n]{1,80}】|\({1,2}[^()\n]{1,40}\){1,2}|<[^<>\n]{1,40}>|\{[^{}\n]{1,40}\}|\*[^*\n]{1,40}\*)(?![\p{L}\p{N}])|\[\d{1,3}\]|(?<=\p{L})\[[^[\]\n]{5,40}\]/gu;
const LONGEST_LABEL = 4;

function kindOf(match: string, before: string, after: string): "known" | "guessed" | undefined {
  const body = match.slice(1, -1).replaceAll("_", " ").trim();
  const square = /^[[【]/.test(match);
  if (square && (ACTION.test(body) || SOUND.test(body) || /^[\d\s:.,–-]+$/.test(body))) return "known";
  if (square) return EDITORIAL.test(body) && !/(^|[.!?\n])\s*$/.test(before) ? undefined : "guessed";
  if (body.split(/\s+/).length > LONGEST_LABEL || EDITORIAL.test(body.replace(/^(s?he|they) /i, ""))) return undefined;
  // Asterisks also mark emphasis, as in "she *laughs* at me".
  const apart = /(^|[.!?,:\n]["'”’]?)\s*$/.test(before) || /^\s*$/.test(after);
  if (match.startsWith("*") && !apart) return undefined;
  return ACTION.test(body) || (SOUND.test(body) && (apart || !match.startsWith("("))) ? "known" : undefined;
}

/** Leaves out "[coughs]", "(laughter)" and their like. Anything else in square brackets goes with a warning. */
export function withoutLabels(text: string): { text: string; warnings: Warning[] } {
  const guessed: string[] = [];
  const rest = text.replace(BRACKETED, (match: string, at: number) => {
    const end = at + match.length;
    const kind = kindOf(match, text.slice(Math.max(0, at - 8), at), text.slice(end, end + 8));
    if (kind === "guessed") guessed.push(match);
    return kind ? " " : match;
  });
  if (guessed.length === 0) return { text: rest, warnings: [] };
  // A text that is all in brackets is meant to be read.
  if (!/[\p{L}\p{N}]/u.test(rest)) return { text, warnings: [] };
  const others = guessed.length > 1 ? ` So were ${guessed.length - 1} more.` : "";
  const message = `${quoted(guessed[0])} was taken for a label, and not scored.${others} Remove the brackets from words that are read aloud.`;
  return { text: rest, warnings: [{ code: "skipped-label", message }] };
}
