import { EVALUATION_SCHEMA } from "./evaluation.ts";
import { pairWords, prompted, sameText, wordKey } from "./pairing.ts";
import { OnePerId, type ResultLine } from "./result-line.ts";

export const HIGH_FROM = 80;
export const LOW_BELOW = 40;

export interface PromptRow {
  text: string;
  /** The word that the speaker did not say: an index into `text` split at white space. */
  swapped?: number;
  /** The index of the replaced phone in that word, and the phone that was spoken. */
  contrast?: { phone: number; said: string };
}

/** `share` is null when `total` is 0. */
export interface Share {
  count: number;
  total: number;
  share: number | null;
}

export interface PromptFigures {
  schema: typeof EVALUATION_SCHEMA;
  utterances: number;
  coverage: { repeatedIds: number; resultsWithoutPrompt: number; promptsWithoutResult: number; otherText: number };
  /** By error code. */
  refused: Record<string, number>;
  high: Share;
  lowOrRefused: Share;
  swapped?: { recall: Share; falseAlarms: Share };
  /** A word is noticed when it is flagged or has `said`. `named` is of every `said` in the swapped words. */
  contrasts?: { noticed: Share; falseAlarms: Share; named: Share };
}

interface Checked {
  failed: boolean;
  code?: string;
  overall: number;
  /** Whether the swapped word, and each of the others, is not marked correct. */
  swapped: boolean[];
  others: boolean[];
  contrast?: Record<"noticed" | "falseAlarms" | "named", boolean[]>;
}

function shareOf(flags: boolean[]): Share {
  const count = flags.filter(Boolean).length;
  return { count, total: flags.length, share: flags.length > 0 ? count / flags.length : null };
}

/** The words that `swapped` counts. Phones typed in braces belong to their word. */
export function promptTokens(text: string): string[] {
  return text
    .replace(/\s*\{[^{}]*\}/g, "")
    .trim()
    .split(/\s+/);
}

function check(line: ResultLine, { text, swapped, contrast }: PromptRow): Checked {
  const words = "error" in line ? [] : prompted(line.words);
  const tokens = promptTokens(text);
  // A word that the result lacks is not marked correct, and a failure lacks them all.
  const paired = pairWords(
    tokens,
    words.map((word) => word.text),
  ).map((at) => (at < 0 ? undefined : words[at]));
  const flags = paired.map((word) => word?.verdict !== "correct");
  const noticed = paired.map((word, i) => flags[i] || (word?.phones ?? []).some(({ said }) => said));
  const own = <T>(values: T[]): T[] => values.filter((_, i) => i === swapped);
  const others = <T>(values: T[]): T[] =>
    swapped === undefined ? [] : values.filter((_, i) => i !== swapped && wordKey(tokens[i]));
  return {
    ...("error" in line
      ? { failed: true, code: line.error.code, overall: 0 }
      : { failed: false, overall: line.scores.overall }),
    swapped: own(flags),
    others: others(flags),
    contrast: contrast && {
      noticed: own(noticed),
      falseAlarms: others(noticed),
      named: prompted(own(paired)[0]?.phones ?? []).flatMap(({ said }, i) =>
        said ? i === contrast.phone && said.phone === contrast.said : [],
      ),
    },
  };
}

/** Judges results with no raters, by prompts that are known to be right, wrong, or wrong in one word. */
export class PromptCheck {
  private readonly kept = new OnePerId<Checked>();
  readonly unlisted = new Set<string>();
  /** Results that were scored on another text than the manifest's. */
  readonly otherText = new Set<string>();

  constructor(private readonly prompts: ReadonlyMap<string, PromptRow>) {}

  add(line: ResultLine): void {
    const prompt = this.prompts.get(line.id);
    if (!prompt) this.unlisted.add(line.id);
    else if (!("error" in line) && line.text !== undefined && !sameText(line.text, prompt.text))
      this.otherText.add(line.id);
    else this.kept.add(line, () => check(line, prompt));
  }

  figures(): PromptFigures {
    const { entries, repeats } = this.kept;
    const all = [...entries.values()];
    const refused = new Map<string, number>();
    for (const { code } of all) if (code !== undefined) refused.set(code, (refused.get(code) ?? 0) + 1);
    const recall = shareOf(all.flatMap(({ swapped }) => swapped));
    const contrasts = all.flatMap(({ contrast }) => contrast ?? []);
    const [noticed, falseAlarms, named] = (["noticed", "falseAlarms", "named"] as const).map((key) =>
      shareOf(contrasts.flatMap((contrast) => contrast[key])),
    );
    return {
      schema: EVALUATION_SCHEMA,
      utterances: all.length,
      coverage: {
        repeatedIds: repeats,
        resultsWithoutPrompt: this.unlisted.size,
        promptsWithoutResult: [...this.prompts.keys()].filter((id) => !entries.has(id) && !this.otherText.has(id))
          .length,
        otherText: this.otherText.size,
      },
      refused: Object.fromEntries(refused),
      high: shareOf(all.map(({ overall }) => overall >= HIGH_FROM)),
      lowOrRefused: shareOf(all.map(({ overall }) => overall < LOW_BELOW)),
      swapped: recall.total > 0 ? { recall, falseAlarms: shareOf(all.flatMap(({ others }) => others)) } : undefined,
      contrasts: contrasts.length > 0 ? { noticed, falseAlarms, named } : undefined,
    };
  }
}
