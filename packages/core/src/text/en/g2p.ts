import { MARKED_PHONES, type MarkedPhones } from "../arpabet.ts";
import { digitAt } from "./dictionary.ts";

// A joint-sequence model: a back-off n-gram over graphones, each one letter with the zero to two phones that it gives.
// Words are read from the right, where English suffixes decide the stress. scripts/train-g2p.ts writes it as
//   graphones " " nodes
//   graphone = letter digit digit      each digit a phone + 1, or 0; sorted by letter
//   node     = number(3) [number(3)]   the trie in breadth-first order, siblings sorted by graphone
// The first number holds the graphone, its cost and whether it has children; the second their count and the back-off cost.
export const RADIX = 91;
export const COST_LEVELS = 128;
export const COST_STEP = 0.125;
/** The letter of graphone 0, which both starts and ends a word. */
export const BOUNDARY = "#";

const BEAM_WIDTH = 24;
/** In nats, as all costs are. */
const BEAM = 10;
/** For a word with no primary stress, or for each one too many. */
const STRESS_PENALTY = 5;
const ALTERNATIVES_MARGIN = 2.5;
/** How many different guesses a word in a prompt gets. */
export const MAX_GUESSES = 4;

interface Hypothesis {
  cost: number;
  graphone: number;
  stressed: boolean;
  previous?: Hypothesis;
  /** The trie's nodes for the graphones so far, longest history first and the root last. */
  contexts: number[];
}

export class G2p {
  private readonly phones: MarkedPhones[] = [];
  private readonly primary: boolean[] = [];
  private readonly ranges = new Map<string, [number, number]>();
  private readonly graphone: Uint16Array;
  private readonly cost: Uint8Array;
  private readonly backoff: Uint8Array;
  /** Node n's children are firstChild[n] up to firstChild[n + 1]. */
  private readonly firstChild: Int32Array;

  constructor(packed: string) {
    let at = 0;
    for (; packed[at] !== " "; at += 3) {
      const index = this.phones.length;
      const phones = [digitAt(packed, at + 1) - 1, digitAt(packed, at + 2) - 1].filter((phone) => phone >= 0);
      this.phones.push(phones);
      this.primary.push(phones.some((phone) => MARKED_PHONES[phone].endsWith("1")));
      this.ranges.set(packed[at], [this.ranges.get(packed[at])?.[0] ?? index, index + 1]);
    }
    const capacity = Math.ceil(packed.length / 3);
    this.graphone = new Uint16Array(capacity);
    this.cost = new Uint8Array(capacity);
    this.backoff = new Uint8Array(capacity);
    this.firstChild = new Int32Array(capacity + 1);
    this.firstChild[0] = 1;
    at++;
    const next = (): number => (digitAt(packed, at++) * RADIX + digitAt(packed, at++)) * RADIX + digitAt(packed, at++);
    for (let node = 0; at < packed.length; node++) {
      const head = next();
      const tail = head & 1 ? next() : 0;
      this.graphone[node] = (head >> 1) / COST_LEVELS;
      this.cost[node] = (head >> 1) % COST_LEVELS;
      this.backoff[node] = tail % COST_LEVELS;
      this.firstChild[node + 1] = this.firstChild[node] + Math.floor(tail / COST_LEVELS);
    }
  }

  /** The likeliest pronunciations of a word of a-z and apostrophes, best first. Some may differ only in stress. */
  guess(word: string): MarkedPhones[] {
    let beam: Hypothesis[] = [{ cost: 0, graphone: 0, stressed: false, contexts: this.advance([0], 0) }];
    for (const letter of [...(BOUNDARY + word)].reverse()) {
      const range = this.ranges.get(letter);
      if (range) beam = this.step(beam, range[0], range[1]);
    }
    return beam
      .filter(({ cost }) => cost <= beam[0].cost + ALTERNATIVES_MARGIN)
      .map((last) => {
        const phones: MarkedPhones = [];
        for (let at: Hypothesis | undefined = last; at; at = at.previous) phones.push(...this.phones[at.graphone]);
        return phones;
      })
      .filter((phones) => phones.length > 0);
  }

  /** Extends each hypothesis by each graphone from `first` up to `end`, at the longest history that has seen it. */
  private step(beam: Hypothesis[], first: number, end: number): Hypothesis[] {
    const extended: Hypothesis[] = [];
    const seenBy = new Int32Array(end - first).fill(-1);
    let best = Infinity;
    for (const [i, previous] of beam.entries()) {
      let base = previous.cost + (first === 0 && !previous.stressed ? STRESS_PENALTY : 0);
      for (const context of previous.contexts) {
        const last = this.firstChild[context + 1];
        for (let node = this.search(context, first); node < last && this.graphone[node] < end; node++) {
          const graphone = this.graphone[node];
          if (seenBy[graphone - first] === i) continue;
          seenBy[graphone - first] = i;
          const primary = this.primary[graphone];
          const cost = base + this.cost[node] * COST_STEP + (primary && previous.stressed ? STRESS_PENALTY : 0);
          if (cost > best + BEAM) continue;
          best = Math.min(best, cost);
          extended.push({
            cost,
            graphone,
            stressed: primary || previous.stressed,
            previous,
            contexts: previous.contexts,
          });
        }
        base += this.backoff[context] * COST_STEP;
      }
    }
    const survivors = extended.sort((a, b) => a.cost - b.cost).slice(0, BEAM_WIDTH);
    for (const hypothesis of survivors) hypothesis.contexts = this.advance(hypothesis.contexts, hypothesis.graphone);
    return survivors;
  }

  private advance(contexts: number[], graphone: number): number[] {
    const next: number[] = [];
    for (const context of contexts) {
      const node = this.search(context, graphone);
      if (node < this.firstChild[context + 1] && this.graphone[node] === graphone) next.push(node);
    }
    next.push(0);
    return next;
  }

  /** The first child whose graphone is at least the one given. */
  private search(parent: number, graphone: number): number {
    let low = this.firstChild[parent];
    let high = this.firstChild[parent + 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.graphone[middle] < graphone) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
