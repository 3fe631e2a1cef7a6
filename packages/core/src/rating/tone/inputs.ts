import type { Contour } from "../../features/contour.ts";
import { average, clamp, median } from "../../math/numeric.ts";
import type { ToneSpan } from "./spans.ts";

/* What the classifier of tones sees. A change here outdates every stored one. */

/** Points along a rhyme, and along its initial. */
export const POINTS = 10;
const ONSET_POINTS = 3;
/** A voice's register is that of this many syllables on each side, which follows its drift down a sentence. */
export const REGISTER_REACH = 6;
const SEMITONES = 12 / Math.LN2;
/** How far a voice's pitch strays from its register, in semitones, is drawn toward this as by so many syllables. */
const USUAL_SPREAD = { semitones: 2.2, syllables: 3 };
/** Semitones from one point to the next that no voice covers. */
const LEAP = 4;
const NEIGHBOUR_SIZE = POINTS + 8;

export const toneInputSize = (tones: number): number =>
  3 * POINTS + 2 * ONSET_POINTS + 16 + 2 * (NEIGHBOUR_SIZE + tones);

/** A stretch of the contour at even points. */
interface Trace {
  /** In semitones. NaN where unvoiced. */
  pitch: number[];
  voicing: number[];
  energy: number[];
}

export interface ToneInput {
  values: Float32Array;
  /** Along the rhyme, in semitones above the register. NaN where unvoiced. */
  pitch: number[];
  /** Whether any syllable near it has a pitch. A whisper has none. */
  voiced: boolean;
}

function traceOf({ pitch, energy }: Contour, start: number, end: number, points: number): Trace {
  const trace: Trace = { pitch: [], voicing: [], energy: [] };
  for (let i = 0; i < points; i++) {
    const from = Math.min(pitch.length - 1, Math.floor(start + (i * (end - start)) / points));
    const to = clamp(Math.round(start + ((i + 1) * (end - start)) / points), from + 1, pitch.length);
    const voiced = pitch.subarray(from, to).filter((value) => value > 0);
    trace.pitch.push(voiced.length > 0 ? SEMITONES * average(voiced) : Number.NaN);
    trace.voicing.push(voiced.length / (to - from));
    trace.energy.push(average(energy.subarray(from, to)));
  }
  return trace;
}

const known = (values: number[]): number[] => values.filter((value) => !Number.isNaN(value));
const middle = (values: number[]): number => (known(values).length > 0 ? median(known(values)) : Number.NaN);

/** Unvoiced points take the nearest voiced one's pitch. */
function filled(pitch: number[]): number[] {
  return pitch.map((_, i) => {
    for (let step = 0; step < pitch.length; step++) {
      const [near] = known([pitch[i - step] ?? Number.NaN, pitch[i + step] ?? Number.NaN]);
      if (near !== undefined) return near;
    }
    return Number.NaN;
  });
}

/** 1 if the tracker slipped within the syllable. */
function leaps({ pitch }: Trace): number {
  const steps = filled(pitch);
  return Number(steps.some((p, i) => Math.abs(p - steps[i - 1]) > LEAP));
}

/** An interval as an input. Large ones are mostly creak or the tracker's octave errors, and unknown ones are 0. */
const squashed = (units: number): number => (Number.isNaN(units) ? 0 : 3 * Math.tanh(units / 3));
const length = (frames: number): number => clamp(Math.log((frames + 2) / 16), -2, 2);

/**
 * For each span: its pitch, voicing and loudness, and those of its neighbours with the tones that they should have.
 * It is never told its own tone or sounds, so it cannot guess from the text.
 */
export function toneInputs(contour: Contour, spans: readonly ToneSpan[], toneCount: number): ToneInput[] {
  const traces = spans.map(({ rhyme, end }) => traceOf(contour, rhyme, end, POINTS));
  const heights = traces.map(({ pitch }) => middle(pitch));
  const peaks = traces.map(({ energy }) => Math.max(...energy));
  const slips = traces.map(leaps);
  const voicings = traces.map(({ voicing }) => average(voicing));
  return spans.map((span, s) => {
    const around = <T>(values: readonly T[], reach = REGISTER_REACH): T[] =>
      values.slice(Math.max(0, s - reach), s + reach + 1);
    const near = known(around(heights));
    const register = middle(near);
    const own = Number.isNaN(heights[s]) ? register : heights[s];
    const spread = average(
      known(around(traces).flatMap(({ pitch }) => pitch)).map((p) => Math.min(8, Math.abs(p - register))),
    );
    const { semitones, syllables } = USUAL_SPREAD;
    const unit = (spread * near.length + semitones * syllables) / (near.length + syllables);
    const interval = (size: number): number => squashed(size / unit);
    const onset = traceOf(contour, span.start, span.rhyme, ONSET_POINTS);
    const hasOnset = span.rhyme > span.start;
    const neighbour = (side: number): number[] => {
      const [other, values] = [spans[s + side], new Array(NEIGHBOUR_SIZE + toneCount).fill(0)];
      if (!other) return values;
      const { pitch } = traces[s + side];
      const gap = side < 0 ? span.start - other.end : other.start - span.end;
      const seen = [
        ...filled(pitch).map((p) => interval(p - own)),
        1,
        voicings[s + side],
        slips[s + side],
        Math.log1p(Math.min(60, gap) / 10),
        length(other.end - other.rhyme),
        length(other.rhyme - other.start),
        clamp((peaks[s + side] - peaks[s]) / 2, -2, 2),
        interval((heights[s + 2 * side] ?? Number.NaN) - own),
      ];
      return values.map((_, i) => seen[i] ?? Number(i - NEIGHBOUR_SIZE + 1 === other.tones[0]));
    };
    const values = Float32Array.from([
      ...filled(traces[s].pitch).map((p) => 2 * interval(p - own)),
      ...traces[s].voicing.map((share) => 1 - share),
      ...traces[s].energy.map((level) => Math.max(-3, (level - peaks[s]) / 2) + 0.5),
      ...onset.pitch.map((p) => (hasOnset ? interval(p - own) : 0)),
      ...onset.voicing.map((share) => (hasOnset ? share : 0)),
      Number(!hasOnset),
      length(span.end - span.rhyme),
      length(span.rhyme - span.start),
      length(average(around(spans).map(({ rhyme, end }) => end - rhyme))),
      clamp((peaks[s] - average(around(peaks))) / 2, -2, 2),
      2 * interval(own - register),
      interval(own - middle(around(heights, 2))),
      interval(own - Math.max(own, ...near)),
      interval(own - Math.min(own, ...near)),
      squashed(spread - semitones),
      // How far this voice's pitch can be trusted.
      2 * slips[s],
      6 * average(around(slips)),
      4 * (1 - average(around(voicings))),
      4 * average(around(heights).map((height) => Number(Math.abs(height - register) > 1.5 * LEAP))),
      Math.min(s, REGISTER_REACH) / REGISTER_REACH,
      Math.min(spans.length - 1 - s, REGISTER_REACH) / REGISTER_REACH,
      ...neighbour(-1),
      ...neighbour(1),
    ]);
    return { values, pitch: traces[s].pitch.map((p) => p - register), voiced: near.length > 0 };
  });
}
