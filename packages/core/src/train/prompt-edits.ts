import { WebgopError } from "../errors.ts";
import { alignItems } from "../evaluate/pairing.ts";
import { sliceContour } from "../features/contour.ts";
import type { LatticeNode } from "../hmm/lattice.ts";
import { sliceRows } from "../math/matrix.ts";
import type { Random } from "../math/random.ts";
import type { Neighbour } from "../text/pack.ts";
import type { Phone, PromptWord, Pronouncer, Pronunciation } from "../text/prompt.ts";
import type { AlignedUtterance } from "./alignments.ts";
import { type Chunk, wholeChunk } from "./chunks.ts";
import { phoneRating, type RatedWord, type TrainingUtterance } from "./corpus.ts";

/*
 * Mistakes are rare in a corpus, and absent from good speakers' speech, so a scorer fitted on ratings alone learns not
 * to listen to good speakers. Editing the prompt makes mistakes whose place is known, with the recording untouched.
 */

/** A phone of the prompt, and what was said in its place if that is known: another phone, or `NOTHING`. */
export interface Fault {
  word: number;
  phone: number;
  said?: number;
}

export type Edit =
  /** One phone of a word is replaced. */
  | { kind: "swapped"; word: number; phone: number }
  /** Any number of phones are replaced or added. */
  | { kind: "planted"; faults: Fault[] }
  /** The prompt has a word that was not said, or lacks one that was said before `word`. */
  | { kind: "added" | "removed"; word: number }
  /** The prompt goes on from `word`, past the recording's end; or it holds only a stretch of what was said. */
  | { kind: "unfinished" | "partial"; word: number }
  | { kind: "wrong" };

export interface EditedUtterance extends TrainingUtterance {
  edit?: Edit;
}

export function faultsOf(edit: Edit | undefined): Fault[] {
  if (edit?.kind === "swapped") return [edit];
  return edit?.kind === "planted" ? edit.faults : [];
}

/** An utterance, with the pronunciation of each word that alignment chose. */
export interface Excerpt extends TrainingUtterance {
  spoken: Pronunciation[];
}

const SHORTEST_EDITED = 3;
const WELL_SAID = 1.8;

/** A chunk as an utterance of its own. It keeps the ratings of its words, and of the utterance only if it is all of it. */
export function excerptOf({ utterance, segments, frames }: Chunk): Excerpt {
  const { id, speaker, energies, contour, label } = utterance;
  const [start, end] = [segments[0].start, segments[0].start + frames];
  const heads = segments.filter(({ node }) => node.kind === "phone" && node.index === 0).map(({ node }) => node);
  const isWhole = heads.length === utterance.words.length;
  return {
    id,
    speaker,
    energies: sliceRows(energies, start, end),
    contour: contour && sliceContour(contour, start, end),
    words: heads.map(({ word }) => utterance.words[word]),
    spoken: heads.map(({ word, pronunciation }) => utterance.words[word].pronunciations[pronunciation]),
    label:
      label && !isWhole ? { text: label.text, words: heads.flatMap(({ word }) => label.words[word] ?? []) } : label,
  };
}

export function wholeExcerpt(utterance: AlignedUtterance): Excerpt {
  return excerptOf(wholeChunk(utterance));
}

/** Unfixed is how users' prompts are read: words may be skipped and final consonants dropped. */
export function withFixedPhones<T extends TrainingUtterance>(utterance: T, fixed: boolean): T {
  return { ...utterance, words: utterance.words.map((word) => ({ ...word, fixed })) };
}

/**
 * The prompt as a user would get it, from the dictionary. Raters accept accents that it lacks, such as "floor" with no
 * /r/. So each phone takes the rating of the rated phone that it pairs with, or else of the one before it.
 */
export function withDictionaryPhones(excerpt: Excerpt, pronouncer: Pronouncer): Excerpt {
  const words = excerpt.words.map((word, w): RatedWord => {
    const rated = excerpt.spoken[w].phones;
    const scores = excerpt.label?.words[w]?.phoneScores;
    const listed = lookUp(word.text, pronouncer);
    if (!listed || scores?.length !== rated.length) return { ...word, fixed: false };
    const ratings = listed.pronunciations.map(({ phones }) => {
      let partner = 0;
      return alignItems(phones.length, rated.length, (i, j) => Number(phones[i] !== rated[j])).map((j) => {
        partner = Math.max(partner, j);
        return scores[partner];
      });
    });
    return { ...listed, ratings };
  });
  return { ...excerpt, words };
}

function lookUp(text: string, pronouncer: Pronouncer): PromptWord | undefined {
  try {
    const { words, warnings } = pronouncer.pronounce(text);
    return words.length === 1 && warnings.length === 0 ? words[0] : undefined;
  } catch (error) {
    if (error instanceof WebgopError) return undefined;
    throw error;
  }
}

