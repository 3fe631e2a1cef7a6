import type { Assessed, WordResult } from "../result/result.ts";

/** For formats that have no escapes: control codes would break their lines, or reach a terminal. */
export function plainText(text: string): string {
  return text.replace(/[\t-\r\u0085\u2028\u2029]+/g, " ").replace(/\p{Cc}/gu, "\ufffd");
}

/** An inserted word has no text, and aligners' formats read an empty label as silence. */
export function wordLabel(word: WordResult): string {
  return word.text || "<unk>";
}

export function wasSaid<T extends Pick<Assessed, "start" | "end">>(
  part: T,
): part is T & { start: number; end: number } {
  return part.start !== null && part.end !== null;
}
