/** What is said of pauses, repairs and intonation, in the terminal, the page and reports alike. */
import { counted } from "../text/counted.ts";
import { isRepair, wasRead } from "./display.ts";
import type { Intonation, Result, WordResult } from "./result.ts";

/** A passage can have a pause before every other word. */
const MOST_NOTES = 5;
const ENDINGS = { rise: "rose", fall: "fell", level: "stayed level" };

export const hasWrongBreak = ({ breakBefore }: WordResult): boolean =>
  breakBefore !== undefined && breakBefore.kind !== "expected";

function noteOn(words: WordResult[], w: number): string | undefined {
  const { breakBefore, insertion, text } = words[w];
  if (breakBefore?.kind === "missing") return `There was no pause before "${text}", where a new sentence starts.`;
  if (breakBefore?.kind === "unexpected") {
    return `There was a pause of ${breakBefore.seconds.toFixed(1)} s before "${text}", inside a phrase.`;
  }
  const next = insertion && words.slice(w).find(wasRead);
  if (!next) return undefined;
  if (!isRepair(words[w])) return `There was a hesitation before "${next.text}".`;
  return `There was a ${insertion} from "${next.text}", which is no error.`;
}

function noteOnPitch({ range, sentences }: Intonation): string {
  const covered = `The pitch covered ${range.toFixed(1)} semitones`;
  if (sentences.length === 0) return `${covered}.`;
  if (sentences.length === 1) return `${covered}, and ${ENDINGS[sentences[0].ending]} at the end.`;
  const counts = Object.entries(ENDINGS).flatMap(([ending, verb]) => {
    const count = sentences.filter((sentence) => sentence.ending === ending).length;
    return count > 0 ? `${verb} in ${count}` : [];
  });
  return `${covered}. At the ends of ${counted(sentences.length, "sentence")}, it ${counts.join(", ")}.`;
}

/** Sentences for people, in the text's order, and one on the pitch. None from a model that does not judge delivery. */
export function deliveryNotes({ words, intonation }: Result): string[] {
  const notes = words.flatMap((_, w) => noteOn(words, w) ?? []);
  const more = notes.length > MOST_NOTES ? [`And ${notes.length - MOST_NOTES} more.`] : [];
  return [...notes.slice(0, MOST_NOTES), ...more, ...(intonation ? [noteOnPitch(intonation)] : [])];
}
