import {
  labelOf,
  phonesShown,
  pointsOf,
  TIER_LABELS,
  TIERS,
  type Tier,
  tierOf,
  toneFaultsOf,
  wasRead,
} from "@webgop/core/result/display";
import type { PhoneResult, WordResult } from "@webgop/core/result/result";
import { printable } from "../io/terminal.ts";
import { fill, paint, type Style, widthOf, wrap } from "./style.ts";

/** So that no verdict is told by colour alone. */
const MARKS: Record<Tier, string> = { correct: "", close: "~", mispronounced: "^", omitted: "-", inserted: "+" };
const BADGES: Partial<Record<Tier, string>> = { close: "~ ", mispronounced: "✗ " };
const GAP = "   ";

/** A word as a column of five painted rows: pinyin, spelling, phones, marks and score. */
interface Cell {
  rows: string[];
  width: number;
}

const ipaOf = (phone: PhoneResult): string => printable(phone.ipa || phone.phone);

function scoreLabel(word: WordResult): string {
  const [tier, points] = [tierOf(word), pointsOf(word)];
  return points === undefined ? labelOf(word) : `${BADGES[tier] ?? ""}${points}`;
}

/** One cell, unless the word is wider than the terminal. */
function cellsOf(word: WordResult, style: Style): Cell[] {
  const tier = tierOf(word);
  const spellings = wrap(printable(word.text), style.width);
  const readings = wrap(printable(word.pinyin ?? ""), style.width);
  const sounds = fill(phonesShown(word), (phone) => widthOf(ipaOf(phone)), 1, style.width);
  return Array.from({ length: Math.max(1, spellings.length, readings.length, sounds.length) }, (_, part) => {
    const [spelling, reading] = [spellings[part] ?? "", readings[part] ?? ""];
    const phones = sounds[part] ?? [];
    const label = part === 0 ? scoreLabel(word) : "";
    const marks = phones.map((phone) => {
      const [mark, size] = [MARKS[tierOf(phone)], widthOf(ipaOf(phone))];
      return mark ? paint(mark.repeat(size), tierOf(phone), style) : " ".repeat(size);
    });
    const phonesWidth = widthOf(phones.map(ipaOf).join(" "));
    const width = Math.max(widthOf(spelling), widthOf(reading), phonesWidth, widthOf(label));
    const spare = (used: number): string => " ".repeat(width - used);
    const score = tier === "correct" ? style.colours.dim(label) : paint(label, tier, style);
    const rows = [
      (reading && paint(reading, toneFaultsOf(word).length > 0 ? tier : "correct", style)) + spare(widthOf(reading)),
      style.colours.bold(paint(spelling, tier, style)) + spare(widthOf(spelling)),
      phones.map((phone) => paint(ipaOf(phone), tierOf(phone), style)).join(" ") + spare(phonesWidth),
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
  const seen = new Set(
    words
      .flatMap((word) => (wasRead(word) ? [word, ...word.phones] : word.phones).map(tierOf))
      .filter((tier) => MARKS[tier]),
  );
  const key = TIERS.filter((tier) => seen.has(tier)).map((tier) => `${MARKS[tier]} ${TIER_LABELS[tier]}`);
  const keyLines = fill(key, widthOf, GAP.length, style.width).flatMap((line) => wrap(line.join(GAP), style.width));
  return [...blocks, keyLines.map(style.colours.dim)];
}
