import type { DeviceGraphs, Scope, Spans, Tensor } from "../compute/backend.ts";
import { type AlignedBatch, jobsOf } from "../hmm/align.ts";
import { compileGraphs } from "../hmm/graph.ts";
import type { HmmResolver, PhoneHmm, PhoneVariant } from "../hmm/hmm.ts";
import { singleHmm } from "../hmm/lattice.ts";
import { once } from "../once.ts";
import type { LoadedParts } from "./parts.ts";

/** An expected phone, and the rows of the batch that it was aligned with. */
export interface SpokenPhone extends PhoneVariant {
  /** Its row in every per-phone tensor. */
  row: number;
  start: number;
  frames: number;
  left: PhoneVariant | null;
  right: PhoneVariant | null;
}

/** A tensor on its way to the host. It has values once `Evidence.read` has finished. */
export class Fetched {
  data: Float32Array = new Float32Array(0);

  constructor(readonly tensor: Tensor) {}

  at(row: number, col = 0): number {
    return this.data[row * this.tensor.cols + col];
  }

  row(row: number): Float32Array {
    return this.data.subarray(row * this.tensor.cols, (row + 1) * this.tensor.cols);
  }
}

/** A method asks for tensors when it is called, and gives the function that reads one phone's value from them. */
export type GopMethod = (evidence: Evidence) => (phone: SpokenPhone) => number;

/** What the methods are computed from. Each quantity is computed on first request, and all come back in one read. */
export class Evidence {
  readonly phones: SpokenPhone[] = [];
  readonly spans: Spans;
  private readonly fetched: Fetched[] = [];

  constructor(
    readonly scope: Scope,
    readonly loaded: LoadedParts,
    readonly aligned: AlignedBatch,
  ) {
    for (const [u, segments] of aligned.segments.entries()) {
      for (const [i, { node, start, end }] of segments.entries()) {
        if (node.kind !== "phone") continue;
        this.phones.push({
          phone: node.phone,
          stress: node.stress,
          position: node.position,
          row: this.phones.length,
          start: aligned.scores.offsets[u] + start,
          frames: end - start,
          left: i > 0 ? segments[i - 1].node : null,
          right: segments[i + 1]?.node ?? null,
        });
      }
    }
    this.spans = {
      starts: Int32Array.from(this.phones, ({ start }) => start),
      ends: Int32Array.from(this.phones, ({ start, frames }) => start + frames),
    };
  }

  /** frames × phones: log P(p | o). */
  readonly phoneLogPosteriors = once((): Tensor => {
    return this.scope.reduceColumns(this.aligned.scores.logPosteriors(), this.loaded.model.pdfOffsets, "logsumexp");
  });

  /** frames × phones: P(p | o). */
  readonly phonePosteriors = once((): Tensor => this.scope.exp(this.phoneLogPosteriors()));

  /** frames × pdfs: log(P(s | o) / P(s)). */
  readonly scaledLikelihoods = once((): Tensor => {
    return this.scope.add(this.aligned.scores.logPosteriors(), this.loaded.logPriors, 1, -1);
  });

  /** Every phone's LPP, its mean log posterior, over each segment. */
  readonly lpp = once((): Fetched => this.mean(this.phoneLogPosteriors()));

  /** The mean of log P(s | o) along the path. */
  readonly pathLogPosterior = once((): Fetched => this.mean(this.alongPath(this.aligned.scores.logPosteriors())));

  /** The mean log-likelihood along the path. */
  readonly pathLikelihood = once((): Fetched => this.mean(this.alongPath(this.aligned.scores.logLikelihoods)));

  /** segments × speech phones: L(q), by the best path and by the forward sum. */
  readonly bestPaths = once((): Fetched => this.rivals("max"));
  readonly forwardSums = once((): Fetched => this.rivals("sum"));
  readonly detectorSums = once((): Fetched => {
    const likelihoods = this.aligned.scores.detectorLikelihoods?.();
    return likelihoods ? this.rivals("sum", likelihoods) : this.forwardSums();
  });

  /** The pdf of each frame on the best path through the free phone loop. */
  loopPdfs(): Tensor {
    const jobs = jobsOf(this.aligned.scores.offsets, "shared");
    return this.scope.viterbi(this.aligned.searchScores, this.loaded.phoneLoop(), jobs).pdfs;
  }

  /** frames × 1: the aligned state's column of a frames × pdfs tensor. */
  alongPath(frames: Tensor): Tensor {
    return this.scope.pick(frames, this.aligned.path.pdfs);
  }

  mean(frames: Tensor): Fetched {
    return this.reduce(frames, "mean");
  }

  reduce(frames: Tensor, reduction: "mean" | "max" | "logsumexp"): Fetched {
    return this.fetch(this.scope.reduceRows(frames, this.spans, reduction));
  }

  fetch(tensor: Tensor): Fetched {
    const fetched = new Fetched(tensor);
    this.fetched.push(fetched);
    return fetched;
  }

  async read(): Promise<void> {
    const arrays = await this.scope.read(...this.fetched.map(({ tensor }) => tensor));
    for (const [i, fetched] of this.fetched.entries()) fetched.data = arrays[i];
  }

  /** Numbers the graphs of single phones between their neighbours, and then uploads them. */
  phoneGraphs(): { graphOf(...context: Parameters<HmmResolver>): number; upload(): DeviceGraphs } {
    const { hmms, phoneGraphs } = this.loaded;
    if (Array.isArray(hmms)) return { graphOf: (_, { phone }) => phone, upload: phoneGraphs };
    const numbers = new Map<PhoneHmm, number>();
    return {
      graphOf(left, centre, right) {
        const hmm = hmms(left, centre, right);
        if (!numbers.has(hmm)) numbers.set(hmm, numbers.size);
        return numbers.get(hmm) ?? 0;
      },
      upload: () => this.scope.uploadGraphs(compileGraphs([...numbers.keys()].map(singleHmm), [])),
    };
  }

  private rivals(semiring: "max" | "sum", likelihoods = this.aligned.scores.logLikelihoods): Fetched {
    const { scope, loaded, phones } = this;
    const first = loaded.firstSpeechPhone;
    const width = loaded.model.phones.length - first;
    const each = (value: (phone: SpokenPhone, rival: number) => number): Int32Array => {
      const values = new Int32Array(phones.length * width);
      for (let job = 0; job < values.length; job++) {
        values[job] = value(phones[Math.floor(job / width)], first + (job % width));
      }
      return values;
    };
    const { graphOf, upload } = this.phoneGraphs();
    const jobs = {
      graphs: each(({ left, right, stress, position }, phone) => graphOf(left, { phone, stress, position }, right)),
      starts: each(({ start }) => start),
      ends: each(({ start, frames }) => start + frames),
    };
    return this.fetch(scope.reshape(scope.forward(likelihoods, upload(), jobs, semiring), phones.length, width));
  }
}
