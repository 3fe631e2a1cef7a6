import { LOG_ZERO } from "../compute/backend.ts";
import type { Phone, PromptWord } from "../text/prompt.ts";
import type { PhoneHmm, PhoneVariant } from "./hmm.ts";
import { addNode, connect, type Lattice, SILENCE, START } from "./lattice.ts";

/** What each departure from the prompt costs a path, in scaled log-likelihood. */
export interface MiscueCosts {
  /** Skipping a word, and each further word in the same skip. */
  skip: number;
  skipMore: number;
  /** Each word past the longest skip that an early stop leaves. Without it, a reading may end at any badly heard word. */
  unread?: number;
  /** Dropping a word's final consonant. */
  drop: number;
  /** Starting to say something else, and each frame of it. */
  insert: number;
  insertFrame: number;
  /** For finding the reading among other sound: inserted speech pauses for free, and no word need be read. */
  roaming?: boolean;
}

export interface Miscues {
  costs: MiscueCosts;
  phones: Phone[];
  /** The columns that hold each frame's best silence score and best speech score. */
  silenceColumn: number;
  speechColumn: number;
}

/** About a line of print. Stopping early has no such limit. */
const LONGEST_SKIP = 12;
/** With this many words unread, the reader may have given up and said something else. */
const ABANDONED = 3;
/** When roaming, other sound costs this many times more between words than around them. */
const INTERRUPTION = 4;
const PAUSE = Math.log(0.5);

interface Exit {
  node: number;
  weight: number;
}

/** At least three frames of any speech, with pauses allowed inside. */
export function fillerHmm({ costs, silenceColumn, speechColumn }: Miscues): PhoneHmm {
  const [frame, no] = [-costs.insertFrame, LOG_ZERO];
  const resume = costs.roaming ? frame : frame - costs.insert / 2;
  return {
    pdfs: [speechColumn, speechColumn, speechColumn, silenceColumn],
    entry: [frame, no, no, no],
    transitions: [no, frame, no, no, no, no, frame, no, no, no, frame, PAUSE, resume, no, no, -0.2],
    exit: [no, no, 0, no],
  };
}

function positionOf(index: number, length: number): PhoneVariant["position"] {
  if (length === 1) return "S";
  return index === 0 ? "B" : index === length - 1 ? "E" : "I";
}

/**
 * The ways to read a prompt: any pronunciation of each word, and optional silence between words. With `miscues`, also
 * skipped words, an early stop, dropped final consonants and inserted speech. A skip never borders on a filler, so a
 * badly said word stays a mispronunciation and does not become an omission beside an insertion.
 */
export function transcriptLattice(words: PromptWord[], miscues?: Miscues): Lattice {
  const lattice: Lattice = [];
  const filler = miscues && fillerHmm(miscues);
  const omissions = words.some(({ fixed }) => fixed) ? undefined : miscues;
  const join = (exits: Exit[], target: number, weight: number): void => {
    for (const exit of exits) connect(lattice, exit.node, target, exit.weight + weight);
  };
  const finish = (exits: Exit[], weight: number): void => {
    for (const exit of exits) if (exit.node !== START) lattice[exit.node].final = exit.weight + weight;
  };
  const skipCost = (count: number): number => (miscues ? miscues.costs.skip + miscues.costs.skipMore * (count - 1) : 0);
  /** For each word, where a path can stand just before it with no filler behind it. */
  const gaps: Exit[][] = [];
  let exits: Exit[] = [{ node: START, weight: 0 }];

  for (let w = 0; w <= words.length; w++) {
    const pause = addNode(lattice, "silence", SILENCE, w);
    join(exits, pause, PAUSE);
    gaps.push([...exits.map(({ node, weight }) => ({ node, weight: weight + PAUSE })), { node: pause, weight: 0 }]);
    const ready = [...gaps[w]];
    if (miscues) {
      const inserted = addNode(lattice, "filler", SILENCE, w);
      const after = addNode(lattice, "silence", SILENCE, w);
      lattice[inserted].hmm = filler;
      const within = miscues.costs.roaming && w > 0 && w < words.length;
      join(gaps[w], inserted, -miscues.costs.insert * (within ? INTERRUPTION : 1));
      connect(lattice, inserted, after, PAUSE);
      ready.push({ node: inserted, weight: PAUSE }, { node: after, weight: 0 });
    }
    if (w === words.length) {
      finish(ready, 0);
      break;
    }
    const left = words.length - w;
    if (omissions && (w > 0 || omissions.costs.roaming))
      finish(
        left < ABANDONED && w > 0 ? gaps[w] : ready,
        -skipCost(Math.min(left, LONGEST_SKIP)) - (omissions.costs.unread ?? 0) * Math.max(0, left - LONGEST_SKIP),
      );

    exits = [];
    for (const [variant, { phones, stress }] of words[w].pronunciations.entries()) {
      const first = lattice.length;
      for (const [i, phone] of phones.entries()) {
        const position = positionOf(i, phones.length);
        const node = addNode(lattice, "phone", { phone, stress: stress[i], position }, w, variant, i);
        if (i > 0) connect(lattice, node - 1, node, 0);
      }
      const last = lattice.length - 1;
      join(ready, first, 0);
      exits.push({ node: last, weight: 0 });
      if (!omissions) continue;
      for (let from = Math.max(0, w - LONGEST_SKIP); from < w; from++) join(gaps[from], first, -skipCost(w - from));
      if (last > first && omissions.phones[lattice[last].phone].kind === "consonant") {
        exits.push({ node: last - 1, weight: -omissions.costs.drop });
      }
    }
  }
  return lattice;
}
