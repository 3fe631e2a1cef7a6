import { faultsOf, rivalOf, wasRead } from "./display.ts";
import type { Result } from "./result.ts";
import { isMismatch } from "./summary.ts";

export interface Confusion {
  expected: string;
  heard: string;
  count: number;
  /** How often the expected phone was spoken. */
  total: number;
}

interface Tally {
  total: number;
  heard: Map<string, number>;
}

/** Once may be chance. */
const RECURRING = 2;

/** Counts what each speaker's wrong sounds sounded like. Results with no speaker count together, under "". */
export class Confusions {
  private readonly speakers = new Map<string, Map<string, Tally>>();

  add({ speaker = "", words, warnings }: Result): void {
    // A reading of another text says nothing of a speaker's habits.
    if (isMismatch({ warnings })) return;
    const tallies = this.speakers.get(speaker) ?? new Map<string, Tally>();
    this.speakers.set(speaker, tallies);
    const faults = new Set(words.flatMap(faultsOf));
    for (const sound of words.flatMap((word) => word.phones).filter(wasRead)) {
      const tally = tallies.get(sound.phone) ?? { total: 0, heard: new Map<string, number>() };
      tallies.set(sound.phone, tally);
      tally.total++;
      const rival = faults.has(sound) && rivalOf(sound);
      if (rival) tally.heard.set(rival.phone, (tally.heard.get(rival.phone) ?? 0) + 1);
    }
  }

  /** Each speaker's recurring confusions, commonest first. */
  bySpeaker(): { speaker: string; confusions: Confusion[] }[] {
    return [...this.speakers].map(([speaker, tallies]) => ({
      speaker,
      confusions: [...tallies]
        .flatMap(([expected, { total, heard }]) =>
          [...heard].map(([rival, count]) => ({ expected, heard: rival, count, total })),
        )
        .filter(({ count }) => count >= RECURRING)
        .sort((a, b) => b.count - a.count || a.total - b.total),
    }));
  }
}
