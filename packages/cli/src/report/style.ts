import type { Assessed } from "@webgop/core/result";
import { PASS_MARK } from "@webgop/core/scoring/words";
import picocolors from "picocolors";
import stringWidth from "string-width";
import wrapAnsi from "wrap-ansi";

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

/** Latin letters and IPA take a column each, which spares the usual case the loading of Unicode's tables. */
const ONE_COLUMN = /^[ -~\u00a1-\u00ac\u00ae-\u02ff\u0370-\u03ff✗]*$/;

export function widthOf(text: string): number {
  return ONE_COLUMN.test(text) ? text.length : stringWidth(text);
}

export function wrap(text: string, width: number): string[] {
  return widthOf(text) <= width ? [text] : wrapAnsi(text, width, { hard: true }).split("\n");
}

/** Wraps `text` after `lead`, and indents its later lines to match. */
export function hanging(lead: string, text: string, { width }: Style): string[] {
  return wrap(text, width - lead.length).map((line, index) => (index === 0 ? lead : " ".repeat(lead.length)) + line);
}

export function padEnd(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - widthOf(text)));
}

const GOOD_SCORE = 70;

export function paintScore(text: string, score: number, { colours }: Style): string {
  return colours[score >= GOOD_SCORE ? "green" : score >= PASS_MARK ? "yellow" : "red"](text);
}

export function paint(text: string, { verdict, score }: Assessed, style: Style): string {
  if (verdict === "correct") return paintScore(text, Math.max(score, PASS_MARK), style);
  return style.colours[verdict === "inserted" ? "magenta" : "red"](text);
}
