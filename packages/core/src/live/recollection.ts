import type { Observation, ObservedPhone, Piece } from "../gop/observe.ts";
import type { Segment } from "../hmm/align.ts";

/** Where a piece begins: at which frame of the session, and with which word of the text. */
export interface Origin {
  frame: number;
  word: number;
}

function moved<Part extends Segment>(part: Part, frames: number, words: number): Part {
  const node = { ...part.node, word: part.node.word + words, incoming: [] };
  return { ...part, node, start: Math.max(0, part.start + frames), end: part.end + frames };
}

/** The evidence of settled words. A new word is rated among them, and they need not be aligned and observed again. */
export class Recollection {
  /** In the session's frames and the text's words. */
  private phones: ObservedPhone[] = [];

  /** An observation that begins at `own`, as one of the wider `piece` that begins at `origin`. */
  widen(observation: Observation, own: Origin, piece: Piece, origin: Origin): Observation {
    this.phones = this.phones.filter(({ node, end }) => node.word >= origin.word && end > origin.frame);
    const past = this.phones
      .filter(({ node }) => node.word < own.word)
      .map((phone) => moved(phone, -origin.frame, -origin.word));
    const [frames, words] = [own.frame - origin.frame, own.word - origin.word];
    return {
      ...observation,
      piece,
      segments: [...past, ...observation.segments.map((segment) => moved(segment, frames, words))],
      phones: [...past, ...observation.phones.map((phone) => moved(phone, frames, words))],
      insertions: observation.insertions.map((insertion) => ({
        ...insertion,
        word: insertion.word + words,
        phones: insertion.phones.map((phone) => ({ ...phone, start: phone.start + frames, end: phone.end + frames })),
      })),
    };
  }

  /** Keeps the phones of words `from .. until - 1`, which have now settled. */
  keep({ phones }: Observation, own: Origin, from: number, until: number): void {
    const settled = phones.filter(({ node }) => node.word + own.word >= from && node.word + own.word < until);
    this.phones.push(...settled.map((phone) => moved(phone, own.frame, own.word)));
  }
}