/** A phone's rating, in the one copy of its utterance that has the raters' own phones and no edit. */
export function plainRating(utterance: EditedUtterance, node: LatticeNode): number | undefined {
  return utterance.edit || !utterance.words[0].fixed ? undefined : phoneRating(utterance, node);
}

/** For a language with no dictionary: every pronunciation that is one phone away, whether or not it is a word. */
export function substitutions(phoneSet: Phone[]): (pronunciation: Pronunciation) => Neighbour[] {
  return ({ phones, stress }) =>
    phones.flatMap((said, i) =>
      phoneSet.flatMap(({ kind }, phone) =>
        kind === phoneSet[said].kind ? { text: "", pronunciation: { phones: phones.with(i, phone), stress } } : [],
      ),
    );
}

export function isWellSaid({ label }: Excerpt, word: number): boolean {
  return !label || (label.words[word]?.phoneScores ?? [0]).every((rating) => rating >= WELL_SAID);
}

/** Puts, in place of a well-said word, a word that differs from it in one phone. */
export function swapWord(
  excerpt: Excerpt,
  neighboursOf: (pronunciation: Pronunciation) => Neighbour[],
  random: Random,
): EditedUtterance[] {
  for (const word of random.shuffled(excerpt.words.keys())) {
    const said = excerpt.spoken[word];
    if (said.phones.length < SHORTEST_EDITED || !isWellSaid(excerpt, word)) continue;
    const accepted = new Set(excerpt.words[word].pronunciations.map(({ phones }) => phones.join()));
    const choices = neighboursOf(said).filter(({ pronunciation }) => !accepted.has(pronunciation.phones.join()));
    if (choices.length === 0) continue;
    const { text, pronunciation } = random.choose(choices);
    const phone = said.phones.findIndex((p, i) => p !== pronunciation.phones[i]);
    const words = excerpt.words.with(word, { text, pronunciations: [pronunciation] });
    return [{ ...excerpt, words, edit: { kind: "swapped", word, phone } }];
  }
  return [];
}

/** Only for speech with no labels, whose words need not keep their places. */
export function addWord(excerpt: Excerpt, donor: Excerpt, random: Random): EditedUtterance[] {
  const word = random.integer(excerpt.words.length + 1);
  const added = random.choose(donor.words);
  if (excerpt.words.some(({ text }) => text === added.text)) return [];
  return [{ ...excerpt, words: excerpt.words.toSpliced(word, 0, added), edit: { kind: "added", word } }];
}

export function removeWord(excerpt: Excerpt, random: Random): EditedUtterance[] {
  const long = [...excerpt.words.keys()].filter((w) => excerpt.spoken[w].phones.length >= SHORTEST_EDITED);
  if (long.length === 0 || excerpt.words.length < 3) return [];
  const word = random.choose(long);
  return [{ ...excerpt, words: excerpt.words.toSpliced(word, 1), edit: { kind: "removed", word } }];
}

export function extendPrompt(excerpt: Excerpt, donor: Excerpt): EditedUtterance {
  const words = [...excerpt.words, ...donor.words];
  return { ...excerpt, words, edit: { kind: "unfinished", word: excerpt.words.length } };
}

/** Keeps a third of the words or more. Without such examples, much extra speech would mean a wrong prompt. */
export function shortenPrompt(excerpt: Excerpt, random: Random): EditedUtterance[] {
  const { words, label } = excerpt;
  const count = Math.ceil(words.length * random.uniform(1 / 3, 0.8));
  if (count < SHORTEST_EDITED) return [];
  const word = random.choose([0, words.length - count, random.integer(words.length - count + 1)]);
  const kept = label && { ...label, words: label.words.slice(word, word + count) };
  return [{ ...excerpt, words: words.slice(word, word + count), label: kept, edit: { kind: "partial", word } }];
}

/** A share of the recordings, each with another utterance's words, of which at most a third are its own. */
export function withWrongPrompts(
  corpus: readonly TrainingUtterance[],
  share: number,
  random: Random,
): EditedUtterance[] {
  return corpus.flatMap((utterance): EditedUtterance[] => {
    const { words } = withFixedPhones(random.choose(corpus), false);
    const own = new Set(utterance.words.map(({ text }) => text.toLowerCase()));
    const unrelated = 3 * words.filter(({ text }) => own.has(text.toLowerCase())).length <= words.length;
    return unrelated && random.chance(share)
      ? [{ ...utterance, words, label: undefined, edit: { kind: "wrong" } }]
      : [];
  });
}
