import { type Graphs, LOG_ZERO } from "../compute/backend.ts";
import { compileGraphs } from "../hmm/graph.ts";
import { addNode, connect, type Lattice, type LatticeNode, SILENCE } from "../hmm/lattice.ts";
import { firstSpeechPhoneOf, type HmmParts } from "../hmm/loaded-hmms.ts";
import { fillerHmm, type MiscueCosts } from "../hmm/transcript.ts";
import type { Matrix } from "../math/matrix.ts";
import type { PromptWord } from "../text/prompt.ts";

/** Frames `start .. end - 1` that the best path spends in one word, in silence, or in speech that is not the text's. */
export interface Stretch extends Pick<LatticeNode, "kind" | "word" | "pronunciation"> {
  start: number;
  end: number;
  /** The frame after its last sound, or 0. Other speech may hold a pause, and end in one. */
  sounded: number;
  /** How many of the word's phones it has entered. */
  phones: number;
  /** How far its frames fell below each one's best state, in all. */
  misfit: number;
}

/** For a model that has none: a GMM's, by which an imported model is followed well enough. */
const DEFAULT_COSTS: MiscueCosts = { skip: 15, skipMore: 4, drop: 18, insert: 15, insertFrame: 2 };
const PAUSE = Math.log(0.5);
/** In words: the longest skip in mid-breath, and the longest jump, either way, after a pause. */
const GLIDE = 2;
const JUMP = 8;

export const costsOf = (model: HmmParts): MiscueCosts => model.miscues ?? DEFAULT_COSTS;

/** Words `first .. end - 1` in any order, at a price. Unlike a transcript's lattice it has cycles, and no end. */
function readingLattice(model: HmmParts, words: PromptWord[], first: number, end: number): Lattice {
  const costs = costsOf(model);
  const pdfs = model.pdfOffsets[model.phones.length];
  const filler = fillerHmm({ costs, phones: model.phones, silenceColumn: pdfs, speechColumn: pdfs + 1 });
  const lattice: Lattice = [];
  const gaps = Array.from({ length: end - first + 1 }, (_, i) => {
    const [pause, other] = [
      addNode(lattice, "silence", SILENCE, first + i),
      addNode(lattice, "filler", SILENCE, first + i),
    ];
    lattice[other].hmm = filler;
    connect(lattice, pause, other, -costs.insert);
    connect(lattice, other, pause, PAUSE);
    return { pause, other, entries: [] as number[], exits: [] as number[] };
  });
  for (let w = first; w < end; w++) {
    for (const [variant, { phones, stress }] of words[w].pronunciations.entries()) {
      gaps[w - first].entries.push(lattice.length);
      for (const [i, phone] of phones.entries()) {
        const node = addNode(lattice, "phone", { phone, stress: stress[i], position: null }, w, variant, i);
        if (i > 0) connect(lattice, node - 1, node, 0);
      }
      gaps[w - first + 1].exits.push(lattice.length - 1);
    }
  }
  for (const [from, { pause, other, exits }] of gaps.entries()) {
    for (const exit of exits) {
      connect(lattice, exit, pause, PAUSE);
      connect(lattice, exit, other, PAUSE - costs.insert);
    }
    for (let to = Math.max(0, from - JUMP); to <= Math.min(gaps.length - 1, from + JUMP); to++) {
      const distance = Math.abs(to - from);
      // Going back must be cheaper than calling the same words other speech.
      const cost = distance === 0 ? 0 : to > from ? costs.skip + costs.skipMore * (distance - 1) : costs.skip;
      for (const entry of gaps[to].entries) {
        connect(lattice, pause, entry, -cost);
        if (distance === 0) connect(lattice, other, entry, PAUSE);
        if (distance <= GLIDE) for (const exit of exits) connect(lattice, exit, entry, PAUSE - cost);
      }
    }
  }
  return lattice;
}

/**
 * A Viterbi search that goes on as frames arrive, over a part of the text. It runs here and not in a kernel, since a
 * step is a few frames of a few hundred states. Phones are taken out of context, which keeps a triphone model's graph small.
 */
