import type { Span } from "../audio/endpoints.ts";
import type { Observation } from "../gop/observe.ts";
import type { Segment } from "../hmm/align.ts";
import { maximum, sum } from "../math/numeric.ts";
import type { Aside } from "../result/set-aside.ts";
import { mismatchOf } from "../result/utterance.ts";
import type { Reading } from "./judge.ts";
import type { Survey } from "./survey.ts";

// Lengths are in seconds.

/** A phone that lasts longer has swallowed something else. It keeps `KEPT_PHONE`. */
const LONGEST_PHONE = 1;
const KEPT_PHONE = 0.3;
/** Less is a breath, a click or an "um". */
const SHORTEST_ASIDE = 1;
/** Shorter silence between words is a hesitation, and shorter speech a repetition or a correction: both are rated. */
const LONGEST_PAUSE = 4;
const LONGEST_INSERTION = 6;
/** Learners repeat themselves and say "um", so a longer piece may hold more that does not fit. */
const STRAINED_SHARE = 0.05;
/** The quiet that stays beside a word, and how far under the reading's loudest frame it must be. */
const MARGIN = 0.25;
const QUIET = 0.01;
/** Less than this between two asides holds nothing. */
const TOUCHING = 0.05;
/** Different phones in a second of speech; their number grows as the root of the time. Music and machines have few. */
const VARIETY = 5;
const MOST_VARIETY = 20;

const isPhone = ({ node }: Segment): boolean => node.kind === "phone";
const isFiller = ({ node }: Segment): boolean => node.kind === "filler";
const lengthOf = ({ start, end }: Span): number => end - start;
const overlap = (a: Span, b: Span): number => Math.max(0, Math.min(a.end, b.end) - Math.max(a.start, b.start));

/** The segments of all the pieces, in seconds from `offset`. */
export function timedSegments({ pieces }: Reading, offset: number, frameSeconds: number): Segment[] {
  return pieces.flatMap(({ observation, start: first }) =>
    observation.segments.map(({ node, start, end }) => ({
      node,
      start: offset + (first + start) * frameSeconds,
      end: offset + (first + end) * frameSeconds,
    })),
  );
}

/** What lies before, between and after the spans. */
function gapsBetween(spans: Span[], start: number, end: number): Span[] {
  return [...spans, { start: end, end }].map((span, i) => ({ start: spans[i - 1]?.end ?? start, end: span.start }));
}

/** Whether much of a piece is inserted, or in long phones that sound like something else, as when words lie over music. */
function isStrained({ phones, segments }: Observation, frameSeconds: number): boolean {
  const unlike = phones.filter(
    (phone) => phone.posteriors[phone.node.phone] < 0.4 && lengthOf(phone) * frameSeconds > KEPT_PHONE,
  );
  const strained = sum([...unlike, ...segments.filter(isFiller)].map(lengthOf));
  return strained > SHORTEST_ASIDE / frameSeconds + STRAINED_SHARE * sum(segments.map(lengthOf));
}

/** Whether an alignment shows signs of sound that is not the reading. That of an ordinary recording shows none. */
export function isDoubtful(reading: Reading, segments: Segment[], frameSeconds: number): boolean {
  if (segments.length === 0) return false;
  const phones = segments.filter(isPhone);
  if (mismatchOf(reading.pieces.map(({ ratings }) => ratings)) > 0.5) return true;
  if (reading.pieces.some(({ observation }) => isStrained(observation, frameSeconds))) return true;
  if (phones.some((phone) => lengthOf(phone) > LONGEST_PHONE)) return true;
  const fillers = segments.filter(isFiller);
  return gapsBetween(phones, segments[0].start, segments[segments.length - 1].end).some((gap, i) => {
    if (lengthOf(gap) <= SHORTEST_ASIDE + 2 * MARGIN) return false;
    if (i === 0 || i === phones.length || lengthOf(gap) > LONGEST_PAUSE) return true;
    return sum(fillers.map((filler) => overlap(filler, gap))) > SHORTEST_ASIDE;
  });
}

/** A phone that is too long keeps the end that is nearer its word, or a little of both. */
function bounded(phone: Segment, frameSeconds: number): Span[] {
  if (lengthOf(phone) * frameSeconds <= LONGEST_PHONE) return [phone];
  const { position } = phone.node;
  const kept = Math.round(KEPT_PHONE / frameSeconds / (position === "B" || position === "E" ? 1 : 2));
  const [head, tail] = [
    { start: phone.start, end: phone.start + kept },
    { start: phone.end - kept, end: phone.end },
  ];
  return position === "B" ? [tail] : position === "E" ? [head] : [head, tail];
}

function isSpeech(heard: Survey["heard"], seconds: number): boolean {
  return new Set(heard.map(({ phone }) => phone)).size >= Math.min(MOST_VARIETY, VARIETY * Math.sqrt(seconds));
}

/** Joins those that touch. */
function merged(asides: Aside[]): Aside[] {
  const joined: Aside[] = [];
  for (const aside of asides.toSorted((a, b) => a.start - b.start)) {
    const last = joined.at(-1);
    if (!last || aside.start > last.end + TOUCHING) joined.push({ ...aside });
    else
      Object.assign(last, aside.heard && { kind: aside.kind, heard: aside.heard }, {
        end: Math.max(last.end, aside.end),
      });
  }
  return joined;
}

/** What a survey found that is not the reading. `first` is the alignment of the whole recording, in seconds. */
export function asidesOf(found: Survey, first: Segment[], duration: number, frameSeconds: number): Aside[] {
  const { segments, energy, seconds } = found;
  const read = segments.filter(isPhone).flatMap((phone) => bounded(phone, frameSeconds));
  if (read.length === 0) return [];
  const loudest = maximum(read.map(({ start, end }) => maximum(energy.subarray(start, end))));
  const margin = (from: number, step: number): number => {
    let frames = 0;
    while (frames * frameSeconds < MARGIN && energy[from + step * frames] < QUIET * loudest) frames++;
    return frames;
  };
  const pauses = first.filter(({ node }) => node.kind === "silence");
  const isHesitation = (span: Span): boolean =>
    lengthOf(span) < LONGEST_PAUSE && sum(pauses.map((pause) => overlap(pause, span))) > 0.9 * lengthOf(span);

  const asides = found.steady.filter((span) => !isHesitation(span)).map((span): Aside => ({ ...span, kind: "sound" }));
  for (const [i, gap] of gapsBetween(read, 0, energy.length).entries()) {
    const [before, after] = [i === 0, i === read.length];
    const start = before ? gap.start : gap.start + margin(gap.start, 1);
    const end = after ? gap.end : gap.end - margin(gap.end - 1, -1);
    const length = (end - start) * frameSeconds;
    const swallowed = segments.some((segment) => isPhone(segment) && overlap(segment, gap) > 0);
    if (length < (swallowed ? frameSeconds : SHORTEST_ASIDE)) continue;
    const span = { start: before ? 0 : seconds(start, "start"), end: after ? duration : seconds(end, "end") };
    const heard = found.heard.filter((phone) => phone.start >= start && phone.end <= end);
    const speech = !swallowed && isSpeech(heard, length);
    if (!before && !after && (speech ? length < LONGEST_INSERTION : isHesitation(span))) continue;
    if (!speech) asides.push({ ...span, kind: "sound" });
    else {
      const timed = heard.map(({ phone, start, end }) => ({
        phone,
        start: seconds(start, "start"),
        end: seconds(end, "end"),
      }));
      asides.push({ ...span, kind: "speech", heard: timed });
    }
  }
  return merged(asides);
}
