import type { Boundary } from "../../text/prompt.ts";
import { gapBefore, type ReadWord } from "./reading.ts";

/** The seconds of silence that each mark earns at no cost. */
const ALLOWED: Record<Boundary, number> = { comma: 0.7, stop: 1.2, question: 1.2 };
/** A shorter silence is a stop's closure or a word's edge. */
export const SHORTEST_PAUSE = 0.15;
/** Good readers draw breath between phrases that no comma parts. */
const UNEXPECTED_FROM = 0.5;
/** A text with no punctuation at all hides its sentences' ends too. */
const UNPUNCTUATED_FROM = 1;

export type BreakKind = "expected" | "unexpected" | "missing";

export interface Break {
  kind: BreakKind;
  seconds: number;
}

/** The time before each word but the first that its punctuation does not account for. Extra speech is never excused. */
export function hesitations(reading: ReadWord[]): number[] {
  return reading.slice(1).map(({ inserted }, w) => {
    const { boundary } = reading[w].prompt;
    const silence = gapBefore(reading, w + 1) - inserted;
    return inserted + Math.max(0, silence - (boundary ? ALLOWED[boundary] : 0));
  });
}

/** For each word, the break before it, if there is one to report. */
export function breaksOf(reading: ReadWord[], punctuated: boolean): (Break | undefined)[] {
  return reading.map(({ inserted }, w) => {
    if (w === 0) return undefined;
    const { boundary } = reading[w - 1].prompt;
    const gap = gapBefore(reading, w);
    const seconds = Math.max(0, gap - inserted);
    if (!boundary) {
      // Around extra speech, that speech is the thing to report.
      const unexpected = inserted < SHORTEST_PAUSE && seconds >= (punctuated ? UNEXPECTED_FROM : UNPUNCTUATED_FROM);
      return unexpected ? { kind: "unexpected", seconds } : undefined;
    }
    if (gap >= SHORTEST_PAUSE) return { kind: "expected", seconds };
    return boundary === "comma" ? undefined : { kind: "missing", seconds };
  });
}
