import Papa from "papaparse";
import { WebgopError } from "../errors.ts";
import { keyOf, quoted } from "./spelling.ts";

export interface LexiconEntry {
  /** The word's look-up key. */
  word: string;
  /** As written, with single spaces. */
  phones: string;
  /** Whether the phones are IPA that runs together, as in a printed dictionary. */
  unspaced: boolean;
  line: number;
}

interface Row {
  cells: string[];
  line: number;
}

const WORD_HEADER = /^(words?|spelling|orthography|graphemes?|text|term|token|entry|headword)$/i;
const PHONES_HEADER = /^(phones?|phonemes?|phonetics?|pronunciations?|pron|transcription|arpabet|ipa)( ?\(.*\))?$/i;
const PROBABILITY = /^([01]|\d*[.,]\d+(e[-+]?\d+)?|\de-\d+)$/i;
/** How far down a header may stand, under titles. */
const HEADER_ROWS = 10;

/** The names that Kaldi's and MFA's recipes give to silence and noise. */
export function isNoise(symbol: string): boolean {
  return /^(sil|sp|spn|nsn|lau|<.+>|\+.+\+)$/i.test(symbol);
}

/** Reads CMUdict's, Kaldi's and MFA's layouts, and CSV or TSV with or without a header. Probabilities are dropped. */
export function parseLexicon(text: string, name: string): LexiconEntry[] {
  const lines = text
    .replace(/^\ufeff/, "")
    .split(/\r\n?|\n/)
    .map((line) => (/^\s*(;;;(?!;*[^\s;]+;)|#(\s|#|$)|sep=.$)/.test(line) ? "" : line));
  const delimiter = delimiterOf(lines);
  const rows = lines
    .map((line, i) => ({ cells: cellsOf(line, delimiter), line: i + 1 }))
    .filter(({ cells }) => cells.some(Boolean));
  const entries = wordsAndPhones(rows).flatMap((row) => entriesOf(row, name));
  if (entries.length === 0) {
    throw new WebgopError("bad-lexicon", `${name} has no entries. Write one a line, such as: tomato T AH0 M AA1 T OW2`);
  }
  const runTogether = entries.filter(({ phones }) => phones.length > 2 && !phones.includes(" ")).length;
  const ipa = runTogether * 2 > entries.length && entries.some(({ phones }) => /[^ -~]/.test(phones));
  return ipa ? entries.map((entry) => ({ ...entry, unspaced: true })) : entries;
}

function delimiterOf(lines: string[]): string | undefined {
  const sample = lines.filter((line) => line.trim()).slice(0, 200);
  const inMost = (delimiter: string): boolean =>
    sample.filter((line) => line.trim().indexOf(delimiter, 1) > 0).length * 2 > sample.length;
  const inHeader = (delimiter: string): boolean =>
    sample.slice(0, HEADER_ROWS).some((line) => columnsOf(cellsOf(line, delimiter)));
  // A comma further on may be a decimal comma, or stand between two pronunciations.
  const endsWord = (delimiter: string): boolean =>
    delimiter === "\t" || sample.some((line) => new RegExp(`^\\s*[^\\s${delimiter}]+ *${delimiter}`).test(line));
  const candidates = ["\t", ";", ","];
  return candidates.find(inHeader) ?? candidates.find((delimiter) => inMost(delimiter) && endsWord(delimiter));
}

function cellsOf(line: string, delimiter: string | undefined): string[] {
  if (delimiter === undefined || !line.includes(delimiter)) return line.trim().split(/\s+/);
  // A quote that is never closed is a character, such as X-SAMPA's stress mark.
  const parsed = line.includes('"')
    ? Papa.parse<string[]>(line.replaceAll(`${delimiter} "`, `${delimiter}"`), { delimiter })
    : undefined;
  return (parsed?.errors.length === 0 ? parsed.data[0] : line.split(delimiter)).map((cell) => cell.trim());
}

function columnsOf(cells: string[]): { word: number; phones: number } | undefined {
  const word = cells.findIndex((cell) => WORD_HEADER.test(cell));
  const phones = cells.findIndex((cell) => PHONES_HEADER.test(cell));
  return word >= 0 && phones >= 0 ? { word, phones } : undefined;
}

/** Each row as two cells. */
function wordsAndPhones(rows: Row[]): Row[] {
  const at = rows.slice(0, HEADER_ROWS).findIndex((row) => columnsOf(row.cells));
  const columns = at < 0 ? undefined : columnsOf(rows[at].cells);
  if (!columns) {
    return rows.map(({ cells, line }) => {
      const [word, ...rest] = cells.slice(cells.findIndex(Boolean));
      return { cells: [word, rest.join(" ")], line };
    });
  }
  // Phones in the last column may spill over it, one to a cell.
  const end = rows[at].cells.slice(columns.phones + 1).some(Boolean) ? columns.phones + 1 : undefined;
  return rows
    .slice(at + 1)
    .filter(({ cells }) => !columnsOf(cells))
    .map(({ cells, line }) => ({
      cells: [cells[columns.word] ?? "", cells.slice(columns.phones, end).join(" ")],
      line,
    }));
}

function entriesOf({ cells: [written, transcription], line }: Row, name: string): LexiconEntry[] {
  const refuse = (cause: string): never => {
    throw new WebgopError("bad-lexicon", `${name}, line ${line}: ${cause}.`);
  };
  const word = keyOf(written.replace(/(?<=.)\(\d+\)$/, ""));
  if (word === "") refuse("the word is missing. Write it before its phones");
  if (/\s/.test(word)) refuse(`${quoted(written)} is more than one word. Give each word a line of its own`);
  const symbols = transcription.normalize("NFC").split(/\s+/).filter(Boolean);
  const comment = symbols.findIndex((symbol) => symbol.startsWith("#"));
  if (comment >= 0) symbols.length = comment;
  const first = symbols.findIndex((symbol) => !PROBABILITY.test(symbol));
  if (first < 0) refuse(`${quoted(written)} has no phones. Write them after the word, with spaces between them`);
  if (symbols.slice(first).every(isNoise)) return [];
  return symbols
    .slice(first)
    .join(" ")
    .split(/(?<=[/\]]) ?[,;] ?| \| /)
    .map((written) => {
      const phones = written.replace(/^[/[{] ?(.+?) ?[/\]}]$/, "$1");
      return { word, phones, unspaced: /^[/[]/.test(written) && phones !== written && !phones.includes(" "), line };
    });
}
