import { clamp } from "@webgop/core/math/numeric";
import { deliveryNotes } from "@webgop/core/result/delivery-notes";
import {
  isMisstressed,
  PASS_MARK,
  pointsOf,
  remarkOn,
  remarkOnTone,
  shown,
  stressOf,
  tierOf,
  toneFaultsOf,
  wasRead,
} from "@webgop/core/result/display";
import type { PhoneResult, Result, WordResult } from "@webgop/core/result/result";
import {
  cautionsOf,
  isMismatch,
  remarkOnPart,
  SCORE_LABELS,
  SCORE_NAMES,
  soundsToPractise,
  summaryOf,
} from "@webgop/core/result/summary";
import { counted, printable } from "../io/terminal.ts";
import { sentence } from "./sentence.ts";
import { hanging, padEnd, paint, type Style, widthOf, wrap } from "./style.ts";

export { styleFor } from "./style.ts";

const NAME_WIDTH = SCORE_LABELS.completeness.length;
const BAR_WIDTH = 30;
const SHOWN_FLAGGED = 5;
const SHOWN_UNFLAGGED = 3;
const BARS = "▁▂▃▄▅▆▇█";

interface Sound {
  phone: PhoneResult;
  word: WordResult;
}

function heading(text: string, style: Style): string[] {
  return wrap(text, style.width).map(style.colours.bold);
}

function summary(result: Result, style: Style): string[] {
  const { title, detail } = summaryOf(result);
  return [...heading(title, style), ...wrap(detail, style.width)];
}

function scores({ scores }: Result, style: Style): string[] {
  const nameWidth = Math.min(NAME_WIDTH, style.width - 4);
  const barWidth = Math.min(BAR_WIDTH, style.width - nameWidth - 6);
  return SCORE_NAMES.map((name) => {
    const score = scores[name];
    const text = `${SCORE_LABELS[name].slice(0, nameWidth).padEnd(nameWidth)} ${String(shown(score)).padStart(3)}`;
    const label = name === "overall" ? style.colours.bold(text) : text;
    if (barWidth < 5) return label;
    const filled = Math.round((barWidth * score) / 100);
    // Green is kept for what was said clearly, which a passing mean does not promise.
    const bar = style.colours[score >= PASS_MARK ? "cyan" : "red"]("━".repeat(filled));
    return `${label}  ${bar}${style.colours.dim("·".repeat(barWidth - filled))}`;
  });
}

function pace(result: Result, style: Style): string[] {
  const { timing, duration } = result;
  const { pauses, wordsPerMinute, wordsCorrectPerMinute, syllablesPerSecond } = timing;
  const longest = pauses.reduce((most, { start, end }) => Math.max(most, end - start), 0);
  const paused =
    pauses.length === 0 ? "no pauses" : `${counted(pauses.length, "pause")}, up to ${longest.toFixed(1)} s`;
  const words = `${Math.round(wordsPerMinute)} words a minute (${Math.round(wordsCorrectPerMinute)} correct)`;
  const text = `${duration.toFixed(1)} s; ${words}; ${syllablesPerSecond.toFixed(1)} syllables a second; ${paused}.`;
  const part = remarkOnPart(result);
  return [...(part ? wrap(part, style.width) : []), ...wrap(text, style.width).map(style.colours.dim)];
}

function describe({ phone, word }: Sound): string {
  const remark = remarkOn(phone, ` in "${word.text}"${phone.start === null ? "" : ` at ${phone.start.toFixed(2)} s`}`);
  const points = pointsOf(phone);
  if (points === undefined) return `${remark}.`;
  return `${remark} and scored ${points}${tierOf(phone) === "close" ? ": close" : ""}.`;
}

function andMore(count: number, style: Style): string[] {
  return count > 0 ? wrap(`And ${count} more, marked above.`, style.width).map(style.colours.dim) : [];
}

