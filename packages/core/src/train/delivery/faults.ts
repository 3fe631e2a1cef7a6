import type { SignalKernels } from "../../compute/backend.ts";
import type { MelConfig } from "../../features/config.ts";
import { type Contour, contourOf } from "../../features/contour.ts";
import { energiesOf } from "../../features/extract.ts";
import { median } from "../../math/numeric.ts";
import type { Random } from "../../math/random.ts";
import type { FrameGrid, ReadWord, Sound } from "../../rating/delivery/reading.ts";
import { stressable } from "../../rating/delivery/stress.ts";
import { type Reshaping, resynthesise, unchanged } from "./psola.ts";

/** A reading with its audio, which starts at time 0. */
export interface Take {
  reading: ReadWord[];
  samples: Float32Array;
  contour: Contour;
}

export interface Studio extends FrameGrid {
  signal: SignalKernels;
  mel: MelConfig;
  random: Random;
}

/** People stress by different means, so each cue is left out of some faults. */
const CUE_SHARE = 0.85;
/** Resynthesis cannot change a vowel's quality, so in this share of faults the two vowels' evidence of it is swapped. */
const QUALITY_SHARE = 0.3;

/** The reading as it sounds after `reshaping`. Its phones' edges move with the audio, so nothing is aligned again. */
function reshaped({ reading, samples, contour }: Take, reshaping: Reshaping, studio: Studio): ReadWord[] {
  const { signal, mel, frameSeconds, stride } = studio;
  const hertz = contour.pitch.map((log) => log && Math.exp(log));
  const made = resynthesise(samples, mel.sampleRate, hertz, reshaping);
  const { energy, pitch } = contourOf(signal, made.samples, mel.sampleRate, energiesOf(signal, made.samples, mel));
  const frameOf = (seconds: number): number => Math.round(made.timeOf(seconds) / frameSeconds);
  return reading.map((word) => {
    const sounds = word.sounds.map((sound): Sound => {
      const first = frameOf(sound.start);
      const last = Math.max(first + 1, frameOf(sound.end));
      const [start, end] = [first * frameSeconds, last * frameSeconds];
      const within = (values: Float32Array): Float32Array => values.slice(first * stride, last * stride);
      return { ...sound, start, end, energy: within(energy), pitch: within(pitch) };
    });
    return { ...word, sounds, start: sounds[0].start, end: sounds[sounds.length - 1].end };
  });
}

export interface MovedStress {
  word: number;
  /** The syllable that now has the stress. */
  to: number;
}

/** Moves the stress of every word that could be misstressed, each by its own mix of length, loudness and pitch. */
export function moveStress(take: Take, studio: Studio): { reading: ReadWord[]; moved: MovedStress[] } {
  const { random, phones } = studio;
  const reshaping = unchanged(take.contour.pitch.length);
  const amount = (low: number, high: number): number => (random.chance(CUE_SHARE) ? random.uniform(low, high) : 0);
  const moved = take.reading.flatMap((_, w) => {
    const word = stressable(take.reading, w, phones);
    if (!word) return [];
    const to = random.choose([...word.vowels.keys()].filter((syllable) => !word.accepted.includes(syllable)));
    const [length, decibels, semitones] = [amount(0.2, 0.8), amount(1, 7), amount(0.5, 4.5)];
    for (const syllable of [to, ...word.accepted]) {
      const { start, end } = word.vowels[syllable];
      const share = (syllable === to ? 1 : -1) * random.uniform(0.6, 1.2);
      const frames = [Math.round(100 * start), Math.round(100 * end)] as const;
      reshaping.stretch.fill(Math.exp(share * length), ...frames);
      reshaping.decibels.fill(share * decibels, ...frames);
      reshaping.semitones.fill(share * semitones, ...frames);
    }
    return { word: w, to };
  });
  if (moved.length === 0) return { reading: take.reading, moved };
  const reading = reshaped(take, reshaping, studio);
  for (const { word: w, to } of moved) {
    const word = stressable(reading, w, phones);
    if (!word || !random.chance(QUALITY_SHARE)) continue;
    const [a, b] = [word.vowels[word.accepted[0]], word.vowels[to]];
    [a.fullness, b.fullness] = [Math.min(a.fullness, b.fullness), Math.max(a.fullness, b.fullness)];
  }
  return { reading, moved };
}

/** Draws the pitch toward its median, and keeps the share `kept` of each step. */
export function flatten(take: Take, kept: number, studio: Studio): ReadWord[] {
  const { pitch } = take.contour;
  const voiced = pitch.filter((log) => log > 0);
  if (voiced.length === 0) return take.reading;
  const usual = median(voiced);
  // A pitch track's frame is centred one frame later than a reshaping's.
  const semitones = pitch.map((_, t) => {
    const log = pitch[t - 1] || pitch[t] || usual;
    return (12 * (1 - kept) * (usual - log)) / Math.LN2;
  });
  return reshaped(take, { ...unchanged(pitch.length), semitones }, studio);
}

/** Puts `seconds` of silence before word `at`. */
export function withPause(reading: ReadWord[], at: number, seconds: number): ReadWord[] {
  const later = <T extends { start: number; end: number }>(part: T): T => ({
    ...part,
    start: part.start + seconds,
    end: part.end + seconds,
  });
  return reading.map((word, w) => (w < at ? word : { ...later(word), sounds: word.sounds.map(later) }));
}
