import { WebgopError } from "@webgop/core/errors";
import { isFailure } from "@webgop/core/result/result";
import { type CorpusEntry, refuse } from "./entry.ts";
import { readKeyedLines } from "./keyed-lines.ts";

const FORM = 'Each line is an id, a dot, the word\'s number from 0, and its phones: "utt1.0 W_B IY0_E".';

/** Fixes each word's phones from the Kaldi recipe's `text-phone`, which may cover more than this corpus. */
export async function withTextPhone(entries: CorpusEntry[], path: string): Promise<CorpusEntry[]> {
  const words = new Map<string, { index: number; phones: string }[]>();
  for (const { key, value } of await readKeyedLines(path)) {
    // A line that cannot be read leaves its utterance a word short, which is reported below.
    const [, id, index] = /^(.+)\.(\d+)$/.exec(key) ?? [];
    if (!id || !value) continue;
    if (!words.has(id)) words.set(id, []);
    words.get(id)?.push({ index: Number(index), phones: value });
  }
  if (words.size === 0) throw new WebgopError("bad-manifest", `${path} is not a text-phone file. ${FORM}`);

  return entries.map((entry) => {
    if (isFailure(entry)) return entry;
    const listed = words.get(entry.id)?.sort((a, b) => a.index - b.index);
    if (!listed) return refuse(entry.id, "missing-transcript", `${path} has no phones for ${entry.id}. ${FORM}`);
    const count = entry.text.match(/\S+/g)?.length ?? 0;
    if (listed.length === count && listed.every((word, i) => word.index === i)) {
      return { ...entry, phones: listed.map((word) => word.phones.split(/\s+/)) };
    }
    const numbers = listed.map((word) => word.index).join(", ");
    const message = `${entry.id} has ${count} words, but ${path} gives phones for its words ${numbers}. ${FORM}`;
    return refuse(entry.id, "bad-manifest", message);
  });
}
