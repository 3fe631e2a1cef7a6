import { resampleStream } from "../audio/resample-stream.ts";
import type { SignalKernels } from "../compute/backend.ts";
import type { ContextConfig, FeatureConfig } from "../features/config.ts";
import { type Contour, contourOf } from "../features/contour.ts";
import { energiesOf, featuresFromEnergies } from "../features/extract.ts";
import { logFrameEnergies } from "../features/mel.ts";
import { frameEnergies, type SpeechLevel, smoothedSpectrum } from "../features/speech-normalisation.ts";
import { type Matrix, sliceRows, stackRows } from "../math/matrix.ts";
import { maximum } from "../math/numeric.ts";
import { columnOf, RowWindow } from "../math/row-window.ts";

/** The mean spectrum is that of this many frames of settled words, and of whatever has come since. */
const REMEMBERED_FRAMES = 500;
/** With so many of them it moves slowly, and is measured only every `HELD_FRAMES`. */
const STEADY_FRAMES = 200;
const HELD_FRAMES = 50;
/** The pitch of the last frames was tracked with no future, so it is tracked again. */
const PITCH_OVERLAP = 15;
/** 12 dB. Steady noise does not vary by so much, and a syllable does. */
const SYLLABLE_RISE = 16;

function lagOf(context: ContextConfig): number {
  return context.kind === "splice" ? context.right : context.kind === "deltas" ? 4 : 0;
}

/** Frames `start ..` of energies, each with its raw log energy if the features use that. */
class Spectra {
  readonly energies = new RowWindow();
  readonly logEnergies = new RowWindow();

  dropBefore(frame: number): void {
    this.energies.dropBefore(frame);
    this.logEnergies.dropBefore(frame);
  }
}

type Part = "energies" | "logEnergies";

/** From samples in pieces to feature frames, which count from the first sample. It holds only the latest. */
export class FrontEnd {
  private readonly resample: (samples: Float32Array) => Float32Array;
  private readonly samples = new RowWindow();
  private readonly recent = new Spectra();
  private readonly speech = new Spectra();
  private readonly pitch = new RowWindow();
  private held?: { level: SpeechLevel; until: number };

  constructor(
    private readonly signal: SignalKernels,
    private readonly config: FeatureConfig,
    sampleRate: number,
  ) {
    this.resample = resampleStream(signal, sampleRate, config.mel.sampleRate);
  }

  get start(): number {
    return this.recent.energies.start;
  }

  /** The frames before this have all their context. */
  get end(): number {
    return Math.max(this.start, this.recent.energies.end - lagOf(this.config.context));
  }

  push(samples: Float32Array): void {
    const { mel, cepstrum } = this.config;
    this.samples.append(columnOf(this.resample(samples)));
    const fresh = this.samples.rows(Math.min(this.samples.end, this.recent.energies.end * mel.frameShift)).data;
    if (fresh.length < mel.frameLength) return;
    const energies = energiesOf(this.signal, fresh, mel);
    this.recent.energies.append(energies);
    this.recent.logEnergies.append(
      columnOf(cepstrum?.useEnergy ? logFrameEnergies(fresh, mel) : new Float32Array(energies.rows)),
    );
  }

  /** Until it has, the room's noise would be normalised as if it were speech. */
  hasHeardSound(): boolean {
    if (this.speech.energies.end > 0) return true;
    const levels = frameEnergies(this.recent.energies.rows()).filter((level) => level > 0);
    return levels.length > 0 && maximum(levels) > SYLLABLE_RISE * levels.toSorted()[Math.floor(levels.length / 10)];
  }

  /** Frames `from .. end - 1`, normalised by all that is known now. */
  features(from: number): Matrix {
    const { speech, recent, config } = this;
    const level = this.steadyLevel(from);
    const first = level ? 0 : speech.energies.end - speech.energies.start;
    const rowsOf = (part: Part): Matrix => (level ? recent[part].rows(from) : this.afterSpeech(part, from));
    const logEnergies = config.cepstrum?.useEnergy ? rowsOf("logEnergies").data : undefined;
    const all = featuresFromEnergies(this.signal, rowsOf("energies"), config, logEnergies, level);
    return sliceRows(all, first, first + this.end - from);
  }

  /** Takes these frames for speech, into the mean spectrum. */
  remember(start: number, end: number): void {
    const { speech, recent } = this;
    const until = Math.min(end, recent.energies.end);
    speech.energies.append(recent.energies.rows(start, until));
    speech.logEnergies.append(recent.logEnergies.rows(start, until));
    speech.dropBefore(speech.energies.end - REMEMBERED_FRAMES);
  }

  /** For tones, whose search needs the voice's range, and so all these frames at once. */
  closeContour(start: number, end: number): Contour {
    const { frameShift, sampleRate } = this.config.mel;
    const energies = this.recent.energies.rows(start, Math.min(end, this.recent.energies.end));
    return contourOf(this.signal, this.samples.rows(start * frameShift).data, sampleRate, energies, true);
  }

  contour(start: number, end: number): Contour {
    const { signal, pitch } = this;
    const { frameShift, sampleRate } = this.config.mel;
    const { energies } = this.recent;
    pitch.restartAt(Math.max(energies.start, pitch.end - PITCH_OVERLAP));
    const from = Math.max(energies.start, pitch.end - PITCH_OVERLAP);
    const fresh = contourOf(signal, this.samples.rows(from * frameShift).data, sampleRate, energies.rows(from));
    pitch.append(columnOf(fresh.pitch.subarray(pitch.end - from)));
    const until = Math.min(end, energies.end);
    const energy = signal.logarithm(frameEnergies(energies.rows(start, until)), 1e-10, 0);
    return { energy, pitch: pitch.rows(start, until).data };
  }

  dropBefore(frame: number): void {
    this.recent.dropBefore(frame);
    this.pitch.dropBefore(frame);
    this.samples.dropBefore(this.start * this.config.mel.frameShift);
  }

  private afterSpeech(part: Part, from: number): Matrix {
    return stackRows([this.speech[part].rows(), this.recent[part].rows(from)].filter(({ rows }) => rows > 0));
  }

  private steadyLevel(from: number): SpeechLevel | undefined {
    const { normalisation } = this.config;
    if (normalisation.kind !== "speech" || this.speech.energies.end < STEADY_FRAMES) return undefined;
    if (!this.held || this.end >= this.held.until) {
      const { floor, mean } = smoothedSpectrum(this.signal, this.afterSpeech("energies", from), normalisation.shape);
      this.held = { level: { floor, mean }, until: this.end + HELD_FRAMES };
    }
    return this.held.level;
  }
}
