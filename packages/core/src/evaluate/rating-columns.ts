import { WebgopError } from "../errors.ts";
import type { TableRow } from "../formats/table.ts";
import { TOP } from "./labels.ts";

export type RowLevel = keyof typeof TOP;

/** What each header means at each level. Where two mean the same, the first that is filled in counts. */
const MEANINGS: Record<string, Partial<Record<RowLevel, string>>> = {
  score: { phone: "accuracy", word: "accuracy", utterance: "total" },
  rating: { phone: "accuracy", word: "accuracy", utterance: "total" },
  accuracy: { phone: "accuracy", word: "accuracy", utterance: "accuracy" },
  total: { word: "total", utterance: "total" },
  overall: { word: "total", utterance: "total" },
  stress: { word: "stress" },
  fluency: { utterance: "fluency" },
  prosody: { utterance: "prosody" },
  prosodic: { utterance: "prosody" },
  completeness: { utterance: "completeness" },
};

/** "Score (1-5)" after `columnKey`. */
const SCALE = /^_*[([]?_*(\d+(?:\.\d+)?)_*(?:_|to|\.\.|–)_*(\d+(?:\.\d+)?)_*[)\]]?$/;
const NUMBER = /^\+?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
const BLANK = /^(|-|–|na|n\/a|#n\/a|nan|null|none)$/i;

interface Column {
  key: string;
  title: string;
  scale?: { worst: number; best: number };
  /** The highest rating met at each level. */
  highest: Map<RowLevel, number>;
}

/** The rating columns of a table of labels. They bring each rating to speechocean762's scale for its level. */
export class RatingColumns {
  private readonly columns: Column[] = [];

  constructor(
    keys: readonly string[],
    private readonly name: string,
  ) {
    for (const title of Object.keys(MEANINGS)) {
      for (const key of keys.filter((candidate) => candidate.startsWith(title))) {
        const rest = key.slice(title.length);
        const [, worst, best] = (SCALE.exec(rest) ?? []).map(Number);
        if (worst === best && /^_*[([]/.test(rest)) {
          this.refuse(`: the column "${key}" has no readable scale. Write it worst first, as in "${title} (1-5)".`);
        }
        if (rest !== "" && worst === best) continue;
        if (keys.indexOf(key) !== keys.lastIndexOf(key)) this.refuse(` has two columns named "${title}". Remove one.`);
        this.columns.push({ key, title, scale: rest ? { worst, best } : undefined, highest: new Map() });
      }
    }
    if (this.columns.length === 0) {
      this.refuse(
        ` has no column of ratings. Name one "score", or any of ${Object.keys(MEANINGS).slice(2).join(", ")}.`,
      );
    }
  }

  /** By aspect: "accuracy", "total" and so on. */
  ratingsOf({ line, cells }: TableRow, level: RowLevel): Record<string, number> {
    const ratings: Record<string, number> = {};
    for (const { key, title, scale, highest } of this.columns) {
      const aspect = MEANINGS[title][level];
      if (!aspect || aspect in ratings || BLANK.test(cells[key])) continue;
      const { worst, best } = scale ?? { worst: 0, best: TOP[level] };
      const value = NUMBER.test(cells[key]) ? Number(cells[key].replace(",", ".")) : Number.NaN;
      const share = (value - worst) / (best - worst);
      if (!(share >= 0 && share <= 1)) {
        this.refuse(
          ` line ${line}: the ${level}'s ${title} is ${JSON.stringify(cells[key])}, not a number from ${worst} to ${best}. Correct it, or put your scale in the header, as in "${title} (1-100)".`,
        );
      }
      highest.set(level, Math.max(value, highest.get(level) ?? 0));
      ratings[aspect] = scale ? Math.abs(share) * TOP[level] : value;
    }
    return ratings;
  }

  /** Ratings of 0 or 1 for phones, or 1 to 5 for words, fit inside the default scales and would be misread. */
  refuseDoubtfulScales(): void {
    for (const { title, scale, highest } of this.columns) {
      for (const [level, value] of scale ? [] : highest) {
        if (value > TOP[level] / 2) continue;
        this.refuse(
          `: no ${level}'s ${title} is above ${value}, so the scale is in doubt. Put it in the header, worst first: "${title} (0-${TOP[level]})", "${title} (1-5)", or "${title} (1-0)" if 1 marks a mistake.`,
        );
      }
    }
  }

  private refuse(fault: string): never {
    throw new WebgopError("bad-labels", this.name + fault);
  }
}
