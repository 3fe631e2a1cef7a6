import type { Model } from "../../model/model.ts";
import { languageOf } from "../../text/languages.ts";
import { parseLexicon } from "../../text/lexicon.ts";
import { PhoneReader } from "../../text/phone-reader.ts";

/** With more of its entries unusable than this, a dictionary is another model's. */
const MOST_UNUSABLE = 0.2;

/**
 * MFA's dictionaries are revised apart from its models, so a few entries may have phones that a model lacks. MFA passes
 * over them, and this blanks their lines. Another model's dictionary is left whole, to be refused at its first fault.
 */
export function usableDictionary(
  { phones, language }: Pick<Model, "phones" | "language">,
  { name, text }: { name: string; text: string },
): { text: string; droppedLines: number[] } {
  const reader = new PhoneReader(phones, languageOf({ language })?.arpabet);
  const entries = parseLexicon(text, name);
  const unusable = entries.filter((entry) => typeof reader.read(entry.phones.split(" "), entry.unspaced) === "string");
  if (unusable.length > MOST_UNUSABLE * entries.length) return { text, droppedLines: [] };
  const dropped = new Set(unusable.map(({ line }) => line));
  const lines = text.split(/\r\n?|\n/).map((line, i) => (dropped.has(i + 1) ? "" : line));
  return { text: lines.join("\n"), droppedLines: [...dropped] };
}
