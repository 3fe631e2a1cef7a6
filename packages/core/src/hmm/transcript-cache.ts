import type { Graphs } from "../compute/backend.ts";
import type { PromptWord } from "../text/prompt.ts";
import { compileGraphs, type HmmSource } from "./graph.ts";
import type { Lattice } from "./lattice.ts";
import { type Miscues, transcriptLattice } from "./transcript.ts";

/** Shared by every reading of a text, so neither part may be changed. */
export interface Transcript {
  lattice: Lattice;
  graph: Graphs;
}

/** A lesson's sentences, or a few passages: some megabytes. */
const MOST_ARCS = 50_000;

/** All that `transcriptLattice` reads, but for what is the same throughout a model. */
function keyOf(words: PromptWord[], miscues?: Miscues): string {
  let key = JSON.stringify(miscues?.costs ?? null);
  for (const { fixed, pronunciations } of words) {
    key += fixed ? "!" : " ";
    for (const { phones, stress } of pronunciations) key += `${phones.join()}/${stress.join()};`;
  }
  return key;
}

/** One model's graphs of the texts that were read last, since a class reads the same ones. */
export class TranscriptCache {
  /** The least recently used is first. */
  private readonly kept = new Map<string, Transcript>();
  private arcs = 0;

  constructor(private readonly hmms: HmmSource) {}

  get(words: PromptWord[], miscues?: Miscues): Transcript {
    const key = keyOf(words, miscues);
    let transcript = this.kept.get(key);
    if (transcript) this.kept.delete(key);
    else {
      const lattice = transcriptLattice(words, miscues);
      transcript = { lattice, graph: compileGraphs([lattice], this.hmms) };
      this.arcs += transcript.graph.sources.length;
    }
    this.kept.set(key, transcript);
    for (const [oldest, { graph }] of this.kept) {
      if (this.arcs <= MOST_ARCS) break;
      this.kept.delete(oldest);
      this.arcs -= graph.sources.length;
    }
    return transcript;
  }
}
