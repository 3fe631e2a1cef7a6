import type { Insertion, Observation } from "../../gop/observe.ts";

// The scorer sees pauses, extra speech and pitch, and may weigh them either way. These hide them from it.

interface Span {
  start: number;
  end: number;
}

/** The piece as if the frames of `cuts` had never been recorded. */
function without(observation: Observation, cuts: Span[], insertions: Insertion[], stride: number): Observation {
  const { piece, phones, segments } = observation;
  const earlier = (frame: number): number =>
    cuts.reduce((moved, { start, end }) => moved - Math.max(0, Math.min(frame, end) - start), frame);
  const moved = <T extends Span>(part: T): T => ({ ...part, start: earlier(part.start), end: earlier(part.end) });
  const cut = (values: Float32Array): Float32Array => {
    const kept = values.slice();
    for (const { start, end } of cuts.toReversed()) kept.copyWithin(start * stride, end * stride);
    return kept.subarray(0, Math.round(earlier(values.length / stride) * stride));
  };
  const contour = piece.contour && { energy: cut(piece.contour.energy), pitch: cut(piece.contour.pitch) };
  return {
    ...observation,
    piece: { ...piece, contour },
    segments: segments.map(moved),
    phones: phones.map(moved),
    insertions: insertions.map((each) => ({ ...each, phones: each.phones.map(moved) })),
  };
}

/** With each first attempt cut out, so that a repair costs no accuracy. */
export function withoutRepairs(observation: Observation, stride: number): Observation {
  const isRepair = ({ kind }: Insertion): boolean => kind === "repetition" || kind === "self-correction";
  const { phones, insertions } = observation;
  const cuts = insertions.filter(isRepair).map(({ word, phones: [{ start }] }) => {
    const end = phones.find(({ node }) => node.word === word)?.start ?? start;
    return { start, end };
  });
  const others = insertions.filter((each) => !isRepair(each));
  return cuts.length > 0 ? without(observation, cuts, others, stride) : observation;
}

/** The words alone, end to end and on one note. */
export function soundsAlone(observation: Observation, stride: number): Observation {
  const { phones } = observation;
  const gaps = phones
    .slice(1)
    .flatMap(({ start }, i) => (start > phones[i].end ? { start: phones[i].end, end: start } : []));
  const closed = without(observation, gaps, [], stride);
  const pitch = closed.piece.contour?.pitch ?? new Float32Array();
  const note = pitch.find((log) => log > 0) ?? 0;
  for (let t = 0; t < pitch.length; t++) if (pitch[t] > 0) pitch[t] = note;
  return closed;
}