function weakest(result: Result, style: Style): string[] {
  const flagged = soundsToPractise(result);
  const lowest = (): Sound[] =>
    result.words
      .filter(wasRead)
      .flatMap((word) => word.phones.map((phone) => ({ phone, word })))
      .sort((a, b) => a.phone.score - b.phone.score);
  const listed = flagged.length > 0 ? flagged.slice(0, SHOWN_FLAGGED) : lowest().slice(0, SHOWN_UNFLAGGED);
  if (listed.length === 0) return [];
  const advised = new Set<string | undefined>([undefined]);
  const lines = listed.flatMap((sound, index) => {
    const { advice } = sound.phone;
    const tip = advised.has(advice) ? [] : hanging("   ", printable(advice ?? ""), style).map(style.colours.cyan);
    advised.add(advice);
    return [...hanging(`${index + 1}. `, printable(describe(sound)), style), ...tip];
  });
  return [
    ...heading(flagged.length > 0 ? "Weakest sounds" : "Weakest sounds (none was flagged)", style),
    ...lines,
    ...andMore(flagged.length - listed.length, style),
  ];
}

function stress({ words }: Result, style: Style): string[] {
  const lines = words
    .filter(isMisstressed)
    .flatMap((word) =>
      hanging(
        "~ ",
        printable(`"${word.text}" scored ${shown(stressOf(word) ?? 0)}. ${word.stressAdvice ?? ""}`.trim()),
        style,
      ),
    );
  return lines.length === 0 ? [] : [...heading("Stress", style), ...lines];
}

/** A bar for every two semitones. */
function sparkline(pitch: (number | null)[]): string {
  return pitch
    .map((semitones) => (semitones === null ? "·" : BARS[clamp(Math.floor(4 + semitones / 2), 0, 7)]))
    .join("");
}

function tones({ words }: Result, style: Style): string[] {
  const faults = words.flatMap((word) => toneFaultsOf(word).map((fault) => ({ ...fault, word })));
  if (faults.length === 0) return [];
  const listed = faults.sort((a, b) => a.tone.score - b.tone.score).slice(0, SHOWN_FLAGGED);
  const lines = listed.flatMap(({ word, ...fault }, index) => {
    const { score, pitch, expectedPitch, advice = "" } = fault.tone;
    return [
      ...hanging(
        `${index + 1}. `,
        printable(`${remarkOnTone(fault)} in "${word.text}" and scored ${shown(score)}.`),
        style,
      ),
      ...hanging("   ", `yours ${sparkline(pitch)} expected ${sparkline(expectedPitch)}`, style),
      ...hanging("   ", advice, style).map(style.colours.cyan),
    ];
  });
  return [...heading("Tones", style), ...lines, ...andMore(faults.length - listed.length, style)];
}

function delivery(result: Result, style: Style): string[] {
  const lines = deliveryNotes(result).flatMap((note) => hanging("- ", printable(note), style));
  return lines.length === 0 ? [] : [...heading("Pauses and pitch", style), ...lines];
}

/** A row for each phone. Methods that do not fit go to a further table. */
function gopTables({ words }: Result, style: Style): string[][] {
  const phones = words.flatMap((word) => word.phones).filter(({ gop }) => Object.keys(gop).length > 0);
  if (phones.length === 0) return [];
  const names = phones.map(({ phone }) => printable(phone));
  const nameWidth = names.reduce((most, name) => Math.max(most, widthOf(name)), "Phone".length);
  const first = [style.colours.bold(padEnd("Phone", nameWidth))];
  for (const [row, phone] of phones.entries()) first.push(paint(padEnd(names[row], nameWidth), tierOf(phone), style));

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
  const lines = cautionsOf(result).flatMap(({ message }) => hanging("! ", printable(message), style));
  return lines.length === 0 ? [] : [...heading("Warnings", style), ...lines.map(style.colours.yellow)];
}

/** A result for a person. With `gop`, it includes each method's value for each phone. */
export function report(result: Result, style: Style, { gop = false } = {}): string {
  const marks = (): string[][] => [
    ...sentence(result.words, style),
    summary(result, style),
    [...scores(result, style), ...pace(result, style)],
    tones(result, style),
    weakest(result, style),
    stress(result, style),
    delivery(result, style),
  ];
  const sections = [
    ...(isMismatch(result) ? [summary(result, style)] : marks()),
    ...(gop ? gopTables(result, style) : []),
    warnings(result, style),
  ];
  const paragraphs = sections.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
  return `${paragraphs.join("\n\n")}\n`;
}
