import type { DeviceGraphs, Scope } from "../compute/backend.ts";
import { once } from "../once.ts";
import type { Phone } from "../text/prompt.ts";
import { compileGraphs, type HmmSource } from "./graph.ts";
import type { PhoneHmm } from "./hmm.ts";
import { phoneLoop, singleHmm } from "./lattice.ts";
import { type TiedStates, tiedResolver } from "./tied-states.ts";
import type { MiscueCosts } from "./transcript.ts";
import { TranscriptCache } from "./transcript-cache.ts";

/** The parts of a model that the searches need. */
export interface HmmParts {
  /** Phone 0 is the silence between words. Other phones of kind "silence" follow it, then the speech phones. */
  phones: Phone[];
  /** Pdfs are sorted by phone: phone p owns run p. */
  pdfOffsets: Int32Array;
  /** By phone. With `tiedStates`, these are the phones out of context, for the phone loop and the n-gram graph. */
  hmms: PhoneHmm[];
  tiedStates?: TiedStates;
  /** Weighs state scores against the graph's weights in every search. */
  acousticScale: number;
  /** Kaldi's GOP recipe aligns a network's outputs without dividing by the priors. Other searches still divide. */
  alignsByPosteriors?: boolean;
  /** Without these, the reader is taken to have said every word and nothing else. */
  miscues?: MiscueCosts;
  /** phones × phones: log P(column follows row), for the denominator graph. */
  bigram?: Float32Array;
}

export type Stage = "text" | "audio" | "features" | "acoustic" | "graphs" | "align" | "gop" | "scorer" | "result";

/** For benchmarks: called as each stage ends. A GPU's work is done in the next stage that reads from it. */
export type Lap = (stage: Stage) => void;

export function firstSpeechPhoneOf(phones: Phone[]): number {
  return phones.findIndex(({ kind }) => kind !== "silence");
}

/** A model's HMMs on a device. Each graph is uploaded to `owner` on first use. */
export class LoadedHmms<Parts extends HmmParts = HmmParts> {
  readonly hmms: HmmSource;
  readonly firstSpeechPhone: number;
  readonly transcripts: TranscriptCache;
  readonly phoneLoop: () => DeviceGraphs;
  readonly denominator: () => DeviceGraphs;
  /** Graph p is phone p alone. */
  readonly phoneGraphs: () => DeviceGraphs;

  constructor(
    protected readonly owner: Scope,
    readonly model: Parts,
    readonly lap: Lap = () => {},
  ) {
    const { phones, hmms, tiedStates, bigram } = model;
    this.hmms = tiedStates ? tiedResolver(tiedStates) : hmms;
    this.transcripts = new TranscriptCache(this.hmms);
    this.firstSpeechPhone = firstSpeechPhoneOf(phones);
    this.phoneLoop = once(() => owner.uploadGraphs(compileGraphs([phoneLoop(phones.length)], hmms)));
    this.denominator = once(() => owner.uploadGraphs(compileGraphs([phoneLoop(phones.length, bigram)], hmms)));
    this.phoneGraphs = once(() => owner.uploadGraphs(compileGraphs(hmms.map(singleHmm), hmms)));
  }
}
