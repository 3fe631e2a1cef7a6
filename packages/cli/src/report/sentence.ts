import type { PhoneResult, Verdict, WordResult } from "@webgop/core/result/result";
import { printable } from "../io/terminal.ts";
import { fill, paint, type Style, wholeScore, widthOf, wrap } from "./style.ts";

/** So that no verdict is told by colour alone. */
const MARKS: Record<Verdict, string> = { correct: "", mispronounced: "^", omitted: "-", inserted: "+" };
const MEANINGS = { mispronounced: "mispronounced", omitted: "left out", inserted: "added" } as const;
const GAP = "   ";

/** A word as a column of four painted rows: spelling, phones, marks and score. */
interface Cell {
  rows: string[];
  width: number;
}

const ipaOf = (phone: PhoneResult): string => printable(phone.ipa || phone.phone);

function scoreLabel(word: WordResult): string {
  const { verdict } = word;
  if (verdict === "correct") return String(wholeScore(word));
  return verdict === "mispronounced" ? `✗ ${wholeScore(word)}` : MEANINGS[verdict];
}

/** One cell, unless the word is wider than the terminal. */
function cellsOf(word: WordResult, style: Style): Cell[] {
  const spellings = wrap(printable(word.text), style.width);
  const sounds = fill(word.phones, (phone) => widthOf(ipaOf(phone)), 1, style.width);
  return Array.from({ length: Math.max(1, spellings.length, sounds.length) }, (_, part) => {
    const spelling = spellings[part] ?? "";
    const phones = sounds[part] ?? [];
    const label = part === 0 ? scoreLabel(word) : "";
    const marks = phones.map(({ verdict }, index) => {
      const size = widthOf(ipaOf(phones[index]));
      return MARKS[verdict] ? paint(MARKS[verdict].repeat(size), phones[index], style) : " ".repeat(size);
    });
    const phonesWidth = widthOf(phones.map(ipaOf).join(" "));
    const width = Math.max(widthOf(spelling), phonesWidth, widthOf(label));
    const spare = (used: number): string => " ".repeat(width - used);
    const score = word.verdict === "correct" ? style.colours.dim(label) : paint(label, word, style);
    const rows = [
      style.colours.bold(paint(spelling, word, style)) + spare(widthOf(spelling)),
      phones.map((phone) => paint(ipaOf(phone), phone, style)).join(" ") + spare(phonesWidth),
      marks.join(" ") + spare(phonesWidth),
      score + spare(widthOf(label)),
    ];
    return { rows, width };
  });
}

/** The words side by side, each above its phones and its score, with a key to any marks. */
export function sentence(words: WordResult[], style: Style): string[][] {
  const cells = words.flatMap((word) => cellsOf(word, style));
  const blocks = fill(cells, ({ width }) => width, GAP.length, style.width).map((line) =>
    line[0].rows
      .map((_, row) =>
        line
          .map(({ rows }) => rows[row])
          .join(GAP)
          .trimEnd(),
      )
      .filter(Boolean),
  );
  const seen = new Set(words.flatMap(({ phones }) => phones.map(({ verdict }) => verdict)));
  const key = (Object.keys(MEANINGS) as (keyof typeof MEANINGS)[])
    .filter((verdict) => seen.has(verdict))
    .map((verdict) => `${MARKS[verdict]} ${MEANINGS[verdict]}`);
  const keyLines = fill(key, widthOf, GAP.length, style.width).flatMap((line) => wrap(line.join(GAP), style.width));
  return [...blocks, keyLines.map(style.colours.dim)];
}
