import type { Span } from "../audio/endpoints.ts";
import { clamp, round, sum } from "../math/numeric.ts";
import type { Assessed, WordResult } from "../result/result.ts";
import type { Aside } from "../result/set-aside.ts";

type Timed = Pick<Assessed, "start" | "end">;

/** Seconds. A seam this near a word's edge lies between words. */
const NEAR = 0.15;

/** The samples that lie in none of the spans, which are in seconds, in order and apart. */
export function samplesWithout(samples: Float32Array, sampleRate: number, spans: Span[]): Float32Array {
  const edges = [0, ...spans.flatMap(({ start, end }) => [start, end]), Infinity].map((t) =>
    Math.round(t * sampleRate),
  );
  const parts = Array.from({ length: spans.length + 1 }, (_, i) => samples.subarray(edges[2 * i], edges[2 * i + 1]));
  const joined = new Float32Array(sum(parts.map(({ length }) => length)));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** When each span was taken out, by the excerpt's clock. */
export function seamsOf(spans: Span[]): number[] {
  let removed = 0;
  return spans.map(({ start, end }) => {
    removed += end - start;
    return end - removed;
  });
}

/** From the excerpt's clock to the recording's. What ends on a seam lies before it, and what starts there after. */
export function restoreTime(time: number, side: "start" | "end", spans: Span[], seams = seamsOf(spans)): number {
  const passed = spans.filter((_, i) => (side === "start" ? seams[i] <= time + 1e-6 : seams[i] < time - 1e-6));
  return time + sum(passed.map(({ start, end }) => end - start));
}

function timesOf(parts: Timed[]): Span[] {
  return parts.flatMap(({ start, end }) => (start === null || end === null ? [] : [{ start, end }]));
}

/** The search does not know of a seam, and may lay a phone across it. It moves to the edge of that word, or phone. */
function settleSeam(seam: number, words: WordResult[]): number {
  const edgeOf = (spans: Span[]): number => {
    const across = spans.find(({ start, end }) => start < seam && seam < end) ?? { start: seam, end: seam };
    return seam - across.start < across.end - seam ? across.start : across.end;
  };
  const edge = edgeOf(timesOf(words));
  return Math.abs(edge - seam) <= NEAR ? edge : edgeOf(timesOf(words.flatMap(({ phones }) => phones)));
}

export interface Restored {
  words: WordResult[];
  /** Each moved as far as its seam was. */
  asides: Aside[];
  /** Does the same for anything else that starts and ends with a phone. */
  restore<T extends Timed>(part: T): T;
}

/** An excerpt's words at their times in the recording. */
export function restoreWords(words: WordResult[], asides: Aside[], duration: number): Restored {
  if (asides.length === 0) return { words, asides, restore: (part) => part };
  const exact = seamsOf(asides);
  const seams = exact.map((seam) => settleSeam(seam, words));
  const within = (time: number): number => round(clamp(time, 0, duration), 3);
  const restore = <T extends Timed>(part: T): T => {
    const [start, end] = (["start", "end"] as const).map((side) => {
      const time = part[side];
      return time === null ? null : within(restoreTime(round(time, 3), side, asides, seams));
    });
    return { ...part, start, end };
  };
  return {
    words: words.map((word) => ({
      ...restore(word),
      syllables: word.syllables.map(restore),
      phones: word.phones.map(restore),
    })),
    asides: asides.map((aside, i) => {
      const shift = seams[i] - exact[i];
      return { ...aside, start: within(aside.start + shift), end: within(aside.end + shift) };
    }),
    restore,
  };
}
