import { ARPABET, ARPABET_ALIASES } from "./arpabet.ts";
import { looksLikeIpa } from "./ipa.ts";
import type { Phone, Pronunciation } from "./prompt.ts";
import { quoted } from "./spelling.ts";

const LONGEST_IPA = 6;
const STRESS_MARKS = new Map([
  ["ˈ", 1],
  ["'", 1],
  ["ˌ", 2],
]);
/** Syllable breaks, brackets, and diacritics finer than the model's phones. */
const IGNORED = /[.\-‿()˞\p{M}\p{Lm}]/u;

interface MarkedPhone {
  phone: number;
  stress: number;
}

/** Reads phones that someone wrote, in the model's symbols, ARPAbet or IPA, as indices into the model's phone set. */
export class PhoneReader {
  private readonly bySymbol = new Map<string, number>();
  private readonly byIpa = new Map<string, MarkedPhone[]>();

  constructor(
    private readonly phones: Phone[],
    private readonly isArpabet = false,
  ) {
    for (const [phone, { symbol, ipa, kind }] of phones.entries()) {
      if (kind === "silence") continue;
      this.bySymbol.set(symbol.normalize("NFC"), phone);
      if (!this.byIpa.has(ipa.normalize("NFD"))) this.byIpa.set(ipa.normalize("NFD"), [{ phone, stress: -1 }]);
    }
    if (!isArpabet) return;
    for (const [alias, symbols] of ARPABET_ALIASES) {
      const marked = symbols.map((symbol) => this.symbol(symbol));
      const key = alias.normalize("NFD");
      if (!this.byIpa.has(key) && marked.every((phone) => phone !== undefined)) this.byIpa.set(key, marked);
    }
  }

  isVowel(phone: number): boolean {
    return this.phones[phone].kind === "vowel";
  }

  /** One symbol, with or without Kaldi's position suffix and a stress digit. */
  symbol(written: string): MarkedPhone | undefined {
    const exact = this.bySymbol.get(written);
    if (exact !== undefined && !this.isArpabet) return { phone: exact, stress: -1 };
    const [, marked, base, digit] = /^((.*?)([012])?)(?:_[BIES])?$/s.exec(written) as RegExpExecArray;
    const phone = exact ?? this.bySymbol.get(marked) ?? this.bySymbol.get(base) ?? this.arpabet(base);
    return phone === undefined ? undefined : { phone, stress: digit ? Number(digit) : -1 };
  }

  /**
   * The pronunciation, or else a clause that says what is wrong with it. Any run of plain letters could pass for IPA, so
   * one is cut into phones only if the caller knows it to be `unspaced`, or IPA's own letters stand near it.
   */
  read(symbols: string[], unspaced = false): Pronunciation | string {
    const result: Pronunciation = { phones: [], stress: [] };
    let pending = -1;
    let stressMarked = false;
    for (const written of symbols) {
      const whole = this.symbol(written);
      const plain = !whole && !unspaced && /^[a-z]+$/i.test(written) && !symbols.some(looksLikeIpa);
      const parts = whole ? [whole] : plain ? this.byIpa.get(written) : this.ipa(written);
      if (!parts)
        return `the model has no phone ${quoted(written)}. Its phones are ${[...this.bySymbol.keys()].join(" ")}`;
      for (const part of parts) {
        if (typeof part === "number") {
          pending = part;
          stressMarked = true;
          continue;
        }
        const vowel = this.isVowel(part.phone);
        result.phones.push(part.phone);
        result.stress.push(vowel && pending > 0 ? pending : part.stress);
        if (vowel) pending = -1;
      }
    }
    if (stressMarked) {
      result.stress = result.stress.map((s, i) => (s < 0 && this.isVowel(result.phones[i]) ? 0 : s));
    }
    return result.phones.length > 0 ? result : "there are no phones. Write at least one";
  }

  private arpabet(symbol: string): number | undefined {
    const upper = symbol.toUpperCase();
    const ipa = this.isArpabet && /^[a-z]+$/i.test(symbol) ? ARPABET.get(upper) : undefined;
    if (ipa === undefined) return undefined;
    return this.bySymbol.get(upper) ?? this.bySymbol.get(symbol.toLowerCase()) ?? this.byIpa.get(ipa)?.[0].phone;
  }

  /** Longest match first. A number in the result is a stress mark, for the next vowel. */
  private ipa(written: string): (MarkedPhone | number)[] | undefined {
    let text = written.normalize("NFD").replaceAll(":", "ː");
    if (this.isArpabet) {
      if (/^[A-Z]/.test(text)) return this.byIpa.get(text.replace(/[012]$/, ""));
      if (!this.byIpa.has(text)) text = text.replace(/[ːˑ]|\u035c|\u0361|\u032f/g, "");
    }
    const parts: (MarkedPhone | number)[] = [];
    for (let at = 0; at < text.length; ) {
      let length = Math.min(LONGEST_IPA, text.length - at);
      while (length > 0 && !this.byIpa.has(text.slice(at, at + length))) length--;
      const stress = STRESS_MARKS.get(text[at]);
      if (length > 0) parts.push(...(this.byIpa.get(text.slice(at, at + length)) ?? []));
      else if (stress) parts.push(stress);
      else if (!(this.isArpabet ? IGNORED.test(text[at]) : text[at] === ".")) return undefined;
      at += length || 1;
    }
    return parts;
  }
}
