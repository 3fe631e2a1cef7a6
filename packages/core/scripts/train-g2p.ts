import { type DictionaryEntry, digitToChar } from "../src/text/en/dictionary.ts";
import { BOUNDARY, COST_LEVELS, COST_STEP, RADIX } from "../src/text/en/g2p.ts";
import { alignLetters, GRAPHONE_CODES, SLOTS } from "./align-letters.ts";
import { type NgramNode, trainNgram } from "./ngram.ts";

const ORDER = 6;
/** About 4.5 bytes each. */
const NGRAMS = 90_000;
/** Rarer graphones come from abbreviations and misprints. */
const MIN_GRAPHONE_COUNT = 4;

/** The model in the form that src/text/g2p.ts describes. */
export function trainG2p(entries: DictionaryEntry[]): string {
  const words = alignLetters(entries.filter(({ word }) => /^[a-z']+$/.test(word)));
  const counts = new Int32Array(GRAPHONE_CODES);
  for (const word of words) for (const code of word) counts[code]++;
  const usable = words.filter((word) => word.every((code) => counts[code] >= MIN_GRAPHONE_COUNT));
  const used = new Set([BOUNDARY.charCodeAt(0) * SLOTS * SLOTS]);
  for (const word of usable) for (const code of word) used.add(code);
  const codes = [...used].sort((a, b) => a - b);
  const symbols = new Map(codes.map((code, i) => [code, i]));
  const sequences = usable.map((word) => word.map((code) => symbols.get(code) as number).reverse());
  return `${codes.map(packGraphone).join("")} ${packTrie(trainNgram(sequences, ORDER, NGRAMS))}`;
}

function packGraphone(code: number): string {
  const letter = String.fromCharCode(Math.floor(code / SLOTS / SLOTS));
  return letter + digitToChar(Math.floor(code / SLOTS) % SLOTS) + digitToChar(code % SLOTS);
}

function packTrie(root: NgramNode): string {
  const level = (probability: number): number =>
    Math.min(COST_LEVELS - 1, Math.round(-Math.log(probability) / COST_STEP));
  const parts: string[] = [];
  const queue = [root];
  for (const { symbol, probability, backoff, children } of queue) {
    parts.push(packNumber((symbol * COST_LEVELS + level(probability)) * 2 + Math.sign(children.length)));
    if (children.length > 0) parts.push(packNumber(children.length * COST_LEVELS + level(backoff)));
    queue.push(...children.sort((a, b) => a.symbol - b.symbol));
  }
  return parts.join("");
}

function packNumber(value: number): string {
  return [RADIX * RADIX, RADIX, 1].map((unit) => digitToChar(Math.floor(value / unit) % RADIX)).join("");
}
