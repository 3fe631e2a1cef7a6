import type { PhoneResult, Result, UtteranceScores, WordResult } from "@webgop/core/result/result";
import { counted, printable } from "../io/terminal.ts";
import { sentence } from "./sentence.ts";
import { hanging, padEnd, paint, paintScore, type Style, wholeScore, widthOf, wrap } from "./style.ts";

export { styleFor } from "./style.ts";

const SCORE_NAMES: Record<keyof UtteranceScores, string> = {
  overall: "Overall",
  accuracy: "Accuracy",
  fluency: "Fluency",
  prosody: "Prosody",
  completeness: "Completeness",
};
const NAME_WIDTH = SCORE_NAMES.completeness.length;
const BAR_WIDTH = 30;
const SHOWN_FLAGGED = 5;
const SHOWN_UNFLAGGED = 3;

interface Sound {
  phone: PhoneResult;
  word: WordResult;
}

function heading(text: string, style: Style): string[] {
  return wrap(text, style.width).map(style.colours.bold);
}

function scores({ scores }: Result, style: Style): string[] {
  const nameWidth = Math.min(NAME_WIDTH, style.width - 4);
  const barWidth = Math.min(BAR_WIDTH, style.width - nameWidth - 6);
  return (Object.keys(SCORE_NAMES) as (keyof UtteranceScores)[]).map((name) => {
    const score = scores[name];
    const label = `${SCORE_NAMES[name].slice(0, nameWidth).padEnd(nameWidth)} ${String(Math.round(score)).padStart(3)}`;
    const shown = name === "overall" ? style.colours.bold(label) : label;
    if (barWidth < 5) return shown;
    const filled = Math.round((barWidth * score) / 100);
    return `${shown}  ${paintScore("━".repeat(filled), score, style)}${style.colours.dim("·".repeat(barWidth - filled))}`;
  });
}

function pace({ timing, duration }: Result, style: Style): string[] {
  const { pauses, wordsPerMinute, wordsCorrectPerMinute, syllablesPerSecond } = timing;
  const longest = pauses.reduce((most, { start, end }) => Math.max(most, end - start), 0);
  const paused =
    pauses.length === 0 ? "no pauses" : `${counted(pauses.length, "pause")}, up to ${longest.toFixed(1)} s`;
  const words = `${Math.round(wordsPerMinute)} words a minute (${Math.round(wordsCorrectPerMinute)} correct)`;
  const text = `${duration.toFixed(1)} s; ${words}; ${syllablesPerSecond.toFixed(1)} syllables a second; ${paused}.`;
  return wrap(text, style.width).map(style.colours.dim);
}

function describe({ phone, word }: Sound): string {
  const sound = `/${phone.ipa}/ in "${word.text}"`;
  if (phone.start === null) return `${sound} was left out.`;
  const place = `${sound} at ${phone.start.toFixed(2)} s`;
  if (phone.verdict === "inserted") return `${place} was added.`;
  const scored = `${place} scored ${wholeScore(phone)}`;
  const [heard] = phone.heard;
  // To say that an accepted sound was heard as another would be a false correction.
  if (!heard || heard.phone === phone.phone || phone.verdict === "correct") return `${scored}.`;
  return `${scored} and sounded like ${heard.ipa ? `/${heard.ipa}/` : "silence"} (${Math.round(100 * heard.probability)}%).`;
}

function weakest({ words }: Result, style: Style): string[] {
  // A word that was left out or added is shown whole in the sentence; its phones say nothing about the speaker's.
  const sounds = words
    .filter(({ verdict }) => verdict === "correct" || verdict === "mispronounced")
    .flatMap((word) => word.phones.map((phone) => ({ phone, word })))
    .sort((a, b) => a.phone.score - b.phone.score);
  const flagged = sounds.filter(({ phone }) => phone.verdict !== "correct");
  const shown = flagged.length > 0 ? flagged.slice(0, SHOWN_FLAGGED) : sounds.slice(0, SHOWN_UNFLAGGED);
  if (shown.length === 0) return [];
  const advised = new Set<string | undefined>([undefined]);
  const lines = shown.flatMap((sound, index) => {
    const { advice } = sound.phone;
    const tip = advised.has(advice) ? [] : hanging("   ", printable(advice ?? ""), style).map(style.colours.cyan);
    advised.add(advice);
    return [...hanging(`${index + 1}. `, printable(describe(sound)), style), ...tip];
  });
  const more = flagged.length - shown.length;
  const rest = more > 0 ? wrap(`And ${more} more, marked above.`, style.width).map(style.colours.dim) : [];
  return [
    ...heading(flagged.length > 0 ? "Weakest sounds" : "Weakest sounds (none was flagged)", style),
    ...lines,
    ...rest,
  ];
}

/** A row for each phone. Methods that do not fit go to a further table. */
function gopTables({ words }: Result, style: Style): string[][] {
  const phones = words.flatMap((word) => word.phones).filter(({ gop }) => Object.keys(gop).length > 0);
  if (phones.length === 0) return [];
  const names = phones.map(({ phone }) => printable(phone));
  const nameWidth = names.reduce((most, name) => Math.max(most, widthOf(name)), "Phone".length);
  const first = [style.colours.bold(padEnd("Phone", nameWidth))];
  for (const [row, phone] of phones.entries()) first.push(paint(padEnd(names[row], nameWidth), phone, style));

  const tables: string[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const method of Object.keys(phones[0].gop)) {
    const column = [printable(method), ...phones.map(({ gop }) => gop[method]?.toFixed(2) ?? "")];
    const width = 2 + column.reduce((most, text) => Math.max(most, text.length), 0);
    used += width;
    if (used > style.width) {
      tables.push([...first]);
      used = nameWidth + width;
    }
    const table = tables[tables.length - 1];
    for (const [row, text] of column.entries())
      table[row] += (row === 0 ? style.colours.bold : String)(text.padStart(width));
  }
  return tables;
}

function warnings(result: Result, style: Style): string[] {
  const lines = result.warnings.flatMap(({ message }) => hanging("! ", printable(message), style));
  return lines.length === 0 ? [] : [...heading("Warnings", style), ...lines.map(style.colours.yellow)];
}

/** A result for a person. With `gop`, it includes each method's value for each phone. */
export function report(result: Result, style: Style, { gop = false } = {}): string {
  const sections = [
    ...sentence(result.words, style),
    [...scores(result, style), ...pace(result, style)],
    weakest(result, style),
    ...(gop ? gopTables(result, style) : []),
    warnings(result, style),
  ];
  const paragraphs = sections.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
  return `${paragraphs.join("\n\n")}\n`;
}
