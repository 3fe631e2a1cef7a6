import type { Backend, SignalKernels } from "../compute/backend.ts";
import type { FeatureConfig } from "../features/config.ts";
import { featuresFromEnergies } from "../features/extract.ts";
import { speechSpectrum } from "../features/speech-normalisation.ts";
import type { Segment } from "../hmm/align.ts";
import { addNode, type Lattice, SILENCE } from "../hmm/lattice.ts";
import type { MiscueCosts } from "../hmm/transcript.ts";
import { type Matrix, sliceRows, stackRows, zeroMatrix } from "../math/matrix.ts";
import { average, sum } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import type { Model } from "../model/model.ts";
import { type AlignedUtterance, alignCorpus } from "./alignments.ts";
import { isAccepted, type Reporter, speakersOf, TRAINING_MEL, type TrainingUtterance, takeFrames } from "./corpus.ts";
import { estimateHmms, STATES } from "./hmm-estimation.ts";
import { fitMixture, gmmOf, type Mixture } from "./mixture.ts";

export interface GmmOptions extends Pick<Model, "name" | "phones" | "language" | "lexicon"> {
  gaussians: number;
  iterations: number;
  seed: number;
}

/** More frames than this tell a state's mixture nothing new. */
const FRAMES_PER_PDF = 12_000;
/** The first half of the iterations see about this many frames of the shortest utterances, where a flat start holds best. */
const EARLY_FRAMES = 400_000;
const LATER_FRAMES = 1_000_000;
const ACOUSTIC_SCALE = 0.25;
/** Chosen on training speakers, with edited prompts. */
const GMM_MISCUES: MiscueCosts = { skip: 15, skipMore: 4, drop: 18, insert: 15, insertFrame: 2 };

/** The mean spectrum of the corpus's speech, less its level. */
function spectralShape(signal: SignalKernels, corpus: readonly TrainingUtterance[]): Float32Array {
  const means = corpus.map(({ energies }) => speechSpectrum(signal, energies).mean);
  const shape = new Float32Array(TRAINING_MEL.bands).map((_, b) => average(means.map((mean) => mean[b])));
  const level = average(shape);
  return shape.map((value) => value - level);
}

/** The flat start: silence, each word's first pronunciation and silence share the frames equally. */
function alignEqually(utterance: TrainingUtterance): AlignedUtterance {
  const nodes: Lattice = [];
  addNode(nodes, "silence", SILENCE);
  for (const [w, { pronunciations }] of utterance.words.entries()) {
    for (const [i, phone] of pronunciations[0].phones.entries())
      addNode(nodes, "phone", { ...SILENCE, phone }, w, 0, i);
  }
  addNode(nodes, "silence", SILENCE);
  const { rows } = utterance.energies;
  const pdfs = new Int32Array(rows);
  const segments = nodes.map((node, n): Segment => {
    const [start, end] = [n, n + 1].map((edge) => Math.round((edge * rows) / nodes.length));
    for (let t = start; t < end; t++)
      pdfs[t] = node.phone * STATES + Math.floor(((t - start) * STATES) / (end - start));
    return { node, start, end };
  });
  return { ...utterance, segments, pdfs };
}

/** Flat-start Viterbi training of monophone mixtures. */
export class GmmTrainer {
  private readonly config: FeatureConfig;
  private readonly features = new Map<Matrix, Matrix>();
  private readonly shuffled: TrainingUtterance[];
  /** One Gaussian over all the speech. */
  private flat: Mixture = [];
  private aligned: AlignedUtterance[] = [];

  constructor(
    private readonly backend: Backend,
    corpus: readonly TrainingUtterance[],
    private readonly options: GmmOptions,
  ) {
    this.shuffled = new Random(options.seed).shuffled(corpus);
    this.config = {
      mel: TRAINING_MEL,
      cepstrum: { count: 13, lifter: 22, useEnergy: false },
      normalisation: { kind: "speech", shape: spectralShape(backend.signal, takeFrames(this.shuffled, EARLY_FRAMES)) },
      context: { kind: "deltas" },
    };
  }

