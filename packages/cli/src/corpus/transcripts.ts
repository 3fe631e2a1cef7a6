import { basename } from "node:path";
import { readTextGrid } from "@webgop/core/formats/textgrid-reader";
import { readPassage, readText } from "../io/files.ts";
import type { CorpusItem } from "./entry.ts";
import { readKeyedLines } from "./keyed-lines.ts";

/** What is said in a recording, or in a part of one. */
export type Passage = Pick<CorpusItem, "speaker" | "text" | "start" | "end">;

/** A line of a file that transcribes many recordings. */
export interface ListedPassage extends Passage {
  /** The recording's file name, less its extension. */
  stem: string;
}

/** LibriSpeech's `SPEAKER-CHAPTER.trans.txt`. */
export async function readLibriSpeechList(path: string): Promise<ListedPassage[]> {
  return (await readKeyedLines(path)).map(({ key, value }) => ({ stem: key, speaker: key.split("-")[0], text: value }));
}

/** CMU ARCTIC's `txt.done.data`, with lines such as `( arctic_a0001 "Author of the danger trail." )`. */
export async function readArcticList(path: string, voice: string): Promise<ListedPassage[]> {
  const speaker = basename(voice).replace(/^cmu_us_(.+)_arctic$/, "$1");
  const lines = (await readText(path)).split("\n").map((line) => line.trim());
  return lines.filter(Boolean).map((line) => {
    // A broken line is taken whole as a name, so it is reported as a transcript with no recording.
    const [, stem = line, text = ""] = /^\(\s*(\S+)\s+"(.*)"\s*\)$/.exec(line) ?? [];
    return { stem, speaker, text: text.replace(/\\(.)/g, "$1") };
  });
}

/** A `.txt`, `.lab`, `.TextGrid`, `.docx` or `.rtf` file beside its recording. */
export async function readTranscript(path: string): Promise<Passage[]> {
  if (/\.textgrid$/i.test(path)) return textGridPassages(await readText(path), path);
  return [{ text: tidyTranscript(await readPassage(path)) }];
}

export function tidyTranscript(text: string): string {
  const lines = text.trim().split("\n");
  return lines.map((line) => line.trimEnd()).join("\n");
}

const WORD_TIER = /^(?:(.+) - )?words?$/i;
/** What aligners write on a word tier for silence and for speech that is not in the transcript. */
const NOT_A_WORD = /^(<.*>|sil|sp|spn)$/;

/**
 * A tier is a speaker and an interval an utterance, as the Montreal Forced Aligner reads them. In an aligner's
 * output, ours included, an interval is a word instead, and each word tier is one utterance.
 */
function textGridPassages(text: string, path: string): Passage[] {
  const tiers = readTextGrid(text, path)
    .tiers.filter(({ kind, name }) => kind === "interval" && name.trim().toLowerCase() !== "notes")
    .map(({ name, intervals }) => ({
      name: name.trim(),
      spoken: intervals.map((part) => ({ ...part, text: part.text.trim() })).filter((part) => part.text),
    }));
  const wordTiers = tiers.filter(({ name }) => WORD_TIER.test(name));
  if (wordTiers.length === 0) {
    const passages = tiers.flatMap(({ name, spoken }) => spoken.map((part) => ({ ...part, speaker: name })));
    return passages.sort((a, b) => a.start - b.start);
  }
  return wordTiers.flatMap(({ name, spoken }) => {
    const words = spoken.filter((word) => !NOT_A_WORD.test(word.text));
    if (words.length === 0) return [];
    const span = wordTiers.length > 1 && { start: words[0].start, end: words[words.length - 1].end };
    return { speaker: WORD_TIER.exec(name)?.[1], text: words.map((word) => word.text).join(" "), ...span };
  });
}
