import { rivalOf } from "../result/display.ts";
import type { Assessed, PhoneResult, Result } from "../result/result.ts";
import { plainText, wasSaid, wordLabel } from "./labelling.ts";
import type { Interval, TextGrid, Tier } from "./textgrid-reader.ts";

/** A result as tiers for Praat. Omissions take no time, so they are points. */
export function toTextGrid(result: Result): TextGrid {
  const { words } = result;
  const phones = words.flatMap((word) => word.phones);
  const end = [...words, ...phones].reduce((latest, part) => Math.max(latest, part.end ?? 0), result.duration);
  const tier = <T extends Assessed>(name: string, parts: T[], label: (part: T) => string): Tier => {
    const said = parts.filter(wasSaid).map((part) => ({ start: part.start, end: part.end, text: label(part) }));
    return { name, kind: "interval", intervals: withoutGaps(said, end) };
  };
  const score = (part: Assessed): string => String(part.score);
  const tiers: Tier[] = [
    tier("words", words, wordLabel),
    tier("phones", phones, (phone) => phone.phone),
    tier("word scores", words, score),
    tier("phone scores", phones, score),
    tier("errors", phones, errorLabel),
    { name: "omitted", kind: "point", intervals: omissions(result) },
  ];
  return { start: 0, end, tiers };
}

function errorLabel(phone: PhoneResult): string {
  const rival = rivalOf(phone);
  if (rival) return `heard ${rival.phone}`;
  return phone.verdict === "correct" ? "" : phone.verdict;
}

/** Praat needs intervals that tile the whole time, each of some length. */
function withoutGaps(parts: Interval[], total: number): Interval[] {
  const intervals: Interval[] = [];
  let at = 0;
  const extend = (end: number, text: string): void => {
    if (end <= at) return;
    intervals.push({ start: at, end, text });
    at = end;
  };
  for (const part of parts) {
    extend(part.start, "");
    extend(part.end, part.text);
  }
  extend(total, "");
  return intervals;
}

/** Each stands where it should have been said. Praat keeps one point for each time, so neighbours share one. */
function omissions({ words }: Result): Interval[] {
  const points: Interval[] = [];
  let at = words.find(wasSaid)?.start ?? 0;
  const add = (text: string): void => {
    const last = points.at(-1);
    if (last?.start === at) last.text += ` ${text}`;
    else points.push({ start: at, end: at, text });
  };
  for (const word of words) {
    if (!wasSaid(word)) {
      add(word.text);
      continue;
    }
    at = Math.max(at, word.start);
    for (const phone of word.phones) {
      if (wasSaid(phone)) at = Math.max(at, phone.end);
      else add(`/${phone.phone}/`);
    }
    at = Math.max(at, word.end);
  }
  return points;
}

/** Praat's long text form, laid out as Praat writes it, since many scripts parse it by line. */
export function writeTextGrid({ start, end, tiers }: TextGrid): string {
  const lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', ""];
  const add = (depth: number, ...texts: string[]): void => {
    for (const text of texts) lines.push("    ".repeat(depth) + text + (/\d\]:$/.test(text) ? "" : " "));
  };
  const quoted = (text: string): string => `"${plainText(text).replaceAll('"', '""')}"`;
  add(0, `xmin = ${start}`, `xmax = ${end}`, "tiers? <exists>", `size = ${tiers.length}`, "item []:");
  tiers.forEach(({ name, kind, intervals }, t) => {
    add(1, `item [${t + 1}]:`);
    add(2, `class = ${kind === "point" ? '"TextTier"' : '"IntervalTier"'}`, `name = ${quoted(name)}`);
    add(2, `xmin = ${start}`, `xmax = ${end}`, `${kind}s: size = ${intervals.length}`);
    intervals.forEach((part, i) => {
      add(2, `${kind}s [${i + 1}]:`);
      if (kind === "point") add(3, `number = ${part.start}`, `mark = ${quoted(part.text)}`);
      else add(3, `xmin = ${part.start}`, `xmax = ${part.end}`, `text = ${quoted(part.text)}`);
    });
  });
  return `${lines.join("\n")}\n`;
}
