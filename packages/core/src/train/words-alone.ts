import type { Segment } from "../hmm/align.ts";
import { zeroMatrix } from "../math/matrix.ts";
import type { Random } from "../math/random.ts";
import type { AlignedUtterance } from "./alignments.ts";

/* Drills are single words, and the corpora hold next to none. These are made from the words of sentences. */

/** A stretch of an utterance, and how many frames it becomes. */
interface Part extends Segment {
  frames: number;
}

/** The fewest frames that make a word like one said alone. */
const SHORTEST_WORD = 24;
/** The rest are cut from their sentence as they are, as when a learner replays one. */
const DRILLED_SHARE = 0.6;
const SLOWEST = 1.5;
const PAUSE = { shortest: 8, longest: 30 };
/** Frames over which a word fades where it is joined to a pause that was not there. */
const FADE = 3;

const lengthOf = ({ start, end }: Segment): number => end - start;
const isPause = (segment?: Segment): boolean => segment?.node.kind === "silence" && lengthOf(segment) >= PAUSE.shortest;

/** The parts end to end, as an utterance of one word. */
function joined(utterance: AlignedUtterance, word: number, parts: Part[]): AlignedUtterance {
  const { id, speaker, energies, contour, pdfs, label } = utterance;
  const sources: number[] = [];
  const segments = parts.map((part): Segment => {
    const start = sources.length;
    for (let t = 0; t < part.frames; t++) sources.push(part.start + Math.floor((t * lengthOf(part)) / part.frames));
    return { node: { ...part.node, word: 0 }, start, end: sources.length };
  });
  const gains = sources.map(() => 1);
  for (let i = 1; i < parts.length; i++) {
    if (parts[i - 1].end === parts[i].start) continue;
    const [edge, step] = parts[i].node.kind === "phone" ? [segments[i].start, 1] : [segments[i].start - 1, -1];
    for (let t = 0; t < FADE; t++) gains[edge + step * t] = ((t + 1) / (FADE + 1)) ** 2;
  }
  const { cols } = energies;
  const made = zeroMatrix(sources.length, cols);
  for (const [t, from] of sources.entries()) {
    for (let b = 0; b < cols; b++) made.data[t * cols + b] = gains[t] * energies.data[from * cols + b];
  }
  const taken = (values: Float32Array): Float32Array => Float32Array.from(sources, (from) => values[from]);
  return {
    id,
    speaker,
    energies: made,
    contour: contour && { energy: taken(contour.energy), pitch: taken(contour.pitch) },
    pdfs: Int32Array.from(sources, (from) => pdfs[from]),
    segments,
    words: [utterance.words[word]],
    label: label && { text: label.text, words: label.words.slice(word, word + 1) },
  };
}

function wordAlone(utterance: AlignedUtterance, first: number, last: number, random: Random): AlignedUtterance {
  const { segments } = utterance;
  const pauses = segments.filter(isPause);
  const isDrilled = pauses.length > 0 && random.chance(DRILLED_SHARE);
  const stretch = isDrilled ? random.uniform(1, SLOWEST) : 1;
  const own = segments
    .slice(first, last + 1)
    .map((each) => ({ ...each, frames: Math.round(stretch * lengthOf(each)) }));
  const margin = (beside: Segment | undefined, side: "before" | "after"): Part[] => {
    const source = isDrilled && !isPause(beside) ? random.choose(pauses) : beside;
    if (source?.node.kind !== "silence") return [];
    const wanted = Math.round(random.uniform(PAUSE.shortest, PAUSE.longest));
    // The ends of another pause hold the traces of other words.
    const spare = source === beside ? 0 : lengthOf(source) >> 2;
    const length = Math.min(wanted, lengthOf(source) - 2 * spare);
    const start = side === "before" ? source.end - spare - length : source.start + spare;
    return [{ node: source.node, start, end: start + length, frames: isDrilled ? wanted : length }];
  };
  const parts = [...margin(segments[first - 1], "before"), ...own, ...margin(segments[last + 1], "after")];
  return joined(utterance, own[0].node.word, parts);
}

/** Up to `count` of the longer words. Those with a pause beside them are likelier. */
export function wordsAlone(corpus: readonly AlignedUtterance[], count: number, random: Random): AlignedUtterance[] {
  const places = corpus.flatMap((utterance) => {
    const { segments, words } = utterance;
    return words.flatMap((_, w) => {
      const isOwn = ({ node }: Segment): boolean => node.kind === "phone" && node.word === w;
      const [first, last] = [segments.findIndex(isOwn), segments.findLastIndex(isOwn)];
      if (last <= first || segments[last].end - segments[first].start < SHORTEST_WORD) return [];
      const pauses = [first - 1, last + 1].filter((i) => segments[i]?.node.kind !== "phone").length;
      return random.chance(0.25 * 2 ** pauses) ? { utterance, first, last } : [];
    });
  });
  const chosen = random.shuffled(places).slice(0, count);
  return chosen.map(({ utterance, first, last }) => wordAlone(utterance, first, last, random));
}
