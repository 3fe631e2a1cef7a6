import { WebgopError } from "../../errors.ts";
import { type Matrix, offsetsOf } from "../../math/matrix.ts";
import { phoneStarts, type TransitionModel } from "./transition-model.ts";

export interface GopSettings {
  logApplied: boolean;
  /** Merges the model's phones into those that are scored. */
  phoneMap?: Map<number, number>;
  /** Mapped phones that are neither scored nor rivals. */
  skipped: Set<number>;
}

export interface ScoredSegment {
  phone: number;
  gop: number;
  /** The phone, every phone's LPP, then every phone's LPR. */
  features: Float32Array;
}

export interface KaldiAlignment {
  /** By frame. */
  phones: Int32Array;
  /** By frame. Without them, equal phones in a row are one segment. */
  transitionIds?: Int32Array;
}

const SKIPPED_LPP = -10;
/** The least 32-bit float. Below it Kaldi's log is -inf, and its GOP may be NaN. */
const MIN_POSTERIOR = 2 ** -149;

const badInput = (message: string): WebgopError => new WebgopError("bad-archive", message);

/**
 * What Kaldi's `compute-gop` computes. It is one pass over numbers that come from a file, with pdfs that may belong to
 * several phones, so it runs on the host.
 */
export class KaldiGop {
  /** Phone ids index the features, so 0 (no phone) counts. */
  private readonly phoneCount: number;
  private readonly mapped = new Map<number, number>();
  /** Phone p sums run p of `pdfs`. */
  private readonly offsets: Int32Array;
  private readonly pdfs: Int32Array;

  constructor(
    private readonly model: TransitionModel,
    private readonly settings: GopSettings,
  ) {
    const owned: Set<number>[] = [];
    for (const { phone, pdf, selfLoopPdf } of model.states) {
      const to = settings.phoneMap ? settings.phoneMap.get(phone) : phone;
      if (to === undefined)
        throw badInput(`--phone-map lacks the model's phone ${phone}. Make it from this model's phones.txt.`);
      this.mapped.set(phone, to);
      owned[to] = (owned[to] ?? new Set()).add(pdf).add(selfLoopPdf);
    }
    const runs = Array.from(owned, (pdfs) => [...(pdfs ?? [])]);
    this.phoneCount = runs.length;
    this.offsets = offsetsOf(runs.map((run) => run.length));
    this.pdfs = Int32Array.from(runs.flat());
  }

  /** Scores the frames that both the alignment and the probabilities have. */
  score(alignment: KaldiAlignment, probabilities: Matrix): ScoredSegment[] {
    const { phones } = alignment;
    const frames = Math.min(phones.length, probabilities.rows);
    if (frames === 0) throw badInput("it has no frames.");
    if (probabilities.cols !== this.model.pdfCount) {
      throw badInput(
        `its matrix has ${probabilities.cols} columns, but the model has ${this.model.pdfCount} pdfs. Give the outputs of this model.`,
      );
    }
    const starts = this.startsOf(alignment);
    const segments: ScoredSegment[] = [];
    for (let start = 0, end = 1; end <= frames; end++) {
      if (end < frames && phones[end] === phones[start] && !starts?.[end]) continue;
      const phone = this.mapped.get(phones[start]) as number;
      if (!this.settings.skipped.has(phone)) segments.push(this.segment(phone, probabilities, start, end));
      start = end;
    }
    return segments;
  }

  /** Checks the alignment against the model on the way. */
  private startsOf({ phones, transitionIds: ids }: KaldiAlignment): Uint8Array | undefined {
    const stranger = phones.find((phone) => !this.mapped.has(phone));
    if (stranger !== undefined) {
      throw badInput(
        `its phone alignment holds ${stranger}, which is not a phone of the model. Make it with ali-to-phones --per-frame=true.`,
      );
    }
    if (!ids) return undefined;
    if (ids.length !== phones.length || ids.some((id) => id < 1 || id >= this.model.stateOfId.length)) {
      throw badInput("its transition ids do not fit the model and the phone alignment. Make both with this model.");
    }
    return phoneStarts(this.model, ids);
  }

  private segment(phone: number, { cols, data }: Matrix, start: number, end: number): ScoredSegment {
    const { phoneCount, offsets, pdfs } = this;
    const { logApplied, skipped } = this.settings;
    const sums = new Float64Array(phoneCount);
    const posteriors = new Float64Array(cols);
    for (let frame = start; frame < end; frame++) {
      for (let pdf = 0; pdf < cols; pdf++) {
        const value = data[frame * cols + pdf];
        posteriors[pdf] = logApplied ? Math.exp(value) : value;
        if (posteriors[pdf] >= 0 && posteriors[pdf] < Infinity) continue;
        throw badInput(
          `frame ${frame} holds ${value}, not a ${logApplied ? "log " : ""}probability. Check --log-applied.`,
        );
      }
      for (let rival = 0; rival < phoneCount; rival++) {
        let sum = 0;
        for (let i = offsets[rival]; i < offsets[rival + 1]; i++) sum += posteriors[pdfs[i]];
        sums[rival] += Math.log(Math.max(sum, MIN_POSTERIOR));
      }
    }
    const lpps = sums.map((sum, rival) => (skipped.has(rival) ? SKIPPED_LPP : sum / (end - start)));
    const lprs = lpps.map((lpp) => lpps[phone] - lpp);
    return {
      phone,
      gop: lprs.reduce((a, b) => Math.min(a, b)),
      features: Float32Array.from([phone, ...lpps, ...lprs]),
    };
  }
}
