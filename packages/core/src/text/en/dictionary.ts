import type { MarkedPhones } from "../arpabet.ts";

// CMUdict as one ASCII string that is searched where it lies, so that loading it parses nothing.
//   dictionary = block*          sorted by word
//   block      = "!" entry+      a word's variants never straddle two blocks
//   entry      = count letters count phones " "
// Each count says how many letters, or phones, the entry shares with the start of the one before it in its block.
// Counts are the characters from "0" up, which no spelling uses.
const BLOCK = "!";
const END = 0x20;
const COUNT_ZERO = 0x30;
const COUNT_LIMIT = 0x5c;
/** A look-up reads one block through, so this trades size against speed. */
const BLOCK_ENTRIES = 24;

/** Digits 0 to 90 as characters that need no escape in a string literal, and are neither BLOCK nor END. */
export function digitToChar(digit: number): string {
  return String.fromCharCode(digit + (digit < 57 ? 0x23 : 0x24));
}

export function digitAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code - (code < 0x5c ? 0x23 : 0x24);
}

export interface DictionaryEntry {
  word: string;
  phones: MarkedPhones;
}

/** Words may hold a-z, apostrophes, hyphens and full stops. A word's variants keep their order. */
export function packDictionary(entries: DictionaryEntry[]): string {
  const sorted = entries.toSorted((a, b) => (a.word < b.word ? -1 : a.word > b.word ? 1 : 0));
  const parts: string[] = [];
  let previous: DictionaryEntry = { word: "", phones: [] };
  let inBlock = BLOCK_ENTRIES;
  for (const entry of sorted) {
    if (inBlock >= BLOCK_ENTRIES && entry.word !== previous.word) {
      parts.push(BLOCK);
      previous = { word: "", phones: [] };
      inBlock = 0;
    }
    const letters = sharedLength(entry.word, previous.word);
    const phones = sharedLength(entry.phones, previous.phones);
    parts.push(String.fromCharCode(COUNT_ZERO + letters), entry.word.slice(letters));
    parts.push(String.fromCharCode(COUNT_ZERO + phones), ...entry.phones.slice(phones).map(digitToChar), " ");
    previous = entry;
    inBlock++;
  }
  return parts.join("");
}

function sharedLength<T>(a: ArrayLike<T>, b: ArrayLike<T>): number {
  let length = 0;
  while (length < a.length && length < COUNT_LIMIT - COUNT_ZERO - 1 && a[length] === b[length]) length++;
  return length;
}

export class Dictionary {
  constructor(private readonly packed: string) {}

  /** A lower-case word's variants; none if it is unknown. */
  lookUp(word: string): MarkedPhones[] {
    const { packed } = this;
    let low = 0;
    let high = packed.length;
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      const block = packed.indexOf(BLOCK, middle);
      if (block >= 0 && block < high && packed.slice(block + 2, this.lettersEnd(block + 2)) <= word) low = block;
      else high = middle;
    }
    const found: MarkedPhones[] = [];
    const end = packed.indexOf(BLOCK, low + 1);
    this.scan(low, end < 0 ? packed.length : end, (entry, phones) => {
      if (entry === word) found.push([...phones]);
    });
    return found;
  }

  entries(): DictionaryEntry[] {
    const entries: DictionaryEntry[] = [];
    this.scan(0, this.packed.length, (word, phones) => entries.push({ word, phones: [...phones] }));
    return entries;
  }

  private scan(start: number, end: number, visit: (word: string, phones: MarkedPhones) => void): void {
    const { packed } = this;
    const phones: MarkedPhones = [];
    let word = "";
    for (let at = start; at < end; at++) {
      if (packed[at] === BLOCK) at++;
      const lettersEnd = this.lettersEnd(at + 1);
      word = word.slice(0, packed.charCodeAt(at) - COUNT_ZERO) + packed.slice(at + 1, lettersEnd);
      phones.length = packed.charCodeAt(lettersEnd) - COUNT_ZERO;
      for (at = lettersEnd + 1; packed.charCodeAt(at) > END; at++) phones.push(digitAt(packed, at));
      visit(word, phones);
    }
  }

  private lettersEnd(start: number): number {
    let at = start;
    while (this.packed.charCodeAt(at) < COUNT_ZERO || this.packed.charCodeAt(at) >= COUNT_LIMIT) at++;
    return at;
  }
}
