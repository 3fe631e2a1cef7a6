import { average, maximum, ramp, sum } from "../../math/numeric.ts";
import type { Phone } from "../../text/prompt.ts";
import { hesitations } from "./breaks.ts";
import { melodyOf } from "./intonation.ts";
import type { ReadWord } from "./reading.ts";

// The inputs of fluency and prosody. After the first few, each is a fault, whose weight cannot be positive. So no
// pause, extra speech or loss of melody can raise a score. A change here outdates every stored model of delivery.

/** A bias, and the text's length, which no way of reading changes. */
export const FREE_INPUTS = 2;

/** Where a fault's cost may change its slope. */
const GAP_KNOTS = [0.02, 0.1, 0.25, 0.5, 1, 2];
const LONGEST_KNOTS = [0.1, 0.3, 0.7, 1.5, 3];
/** A phone that lasts longer than this holds a hesitation, or a pause that the aligner took for it. */
const HELD = 0.7;
const STALL = 1.5;
const SENTENCE_WORDS = 8;
const PACE_KNOTS = [-0.6, -0.25, 0, 0.2, 0.45, 0.9];
const DRAWL_KNOTS = [0.1, 0.2, 0.35, 0.7];
const DOUBT_KNOTS = [0.2, 0.7, 1.5, 3, 6];
const RANGE_KNOTS = [0.3, 1, 2.5, 4, 7];

export const FLUENCY_INPUTS =
  FREE_INPUTS +
  3 +
  sum([GAP_KNOTS, LONGEST_KNOTS, PACE_KNOTS, DRAWL_KNOTS, DOUBT_KNOTS].map(({ length }) => length - 1));
export const PROSODY_INPUTS = FLUENCY_INPUTS + RANGE_KNOTS.length - 1;

/** The inputs for what the raters seldom met: the two of a stall, and that of a voice on one note. */
const FIRST_STALL = FREE_INPUTS + GAP_KNOTS.length - 1 + LONGEST_KNOTS.indexOf(STALL);
export const GRAVE_INPUTS = [FIRST_STALL, FIRST_STALL + 1, FLUENCY_INPUTS];

function ramps(value: number, knots: number[]): number[] {
  return knots.slice(1).map((to, i) => ramp(value, knots[i], to));
}

function summedRamps(values: number[], knots: number[], count: number): number[] {
  return knots.slice(1).map((to, i) => sum(values.map((value) => ramp(value, knots[i], to))) / count);
}

/** The log of how many times longer than usual the words took. */
function slowness(reading: ReadWord[], usual: number[]): number {
  return average(
    reading.map(({ start, end, sounds }) => Math.log((end - start) / sum(sounds.map(({ phone }) => usual[phone])))),
  );
}

/** `usual` is each phone's length in fluent speech. */
export function fluencyInput(reading: ReadWord[], usual: number[]): number[] {
  const sounds = reading.flatMap((word) => word.sounds);
  const lengths = sounds.map(({ start, end }) => end - start);
  const gaps = [...hesitations(reading), ...lengths.flatMap((length) => (length > HELD ? length - HELD : []))];
  const longest = Math.max(0, maximum(gaps));
  const brevity = Math.min(1, SENTENCE_WORDS / reading.length);
  const extras = reading.slice(1).map(({ inserted }) => Math.log1p(4 * inserted));
  const doubts = sounds.map(({ lpp }) => -lpp);
  return [
    1,
    Math.log(Math.min(Math.max(sounds.length, 8), 40) / 20),
    ...summedRamps(gaps, GAP_KNOTS, reading.length),
    // A long text is likely to hold one short hesitation, but a stall is a stall.
    ...ramps(longest, LONGEST_KNOTS).map((reached, i) => (LONGEST_KNOTS[i] < STALL ? brevity : 1) * reached),
    Math.log1p(Math.max(0, longest - 3) / 3),
    sum(gaps.map(Math.log1p)) / reading.length,
    sum(extras) / Math.sqrt(reading.length),
    ...ramps(slowness(reading, usual), PACE_KNOTS),
    ...summedRamps(lengths, DRAWL_KNOTS, sounds.length),
    ...summedRamps(doubts, DOUBT_KNOTS, sounds.length),
  ];
}

export function prosodyInput(reading: ReadWord[], usual: number[], phones: Phone[]): number[] {
  const { range, evidence } = melodyOf(reading, phones) ?? { range: 0, evidence: 0 };
  return [...fluencyInput(reading, usual), ...ramps(range, RANGE_KNOTS).map((reached) => evidence * (1 - reached))];
}
