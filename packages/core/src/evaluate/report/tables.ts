import { FEWEST_SPEAKERS, type Interval } from "../bootstrap.ts";
import type { Correlation } from "../cohort.ts";
import type { Evaluation, Figures, MethodMatrix } from "../evaluation.ts";
import { HIGH_FROM, LOW_BELOW, type PromptFigures, type Share } from "../prompt-check.ts";
import { LEVELS, type Level } from "../series.ts";

/** The terminal and the page show the same tables. The first column names the row. */
export interface Table {
  title: string;
  header: string[];
  rows: string[][];
}

export function figure(value: number | null | undefined, digits = 3): string {
  return value?.toFixed(digits).replace(/^-(?=[0.]+$)/, "") ?? "-";
}

export function whole(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function span(interval: Interval | null | undefined, digits = 3): string {
  return interval ? `[${figure(interval[0], digits)}, ${figure(interval[1], digits)}]` : "";
}

function estimate(correlation: Correlation | undefined): string {
  return `${figure(correlation?.r)} ${span(correlation?.interval, 2)}`.trim();
}

function scoreRows({ scores }: Figures): [string, Correlation][] {
  return LEVELS.flatMap((level): [string, Correlation][] => {
    if (level === "phone") return scores.phone ? [[level, scores.phone]] : [];
    return Object.entries(scores[level]).map(([name, correlation]) => [`${level} ${name}`, correlation]);
  });
}

export function scoreTable(figures: Figures): Table {
  return {
    title: "Scores: correlation with the raters",
    header: ["", "r", "95% interval", "count"],
    rows: scoreRows(figures).map(([name, { r, interval, count }]) => [name, figure(r), span(interval), whole(count)]),
  };
}

export function verdictTable({ verdicts }: Figures): Table {
  return {
    title: "Verdicts: finding the mispronounced phones",
    header: ["", "value", "95% interval"],
    rows: verdicts
      ? [
          ["F1", figure(verdicts.f1), span(verdicts.interval)],
          ["precision", figure(verdicts.precision), ""],
          ["recall", figure(verdicts.recall), ""],
          ["mispronounced", whole(verdicts.mispronounced), ""],
          ["flagged", whole(verdicts.flagged), ""],
        ]
      : [],
  };
}

export function methodTable({ methods }: Figures): Table {
  const all = Object.entries(methods);
  const levels = LEVELS.filter((level) => all.some(([, method]) => method[level]));
  const filledIn = all.some(([, { phone, spoken }]) => phone?.count !== spoken?.count);
  return {
    title: "GOP methods: correlation with the raters [95% interval], and F1 at the best threshold",
    header: ["", ...levels, "F1", ...(filledIn ? ["spoken"] : [])],
    rows: all.map(([name, method]) => [
      name,
      ...levels.map((level) => estimate(method[level])),
      figure(method.best?.f1),
      ...(filledIn ? [figure(method.spoken?.r)] : []),
    ]),
  };
}

/** For each split: the scores of its groups side by side, then the methods at phone and utterance level. */
export function splitTables({ splits }: Evaluation): Table[] {
  return Object.entries(splits).flatMap(([split, groups]): Table[] => {
    const header = ["", ...groups.map(({ group }) => group)];
    const row = (name: string, cell: (group: Figures) => string): string[] => [name, ...groups.map(cell)];
    const names = [...new Set(groups.flatMap((group) => scoreRows(group).map(([name]) => name)))];
    const rows = [
      row("speakers", ({ speakers }) => whole(speakers)),
      row("utterances", ({ utterances }) => whole(utterances)),
      ...names.map((name) => row(name, (group) => estimate(new Map(scoreRows(group)).get(name)))),
    ];
    if (groups[0].verdicts) {
      rows.push(row("F1", ({ verdicts }) => `${figure(verdicts?.f1)} ${span(verdicts?.interval, 2)}`.trim()));
      for (const name of ["precision", "recall"] as const)
        rows.push(row(name, ({ verdicts }) => figure(verdicts?.[name])));
    }
    const methodsAt = (level: Level): Table => ({
      title: `By ${split}: GOP methods at ${level} level`,
      header,
      rows: Object.entries(groups[0].methods)
        .filter(([, method]) => method[level])
        .map(([name]) => row(name, ({ methods }) => estimate(methods[name][level]))),
    });
    return [{ title: `By ${split}: scores and verdicts`, header, rows }, methodsAt("phone"), methodsAt("utterance")];
  });
}

export function matrixTable({ methods, r }: MethodMatrix, level: Level): Table {
  return {
    title: `GOP methods: correlation with each other at ${level} level`,
    header: ["", ...methods.slice(0, -1).map((_, i) => String(i + 1))],
    rows: methods.map((name, i) => [
      `${String(i + 1).padStart(2)} ${name}`,
      ...r[i].slice(0, i).map((value) => figure(value, 2)),
    ]),
  };
}

export function phoneTable({ phones }: Evaluation): Table {
  return {
    title: "By phone",
    header: ["", "count", "mispronounced", "r", "F1", "precision", "recall"],
    rows: phones.map(({ phone, count, mispronounced, r, f1, precision, recall }) => [
      phone,
      whole(count),
      whole(mispronounced),
      figure(r),
      ...[f1, precision, recall].map((value) => figure(mispronounced > 0 ? value : null)),
    ]),
  };
}

export function promptTable({ high, lowOrRefused, swapped, contrasts }: PromptFigures): Table {
  const row = (name: string, { count, total, share }: Share): string[] => [
    name,
    share === null ? "-" : `${figure(100 * share, 1)}%`,
    `${whole(count)} of ${whole(total)}`,
  ];
  return {
    title: "Results against their prompts",
    header: ["", "share", "count"],
    rows: [
      ...(swapped
        ? [
            row("swapped words caught (recall)", swapped.recall),
            row("other words flagged (false alarms)", swapped.falseAlarms),
          ]
        : []),
      ...(contrasts
        ? [
            row("contrasts noticed", contrasts.noticed),
            row("other words noticed", contrasts.falseAlarms),
            row("sounds named rightly", contrasts.named),
          ]
        : []),
      row(`utterances at ${HIGH_FROM} or more`, high),
      row(`utterances under ${LOW_BELOW}, or refused`, lowOrRefused),
    ],
  };
}

function counts(lines: [count: number, what: string][]): string[] {
  return lines.filter(([count]) => count > 0).map(([count, what]) => `${what}: ${whole(count)}`);
}

const REPEATS = "Lines that repeat an id (the first scored one counts)";

/** What a reader must know to trust the figures. */
export function notesOn({ coverage, methods, speakers, utterances, scores }: Evaluation): string[] {
  const distances = Object.keys(methods).filter((name) => !methods[name].higherIsBetter);
  const notes = counts([
    [coverage.failed, "Failed utterances (scored 0, every phone flagged)"],
    [coverage.labelsWithoutResult, "Labelled utterances with no result (left out)"],
    [coverage.listedWithoutResult, "Of those, listed in utt2spk (was the batch finished?)"],
    [coverage.resultsWithoutLabels, "Results with no labels (left out)"],
    [coverage.repeatedIds, REPEATS],
    [coverage.unpairedWords, "Labelled words that are not in the prompt (left out)"],
    [
      coverage.unpairedPhones,
      "Labelled phones that could not be paired (left out; batch --text-phone fixes the phones)",
    ],
    [coverage.substitutedPhones, "Labelled phones paired with a different phone"],
    [
      coverage.phonesWithoutGop,
      `Omitted or failed phones (given each method's worst percentile; "spoken" is r without them)`,
    ],
    [coverage.withoutSpeaker, "Utterances with no speaker (resampled singly, left out at speaker level; see --data)"],
  ]);
  if (speakers + coverage.withoutSpeaker < FEWEST_SPEAKERS && utterances > 0) {
    notes.push(`Intervals need at least ${FEWEST_SPEAKERS} speakers.`);
  }
  if (Object.values(scores.utterance).some(({ r }) => r === null) || scores.phone?.r === null) {
    notes.push('A "-" means no correlation can be had: there are too few items, or one side never varies.');
  }
  if (distances.length > 0) notes.push(`Higher is worse in ${distances.join(", ")}, so a negative r is agreement.`);
  return notes;
}

export function notesOnPrompts({ coverage, refused }: PromptFigures): string[] {
  return counts([
    ...Object.entries(refused).map(([code, count]): [number, string] => [count, `Refused as ${code}`]),
    [coverage.otherText, "Results for another text than the manifest's (left out)"],
    [coverage.promptsWithoutResult, "Prompts with no result (left out)"],
    [coverage.resultsWithoutPrompt, "Results that are not in the manifest (left out)"],
    [coverage.repeatedIds, REPEATS],
  ]);
}

export function summaryOf({ models, utterances, speakers }: Evaluation): string {
  const parts = [
    `Utterances: ${whole(utterances)}`,
    speakers > 0 && `Speakers: ${whole(speakers)}`,
    models.length > 0 && `Model: ${models.join(", ")}`,
  ];
  return parts.filter(Boolean).join(". ");
}
