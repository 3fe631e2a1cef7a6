import Papa from "papaparse";
import { isFailure, type Outcome, type Result, type WordResult } from "../result/result.ts";
import { SCORE_NAMES } from "../result/summary.ts";
import { plainText } from "./labelling.ts";

export type Cell = string | number | null | undefined;

/** What a spreadsheet would run as a formula. Only text is tested, so -1.84 stays a number. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;

/** Rows that are safe to open in a spreadsheet, each ending in a newline. */
export function csvLines(rows: Cell[][]): string {
  if (rows.length === 0) return "";
  const cleaned = rows.map((row) => row.map((cell) => (typeof cell === "string" ? plainText(cell) : cell)));
  // Spreadsheets also split at semicolons.
  const quotes = (cell: Cell): boolean => typeof cell === "string" && cell.includes(";");
  return `${Papa.unparse(cleaned, { newline: "\n", escapeFormulae: FORMULA, quotes })}\n`;
}

/** Without the byte-order mark, Excel garbles IPA and accents. */
export function csvHeader(columns: string[]): string {
  return `\ufeff${csvLines([columns])}`;
}

const WORD = ["id", "speaker", "word_index", "word"];
const ASSESSED = ["start", "end", "score", "verdict"];
const NOTES = ["warnings", "error", "message"];

function phoneColumns(methods: readonly string[]): string[] {
  const gop = methods.map((method) => `gop_${method}`);
  const word = ["word_score", "word_verdict"];
  const phone = ["phone_index", "phone", "ipa", ...ASSESSED, "heard", "heard_probability"];
  return [...WORD, ...phone, ...gop, ...word, ...NOTES, "said", "said_probability"];
}

const WORD_COLUMNS = [...WORD, "phones", "ipa", ...ASSESSED, "stress", ...SCORE_NAMES, ...NOTES];

export function phonesCsvHeader(methods: readonly string[]): string {
  return csvHeader(phoneColumns(methods));
}

export function wordsCsvHeader(): string {
  return csvHeader(WORD_COLUMNS);
}

export function phonesCsv(outcome: Outcome, methods: readonly string[]): string {
  return table(outcome, phoneColumns(methods), (word) => {
    const ofWord = { word_score: word.score, word_verdict: word.verdict };
    // An inserted word may have no phones, and still gets its row.
    if (word.phones.length === 0) return [{ start: word.start, end: word.end, verdict: word.verdict, ...ofWord }];
    const indexOf = promptIndexer();
    return word.phones.map(({ phone, ipa, start, end, score, verdict, heard, said, gop }) => ({
      ...{ phone_index: indexOf({ verdict }), phone, ipa, start, end, score, verdict, ...ofWord },
      ...{ heard: heard[0]?.phone, heard_probability: heard[0]?.probability },
      ...{ said: said?.phone, said_probability: said?.probability },
      ...Object.fromEntries(methods.map((method) => [`gop_${method}`, gop[method]])),
    }));
  });
}

export function wordsCsv(outcome: Outcome): string {
  return table(outcome, WORD_COLUMNS, ({ phones, start, end, score, verdict, stress }, result) => {
    const expected = verdict === "inserted" ? phones : phones.filter((phone) => phone.verdict !== "inserted");
    const [symbols, ipa] = [expected.map((phone) => phone.phone), expected.map((phone) => phone.ipa)];
    return [{ phones: symbols.join(" "), ipa: ipa.join(""), start, end, score, verdict, stress, ...result.scores }];
  });
}

/** Numbers the prompt's words or phones from 0, so that rows join with labels. What was inserted has no number. */
function promptIndexer(): (part: Pick<WordResult, "verdict">) => number | undefined {
  let next = 0;
  return ({ verdict }) => (verdict === "inserted" ? undefined : next++);
}

type Row = Record<string, Cell>;

function table(outcome: Outcome, columns: string[], rowsOf: (word: WordResult, result: Result) => Row[]): string {
  const lines = (rows: Row[]): string => csvLines(rows.map((row) => columns.map((column) => row[column])));
  if (isFailure(outcome)) return lines([{ id: outcome.id, error: outcome.error.code, message: outcome.error.message }]);
  const { id, speaker } = outcome;
  const warnings = [...new Set(outcome.warnings.map((warning) => warning.code))].join(" ");
  const indexOf = promptIndexer();
  return lines(
    outcome.words.flatMap((word) => {
      const common = { id, speaker, word_index: indexOf(word), word: word.text, warnings };
      return rowsOf(word, outcome).map((row) => ({ ...common, ...row }));
    }),
  );
}
