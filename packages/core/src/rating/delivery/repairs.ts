import type { Insertion, Observation, ObservedPhone, Piece } from "../../gop/observe.ts";
import type { Segment } from "../../hmm/align.ts";
import { sum } from "../../math/numeric.ts";
import { articulatoryDistance } from "../../text/articulation.ts";
import type { Phone, PromptWord } from "../../text/prompt.ts";
import type { FrameGrid } from "./reading.ts";

/** Words that seem to have been tried once before they were read: `words` stand before word `at` of the piece. */
export interface Retrace {
  at: number;
  words: PromptWord[];
  /** The attempt broke off within its last word. */
  broken: boolean;
}

export interface Repair extends Insertion {
  /** How many of its phones the attempt does not explain. */
  unexplained: number;
}

/** How far a reader may go back, in words. */
const FURTHEST = 20;
/** The phone loop misses more sounds than it invents, and the words on either side swallow some. */
const MISSED = 0.6;
const INVENTED = 0.8;
/** Lenient, since the audio has the last word. */
const PROPOSE_UNDER = 0.6;
/** How well the phones must be heard in both the attempt and the reading, against the better of the two. */
const CONFIRM_FROM = 0.55;
/** A phone of this many seconds inside a word may hide a false start. */
const SUSPECT_SECONDS = 0.5;
const HESITANT = new Set(["ə", "ʌ", "ɑ", "ɛ", "ɝ", "m", "n", "h"]);
const LONGEST_FILLER = 4;

/** Edit distance a phone. */
function unlikeness(heard: Phone[], expected: Phone[]): number {
  let above = Array.from({ length: expected.length + 1 }, (_, j) => j * MISSED);
  for (const phone of heard) {
    const row = [above[0] + INVENTED];
    for (const [j, other] of expected.entries()) {
      const swapped = above[j] + Math.min(1, 2 * articulatoryDistance(phone, other));
      row.push(Math.min(swapped, above[j + 1] + INVENTED, row[j] + MISSED));
    }
    above = row;
  }
  return above[expected.length] / Math.max(heard.length, expected.length);
}

function byWord({ piece, phones }: Observation): ObservedPhone[][] {
  const words = piece.words.map((): ObservedPhone[] => []);
  for (const phone of phones) words[phone.node.word].push(phone);
  return words;
}

/** An attempt from word `at` that stops after `length` phones of word `last`. */
function brokenOff({ words }: Piece, at: number, last: number, length: number): Retrace {
  const pronunciations = words[last].pronunciations.map(({ phones, stress }) => ({
    phones: phones.slice(0, length),
    stress: stress.slice(0, length),
  }));
  return { at, words: [...words.slice(at, last), { ...words[last], pronunciations }], broken: true };
}

/**
 * A reader who gets to word `to` and goes back to word `at` says those words twice. The aligner may leave the first
 * reading for the second at any of them, so what it calls inserted is the text from there to `to`, then from `at`.
 */
function likeliestRetrace(insertion: Insertion, piece: Piece, spoken: Phone[][], heard: Phone[]): Retrace | undefined {
  const w = insertion.word;
  let [least, best]: [number, Retrace | undefined] = [PROPOSE_UNDER, undefined];
  const consider = (expected: Phone[], retrace: () => Retrace): void => {
    if (expected.length < 0.6 * heard.length || expected.length > 1.6 * heard.length + 2) return;
    const cost = unlikeness(heard, expected);
    if (cost < least) [least, best] = [cost, retrace()];
  };
  for (let at = w; at >= 0 && (at === w || spoken[at].length > 0) && w - at <= FURTHEST; at--) {
    const again = spoken.slice(at, w).flat();
    for (let to = w; to - at <= FURTHEST && (to === w || spoken[to - 1]?.length > 0); to++) {
      const words = piece.words.slice(at, to);
      consider([...spoken.slice(w, to).flat(), ...again], () => ({ at, words, broken: false }));
    }
    for (let length = 2; length < spoken[w]?.length; length++) {
      consider([...spoken[w].slice(0, length), ...again], () => brokenOff(piece, at, w, length));
    }
  }
  return best;
}

/** The retraces that would explain a piece's insertions and its overlong phones, in order and apart. */
export function proposeRetraces(observation: Observation, { phones, frameSeconds }: FrameGrid): Retrace[] {
  const { piece, insertions } = observation;
  const proposed = observation.phones.flatMap(({ node: { word, index }, start, end }, i) => {
    const inside = index > 0 && observation.phones[i + 1]?.node.word === word;
    return inside && (end - start) * frameSeconds >= SUSPECT_SECONDS ? brokenOff(piece, word, word, index + 1) : [];
  });
  const spoken =
    insertions.length > 0 ? byWord(observation).map((word) => word.map(({ node }) => phones[node.phone])) : [];
  for (const insertion of insertions) {
    const heard = insertion.phones.map(({ phone }) => phones[phone]);
    const retrace = likeliestRetrace(insertion, piece, spoken, heard);
    if (retrace) proposed.unshift(retrace);
  }
  let free = 0;
  return proposed
    .sort((a, b) => a.at - b.at)
    .filter(({ at, words }) => {
      if (at < free) return false;
      free = at + words.length;
      return true;
    });
}