  async train(report: Reporter): Promise<Model> {
    const { iterations, gaussians, phones } = this.options;
    const byLength = this.shuffled.toSorted((a, b) => a.energies.rows - b.energies.rows);
    const early = takeFrames(byLength, EARLY_FRAMES);
    const later = takeFrames(this.shuffled, LATER_FRAMES);
    const pdfs = phones.length * STATES;
    const progress = report("Training the GMM", iterations);

    const sample = stackRows(takeFrames(later, 100_000).map(this.featuresOf));
    const zeros: number[] = new Array(sample.cols).fill(0);
    const unit = [{ weight: 1, mean: zeros, variance: zeros.map(() => 1) }];
    this.flat = await fitMixture(this.backend, sample, unit, {
      target: 1,
      steps: 1,
      varianceFloor: zeros.map(() => 1e-4),
    });
    this.aligned = early.map(alignEqually);
    let mixtures = await this.fit(this.aligned, new Array(pdfs).fill(this.flat), pdfs, 1);
    for (let iteration = 1; iteration <= iterations; iteration++) {
      const corpus = iteration > iterations - 2 ? this.shuffled : iteration > iterations / 2 ? later : early;
      const model = this.modelOf(this.aligned, mixtures);
      this.aligned = await alignCorpus(this.backend, model, corpus, { featuresOf: this.featuresOf });
      // The number of Gaussians grows geometrically, and is full with two iterations to go.
      const target = pdfs * (gaussians / pdfs) ** Math.min(1, iteration / Math.max(1, iterations - 2));
      mixtures = await this.fit(this.aligned, mixtures, target, 2);
      progress.advance(1, `${mixtures.flat().length} Gaussians, ${this.aligned.length} of ${corpus.length} aligned`);
    }
    progress.finish();
    return this.modelOf(this.aligned, mixtures);
  }

  /** After `train`: a model grown anew from the final alignments of all but some speakers. */
  async without(speakers: ReadonlySet<string>): Promise<Model> {
    const { gaussians, phones } = this.options;
    const kept = this.aligned.filter(({ speaker }) => !speakers.has(speaker));
    const start: Mixture[] = new Array(phones.length * STATES).fill(this.flat);
    const single = await this.fit(kept, start, start.length, 1);
    return this.modelOf(kept, await this.fit(kept, single, gaussians, 12));
  }

  private readonly featuresOf = ({ energies }: TrainingUtterance): Matrix => {
    const features = this.features.get(energies) ?? featuresFromEnergies(this.backend.signal, energies, this.config);
    this.features.set(energies, features);
    return features;
  };

  /** Gaussians are shared out by the fourth root of each state's frames. */
  private async fit(
    aligned: AlignedUtterance[],
    start: Mixture[],
    gaussians: number,
    steps: number,
  ): Promise<Mixture[]> {
    const frames = this.framesByPdf(aligned, start.length);
    const shares = frames.map(({ total }) => total ** 0.25);
    const varianceFloor = this.flat[0].variance.map((variance) => variance / 100);
    const mixtures: Mixture[] = [];
    for (const [pdf, { sample }] of frames.entries()) {
      const target = Math.round((gaussians * shares[pdf]) / sum(shares));
      mixtures.push(await fitMixture(this.backend, sample, start[pdf], { target, steps, varianceFloor }));
    }
    return mixtures;
  }

  /** An even sample of each state's frames, less those of phones that the raters rejected. */
  private framesByPdf(aligned: AlignedUtterance[], pdfs: number): { sample: Matrix; total: number }[] {
    const visit = (take: (pdf: number, features: Matrix, t: number) => void): void => {
      for (const utterance of aligned) {
        const features = this.featuresOf(utterance);
        for (const { node, start, end } of utterance.segments) {
          if (isAccepted(utterance, node)) for (let t = start; t < end; t++) take(utterance.pdfs[t], features, t);
        }
      }
    };
    const totals = new Int32Array(pdfs);
    visit((pdf) => totals[pdf]++);
    const dimension = this.flat[0].mean.length;
    const samples = Array.from(totals, (total) => zeroMatrix(Math.min(total, FRAMES_PER_PDF), dimension));
    const seen = new Int32Array(pdfs);
    const taken = new Int32Array(pdfs);
    visit((pdf, features, t) => {
      if (seen[pdf]++ * samples[pdf].rows < taken[pdf] * totals[pdf]) return;
      samples[pdf].data.set(sliceRows(features, t, t + 1).data, taken[pdf]++ * dimension);
    });
    return samples.map((sample, pdf) => ({ sample, total: totals[pdf] }));
  }

  private modelOf(aligned: AlignedUtterance[], mixtures: Mixture[]): Model {
    const { name, phones, language, lexicon } = this.options;
    return {
      name,
      phones,
      language,
      lexicon,
      features: this.config,
      acoustic: gmmOf(mixtures),
      ...estimateHmms(aligned, phones.length, 1),
      acousticScale: ACOUSTIC_SCALE,
      miscues: GMM_MISCUES,
      speakers: speakersOf(aligned),
    };
  }
}