export class Tracker {
  /** The frame after the last one heard. */
  frame = 0;
  private readonly lattice: Lattice;
  private readonly graph: Graphs;
  private scores: Float64Array;
  private spare: Float64Array;
  /** For each frame since `restart`: each state's predecessor, and each column's score less the frame's best. */
  private steps: { sources: Int32Array; emissions: Float32Array }[] = [];
  /** Steps to fill again, since a session makes fifty a second for ever. */
  private readonly unused: Tracker["steps"] = [];

  constructor(
    private readonly model: HmmParts,
    words: PromptWord[],
    readonly first: number,
    readonly end: number,
  ) {
    this.lattice = readingLattice(model, words, first, end);
    this.graph = compileGraphs([this.lattice], model.hmms);
    this.scores = new Float64Array(this.graph.pdfs.length);
    this.spare = new Float64Array(this.scores.length);
  }

  /** Starts again at `frame`, in the pause before `word`. With `anywhere`, at any other place too, for that price. */
  restart(frame: number, word: number, anywhere = Infinity): void {
    this.frame = frame;
    this.unused.push(...this.steps.splice(0));
    for (const [state, unit] of this.graph.units.entries()) {
      const node = this.lattice[unit];
      this.scores[state] = node.kind === "silence" && node.word === word ? 0 : Math.max(LOG_ZERO, -anywhere);
    }
  }

  hear({ rows, cols, data }: Matrix): void {
    const { acousticScale, pdfOffsets, phones } = this.model;
    const [firstSpeech, count] = [pdfOffsets[firstSpeechPhoneOf(phones)], pdfOffsets[phones.length]];
    for (let t = 0; t < rows; t++, this.frame++) {
      const step = this.unused.pop() ?? {
        sources: new Int32Array(this.scores.length),
        emissions: new Float32Array(count + 2),
      };
      let [silence, speech] = [-Infinity, -Infinity];
      for (let pdf = 0; pdf < firstSpeech; pdf++) silence = Math.max(silence, data[t * cols + pdf]);
      for (let pdf = firstSpeech; pdf < count; pdf++) speech = Math.max(speech, data[t * cols + pdf]);
      const best = Math.max(silence, speech);
      for (let pdf = 0; pdf < count; pdf++) step.emissions[pdf] = acousticScale * (data[t * cols + pdf] - best);
      step.emissions[count] = acousticScale * (silence - best);
      step.emissions[count + 1] = acousticScale * (speech - best);
      this.advance(step.sources, step.emissions);
      this.steps.push(step);
    }
  }

  /** The best path since `restart`, wherever it ends. */
  path(): Stretch[] {
    const { scores, graph, steps, model } = this;
    const pauseColumn = model.pdfOffsets[model.phones.length];
    let state = 0;
    for (let s = 1; s < scores.length; s++) if (scores[s] > scores[state]) state = s;
    const stretches: Stretch[] = [];
    let later: LatticeNode | undefined;
    for (let t = steps.length - 1, frame = this.frame - 1; t >= 0; t--, frame--) {
      const node = this.lattice[graph.units[state]];
      const { kind, word, pronunciation, index } = node;
      const goesOn = node === later || (kind === "phone" && later?.kind === "phone" && later.index > 0);
      const end = frame + 1;
      if (!goesOn)
        stretches.push({ kind, word, pronunciation, start: frame, end, sounded: 0, phones: index + 1, misfit: 0 });
      const stretch = stretches[stretches.length - 1];
      stretch.start = frame;
      if (kind !== "silence" && graph.pdfs[state] !== pauseColumn) stretch.sounded ||= end;
      stretch.misfit -= steps[t].emissions[graph.pdfs[state]];
      later = node;
      state = steps[t].sources[state];
    }
    return stretches.reverse();
  }

  private advance(origins: Int32Array, emissions: Float32Array): void {
    const { pdfs, arcOffsets, sources, weights } = this.graph;
    const { scores: before, spare: after } = this;
    for (let state = 0, arc = 0; state < after.length; state++) {
      let best = -Infinity;
      let origin = state;
      for (const last = arcOffsets[state + 1]; arc < last; arc++) {
        const score = before[sources[arc]] + weights[arc];
        if (score > best) {
          best = score;
          origin = sources[arc];
        }
      }
      after[state] = best + emissions[pdfs[state]];
      origins[state] = origin;
    }
    this.scores = after;
    this.spare = before;
  }
}
