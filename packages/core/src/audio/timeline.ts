// From decoded samples to what a player would play: the gaps that timestamps show, and the cuts of an edit list.

/** `length` decoded samples from `from`, or as much silence. */
export interface Stretch {
  from?: number;
  length: number;
}

/** A packet's stated time, and how many samples were decoded before it. */
export interface Mark {
  sample: number;
  time: number;
}

/** Seconds from the end of the encoder's delay. With no start, it is silence. */
export interface Edit {
  start?: number;
  duration: number;
}

/** Seconds. Recorders' clocks jitter by less. */
const SHORTEST_GAP = 0.08;
/** Seconds. More is a damaged timestamp, or a recorder that was paused. */
const LONGEST_GAP = 30;
/** A late packet is no gap if one of this many that follow is on time again. */
const LOOKAHEAD = 25;

/** Puts silence where the stated times jump ahead of the sound. `missing` is in seconds, filled or not. */
export function withGaps(marks: Mark[], length: number, rate: number): { stretches: Stretch[]; missing: number } {
  const lags = marks.map(({ sample, time }) => time - sample / rate);
  const stretches: Stretch[] = [];
  let [from, missing] = [0, 0];
  for (let i = 1; i < marks.length; i++) {
    if (!(lags[i] - lags[i - 1] > SHORTEST_GAP)) continue;
    const gap = Math.min(...lags.slice(i, i + LOOKAHEAD)) - Math.max(...lags.slice(Math.max(0, i - LOOKAHEAD), i));
    if (!(gap > SHORTEST_GAP)) continue;
    missing += gap;
    if (gap > LONGEST_GAP) continue;
    stretches.push({ from, length: marks[i].sample - from }, { length: Math.round(gap * rate) });
    from = marks[i].sample;
  }
  // Many short gaps add up to more than any clock drifts.
  const drift = (lags.at(-1) ?? 0) - (lags[0] ?? 0);
  if (drift > 0.25 + (0.01 * length) / rate) missing = Math.max(missing, drift);
  return { stretches: [...stretches, { from, length: length - from }], missing };
}

export function editedStretches(edits: Edit[], delay: number, length: number, rate: number): Stretch[] {
  return edits.map(({ start, duration }) => {
    if (start === undefined) return { length: Math.round(duration * rate) };
    const from = Math.min(length, delay + Math.round(start * rate));
    return { from, length: Math.min(length - from, Math.round(duration * rate)) };
  });
}
