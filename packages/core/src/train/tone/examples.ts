import type { Contour } from "../../features/contour.ts";
import { clamp } from "../../math/numeric.ts";
import type { Random } from "../../math/random.ts";
import { toneInputs } from "../../rating/tone/inputs.ts";
import type { ToneSpan } from "../../rating/tone/spans.ts";
import { levelAt, type Tone } from "../../text/tones.ts";

/** Correct speech, aligned. */
export interface TonalSpeech {
  speaker: string;
  contour: Contour;
  spans: ToneSpan[];
}

export interface ToneExample {
  values: Float32Array;
  /** From 0. */
  target: number;
}

/** A learner's neighbouring syllable may have any tone, whatever the text says. */
const MISLEADING_SHARE = 0.1;
const LONGEST_EXCERPT = 5;
/** Of excerpts, those that get a textbook's contours. */
const TEXTBOOK_SHARE = 0.4;

/** Some syllables as if they were all that was said, and as slowly as a learner might say them. */
function excerptOf({ speaker, contour, spans }: TonalSpeech, slowest: number, random: Random): TonalSpeech {
  const count = Math.min(spans.length, 1 + random.integer(1 + random.integer(LONGEST_EXCERPT)));
  const first = random.integer(spans.length - count + 1);
  const some = spans.slice(first, first + count);
  const [origin, stretch] = [some[0].start, random.uniform(1, slowest)];
  const place = (frame: number): number => Math.round((frame - origin) * stretch);
  const resampled = (values: Float32Array): Float32Array =>
    new Float32Array(place(some[count - 1].end)).map(
      (_, t) => values[Math.min(values.length - 1, origin + Math.floor(t / stretch))],
    );
  return {
    speaker,
    contour: { pitch: resampled(contour.pitch), energy: resampled(contour.energy) },
    spans: some.map((span) => ({ ...span, start: place(span.start), rhyme: place(span.rhyme), end: place(span.end) })),
  };
}

/**
 * Read sentences have hardly a tone in its full form, which is the one that learners are taught. This draws such forms,
 * of tones chosen anew, on real syllables' voicing and loudness.
 */
function inTextbookForm(speech: TonalSpeech, tones: Tone[], random: Random): TonalSpeech {
  const pitch = speech.contour.pitch.slice();
  const step = (random.uniform(1.2, 3.5) * Math.LN2) / 12;
  const full = [...tones.keys()].filter((t) => !tones[t].neutral);
  const pause = random.chance(0.5) ? 0 : random.integer(40);
  const spans = speech.spans.map((span, s) => {
    const tone = random.choose(full);
    const { shape, shapeWithin = shape } = tones[tone];
    const isWhole = s === speech.spans.length - 1 || random.chance(pause > 0 ? 0.8 : 0.3);
    const shift = 0.3 * random.normal();
    const levels = (isWhole ? shape : shapeWithin).map((level) => level + shift + 0.2 * random.normal());
    const [from, to] = [random.uniform(-0.1, 0.15), random.uniform(0.8, 1.05)];
    for (let t = span.start; t < span.end; t++) {
      const along = clamp(((t - span.rhyme) / (span.end - span.rhyme) - from) / (to - from), 0, 1);
      if (pitch[t] > 0) pitch[t] = 5 + step * (levelAt(levels, along) + 0.05 * random.normal());
    }
    return { ...span, tones: [tone + 1] };
  });
  return withPauses({ ...speech, contour: { ...speech.contour, pitch }, spans }, pause);
}

/** Parts the syllables by silences of this many frames. */
function withPauses({ speaker, contour, spans }: TonalSpeech, pause: number): TonalSpeech {
  const size = contour.pitch.length + pause * spans.length;
  const parted = { pitch: new Float32Array(size), energy: new Float32Array(size) };
  const moved = spans.map(({ start, rhyme, end, ...rest }, s) => {
    for (const part of ["pitch", "energy"] as const)
      parted[part].set(contour[part].subarray(start, end), start + s * pause);
    return { ...rest, start: start + s * pause, rhyme: rhyme + s * pause, end: end + s * pause };
  });
  return { speaker, contour: parted, spans: moved };
}

/** Syllables that may have several tones, as by sandhi, teach nothing. */
function examplesIn({ contour, spans }: TonalSpeech, toneCount: number, random: Random): ToneExample[] {
  const told = spans.map((span) =>
    random.chance(MISLEADING_SHARE) ? { ...span, tones: [random.integer(toneCount + 1)] } : span,
  );
  return toneInputs(contour, told, toneCount).flatMap(({ values, voiced }, s) =>
    voiced && spans[s].tones.length === 1 ? { values, target: spans[s].tones[0] - 1 } : [],
  );
}

/** Each recording whole, with its range of pitch changed, and two excerpts of it. */
export function toneExamples(corpus: readonly TonalSpeech[], tones: Tone[], random: Random): ToneExample[] {
  return corpus.flatMap((speech) => {
    const excerpts = [0, 1].map(() =>
      random.chance(TEXTBOOK_SHARE)
        ? inTextbookForm(excerptOf(speech, 3.5, random), tones, random)
        : excerptOf(speech, 2, random),
    );
    const range = Math.exp(0.15 * random.normal());
    const whole = { ...speech, contour: { ...speech.contour, pitch: speech.contour.pitch.map((p) => p * range) } };
    return [whole, ...excerpts].flatMap((each) => examplesIn(each, tones.length, random));
  });
}
