import type { Tier } from "@webgop/core/result/display";
import { eastAsianWidth } from "get-east-asian-width";
import picocolors from "picocolors";

export interface Style {
  /** In terminal columns. */
  width: number;
  colours: ReturnType<typeof picocolors.createColors>;
}

/** Longer lines are hard to read. */
const MAX_WIDTH = 100;
const MIN_WIDTH = 12;

export function styleOf(columns: number, coloured: boolean): Style {
  return { width: Math.max(MIN_WIDTH, Math.min(MAX_WIDTH, columns)), colours: picocolors.createColors(coloured) };
}

export function styleFor(stream: NodeJS.WriteStream): Style {
  const { NO_COLOR, FORCE_COLOR, TERM, COLUMNS } = process.env;
  const wanted = FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : stream.isTTY === true && TERM !== "dumb";
  return styleOf(stream.columns || Number.parseInt(COLUMNS ?? "", 10) || 80, wanted && !NO_COLOR);
}

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/u;

/** By code point, as most terminals count. Intl.Segmenter would add a tenth to the command's whole run. */
export function widthOf(text: string): number {
  let width = 0;
  for (const char of text) if (char <= "~" || !ZERO_WIDTH.test(char)) width += eastAsianWidth(char.codePointAt(0) ?? 0);
  return width;
}

/** Greedily, so that each group's widths and the gaps between them come to no more than `width`. */
export function fill<T>(items: T[], sizeOf: (item: T) => number, gap: number, width: number): T[][] {
  const groups: T[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const item of items) {
    used += gap + sizeOf(item);
    if (used > width) {
      groups.push([]);
      used = sizeOf(item);
    }
    groups[groups.length - 1].push(item);
  }
  return groups;
}

/** Breaks at spaces, and inside a word only when it is wider than a line. */
export function wrap(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  const pieces = text.split(" ").flatMap((word) => fill([...word], widthOf, 0, width).map((chars) => chars.join("")));
  return fill(pieces, widthOf, 1, width).map((line) => line.join(" "));
}

/** Wraps `text` after `lead`, and indents its later lines to match. */
export function hanging(lead: string, text: string, { width }: Style): string[] {
  return wrap(text, width - lead.length).map((line, index) => (index === 0 ? lead : " ".repeat(lead.length)) + line);
}

export function padEnd(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - widthOf(text)));
}

const COLOURS = {
  correct: "green",
  close: "yellow",
  mispronounced: "red",
  omitted: "red",
  inserted: "magenta",
} as const;

export function paint(text: string, tier: Tier, { colours }: Style): string {
  return colours[COLOURS[tier]](text);
}
