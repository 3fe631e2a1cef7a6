import { expect } from "vitest";
import { ENGLISH_PHONES } from "../../src/text/en/phones.ts";
import { loadPronouncer } from "../../src/text/pronouncer.ts";

export const ENGLISH = { phones: ENGLISH_PHONES, language: "en" as const };
export const english = await loadPronouncer(ENGLISH);

export const phone = (symbol) => ENGLISH_PHONES.find((entry) => entry.symbol === symbol);

/** A pronunciation as CMUdict would write it. */
export const marked = ({ phones, stress }, set = ENGLISH_PHONES) =>
  phones.map((index, i) => set[index].symbol + (stress[i] < 0 ? "" : stress[i])).join(" ");

/** Each word's pronunciations. */
export const say = (text, pronouncer = english, set = ENGLISH_PHONES) =>
  pronouncer.pronounce(text).words.map((word) => word.pronunciations.map((variant) => marked(variant, set)));

export const typed = (symbols) => english.pronounce(`{${symbols}}`).words[0].pronunciations[0];

export const named = (code, message = "") => ({ code, message: expect.stringContaining(message) });

export function errorOf(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown");
}
