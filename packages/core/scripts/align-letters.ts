import { MARKED_PHONES } from "../src/text/arpabet.ts";
import type { DictionaryEntry } from "../src/text/en/dictionary.ts";

/** A graphone's code is (letter × SLOTS + first) × SLOTS + second, with each phone + 1, or 0 for none. */
export const SLOTS = MARKED_PHONES.length + 1;
export const GRAPHONE_CODES = 128 * SLOTS * SLOTS;

const PASSES = 5;
/** Every so many words are enough to learn the letters' sounds from. */
const SAMPLE_STRIDE = 12;

/** Alignment ignores stress: each phone's slot becomes that of its first stress variant. */
const STRESSLESS = MARKED_PHONES.map((symbol) => MARKED_PHONES.indexOf(symbol.replace(/\d/, "0")) + 1);

/** Gives each letter zero to two of its word's phones, by Viterbi training. Words that allow no such split are left out. */
export function alignLetters(entries: DictionaryEntry[]): number[][] {
  const sample = entries.filter((_, i) => i % SAMPLE_STRIDE === 0);
  let costs = firstCosts(sample);
  for (let pass = 0; pass < PASSES; pass++) {
    const counts = new Float32Array(GRAPHONE_CODES);
    for (const { word, phones } of sample) {
      const slots = phones.map((phone) => STRESSLESS[phone]);
      for (const code of align(word, slots, slots, costs) ?? []) counts[code]++;
    }
    costs = counts.map((count) => -Math.log((count + 0.01) / (sample.length * 8)));
  }
  return entries
    .map(({ word, phones }) => {
      const stressless = phones.map((phone) => STRESSLESS[phone]);
      const marked = phones.map((phone) => phone + 1);
      return align(word, stressless, marked, costs);
    })
    .filter((codes) => codes !== undefined);
}

/** Words with as many phones as letters mostly pair them off in order. */
function firstCosts(entries: DictionaryEntry[]): Float32Array {
  const counts = new Float32Array(GRAPHONE_CODES);
  for (const { word, phones } of entries) {
    if (word.length !== phones.length) continue;
    for (const [i, phone] of phones.entries()) counts[codeOf(word.charCodeAt(i), STRESSLESS[phone], 0)]++;
  }
  return counts.map((count, code) =>
    code % (SLOTS * SLOTS) === 0 ? 6 : code % SLOTS > 0 ? 13 : 11 - Math.log(count + 0.1),
  );
}

function codeOf(letter: number, first: number, second: number): number {
  return (letter * SLOTS + first) * SLOTS + second;
}

const WIDTH = 64;
const total = new Float64Array(WIDTH * WIDTH);
const taken = new Uint8Array(WIDTH * WIDTH);

/** total[i][j] = min over n in 0..2 of total[i - 1][j - n] + cost(letter i, the n phones before j). */
function align(word: string, slots: number[], output: number[], costs: Float32Array): number[] | undefined {
  if (slots.length > 2 * word.length || Math.max(slots.length, word.length) >= WIDTH) return undefined;
  total.fill(Infinity, 0, WIDTH);
  total[0] = 0;
  const code = (from: number[], i: number, j: number, n: number): number =>
    codeOf(word.charCodeAt(i - 1), n > 0 ? from[j - n] : 0, n > 1 ? from[j - 1] : 0);
  for (let i = 1; i <= word.length; i++) {
    for (let j = 0; j <= slots.length; j++) {
      let best = Infinity;
      for (let n = 0; n <= 2 && n <= j; n++) {
        const cost = total[(i - 1) * WIDTH + j - n] + costs[code(slots, i, j, n)];
        // The margin breaks ties, as in "ll", always the same way.
        if (cost >= best - 1e-4) continue;
        best = cost;
        taken[i * WIDTH + j] = n;
      }
      total[i * WIDTH + j] = best;
    }
  }
  const codes: number[] = [];
  for (let i = word.length, j = slots.length; i > 0; i--) {
    const n = taken[i * WIDTH + j];
    codes.push(code(output, i, j, n));
    j -= n;
  }
  return codes.reverse();
}