/** The piece with the attempts written out in its text. */
export function withRetraces(piece: Piece, retraces: Retrace[]): Piece {
  const attempts = new Map(retraces.map(({ at, words }) => [at, words]));
  return { ...piece, words: piece.words.flatMap((word, w) => [...(attempts.get(w) ?? []), word]) };
}

/** For each retrace: its attempt as an insertion, or undefined if `retraced`, which has them written out, denies it. */
export function confirmRetraces(retraced: Observation, retraces: Retrace[]): (Repair | undefined)[] {
  const spoken = byWord(retraced);
  const heardOf = ({ node, posteriors }: ObservedPhone): number => posteriors[node.phone];
  let added = 0;
  return retraces.map(({ at, words: { length }, broken }) => {
    const first = at + added;
    added += length;
    const [attempt, reading] = [0, length].map((skip) => spoken.slice(first + skip, first + skip + length));
    if ([...attempt, ...reading].some((word) => word.length === 0)) return undefined;
    const pairs = attempt.flatMap((word, k) => word.map((phone, i) => [phone, reading[k][i] ?? phone].map(heardOf)));
    const fit = sum(pairs.map((pair) => Math.min(...pair))) / sum(pairs.map((pair) => Math.max(0.3, ...pair)));
    const between = retraced.insertions.filter(({ word }) => word >= first && word <= first + length);
    const extras = between.flatMap(({ phones }) => phones);
    if (fit < CONFIRM_FROM || extras.length > Math.max(pairs.length, LONGEST_FILLER)) return undefined;
    const own = attempt.flat().map(({ node, start, end }) => ({ phone: node.phone, start, end }));
    const changed = pairs.filter(([tried, read]) => tried < 0.15 && read > 0.5).length > pairs.length / 8;
    const phones = [...own, ...extras].sort((a, b) => a.start - b.start);
    return { word: at, phones, kind: broken || changed ? "self-correction" : "repetition", unexplained: extras.length };
  });
}

/** The retraces, with those that leave speech unexplained starting a word sooner. Undefined if none can. */
export function furtherBack(piece: Piece, retraces: Retrace[], repairs: Repair[]): Retrace[] | undefined {
  const longer = retraces.map((retrace, k) => {
    const free = k > 0 ? retraces[k - 1].at + retraces[k - 1].words.length : 0;
    if (repairs[k].unexplained === 0 || retrace.at <= free) return retrace;
    return { ...retrace, at: retrace.at - 1, words: [piece.words[retrace.at - 1], ...retrace.words] };
  });
  return longer.some((retrace, k) => retrace !== retraces[k]) ? longer : undefined;
}

/** Turns an observation of the piece with its attempts written out into one of `piece`, with `repairs` inserted. */
export function foldRetraces(
  retraced: Observation,
  piece: Piece,
  retraces: Retrace[],
  repairs: Insertion[],
): Observation {
  const lengths = new Map(retraces.map(({ at, words }) => [at, words.length]));
  // -1 for the words of an attempt.
  const places = [...piece.words.keys(), piece.words.length].flatMap((w) => [
    ...new Array<number>(lengths.get(w) ?? 0).fill(-1),
    w,
  ]);
  const kept = <T extends Segment>(segments: T[]): T[] =>
    segments
      .filter(({ node }) => places[node.word] >= 0)
      .map((segment) => ({ ...segment, node: { ...segment.node, word: places[segment.node.word] } }));
  const others = retraced.insertions
    .map((insertion) => ({ ...insertion, word: places[insertion.word] }))
    .filter(({ word }) => word >= 0 && !lengths.has(word));
  const insertions = [...others, ...repairs].sort((a, b) => a.word - b.word);
  return { ...retraced, piece, segments: kept(retraced.segments), phones: kept(retraced.phones), insertions };
}

/** Marks "um", "uh" and "er" among the insertions that are no repairs. */
export function withFillers(observation: Observation, phoneSet: Phone[]): Observation {
  const insertions = observation.insertions.map((insertion): Insertion => {
    const { phones, kind } = insertion;
    const hesitant = phones.length <= LONGEST_FILLER && phones.every(({ phone }) => HESITANT.has(phoneSet[phone].ipa));
    return hesitant && !kind ? { ...insertion, kind: "filler" } : insertion;
  });
  return { ...observation, insertions };
}
