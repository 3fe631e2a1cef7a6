import type { Span } from "./endpoints.ts";
import { type Levels, trailingMinimum } from "./levels.ts";

/** Frames. No sound of speech holds its level this long. */
const STEADY_FRAMES = 120;
/** dB between the least and the most that steady noise reads in that time. */
const STEADY_RANGE = 9;

function trailingRange(level: Float32Array): Float32Array {
  const least = trailingMinimum(level, STEADY_FRAMES);
  const negated = level.map((value) => -value);
  return trailingMinimum(negated, STEADY_FRAMES).map((most, i) => -most - least[i]);
}

/** The frames of hiss, hum or silence, however loud: long stretches in which neither band's level moves. */
export function findSteady({ low, high }: Levels): Span[] {
  const [lows, highs] = [trailingRange(low.level), trailingRange(high.level)];
  const spans: Span[] = [];
  for (let end = STEADY_FRAMES; end <= lows.length; end++) {
    if (Math.max(lows[end - 1], highs[end - 1]) > STEADY_RANGE) continue;
    const last = spans.at(-1);
    if (last && last.end >= end - STEADY_FRAMES) last.end = end;
    else spans.push({ start: end - STEADY_FRAMES, end });
  }
  return spans;
}
