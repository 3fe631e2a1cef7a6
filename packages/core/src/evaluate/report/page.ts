import { type Content, Markup, markup } from "../../plot/markup.ts";
import { correlationPlot } from "../../plot/plots.ts";
import type { Evaluation } from "../evaluation.ts";
import type { SampledPhone } from "../rated-corpus.ts";
import type { CorpusSeries } from "../series.ts";
import { agreementPlots, detectionPlots, FEWEST_ERRORS, featurePlots, phonePlots } from "./figures.ts";
import { list, REPORT_STYLE, row, table } from "./layout.ts";
import {
  figure,
  methodTable,
  notesOn,
  phoneTable,
  scoreTable,
  span,
  splitTables,
  summaryOf,
  verdictTable,
  whole,
} from "./tables.ts";

const MISMATCHES_SHOWN = 500;

function folded(summary: string, content: Content): Markup {
  return markup`<details><summary>${summary}</summary>${content}</details>\n`;
}

function section(title: string, lead: string, ...content: Content[]): Markup {
  return markup`<section><h2>${title}</h2><p>${lead}</p>${content}</section>\n`;
}

function cards({ scores, verdicts }: Evaluation): Content {
  const headline = [
    { name: "Phone correlation", ...scores.phone },
    { name: "Word correlation", ...Object.values(scores.word)[0] },
    { name: "Utterance correlation", ...Object.values(scores.utterance)[0] },
    { name: "Speaker correlation", ...Object.values(scores.speaker)[0] },
    { name: "F1 of the verdicts", r: verdicts?.f1, interval: verdicts?.interval },
  ];
  return headline.map(
    ({ name, r, interval }) =>
      typeof r === "number" &&
      markup`<div class="card">${name}<b>${figure(r)}</b><small>${span(interval)}</small></div>`,
  );
}

function methodSection(evaluation: Evaluation): Content {
  const [first, ...others] = Object.entries(evaluation.betweenMethods).map(([level, { methods, r }]) =>
    correlationPlot(`Correlation between methods at ${level} level`, methods, r),
  );
  if (Object.keys(evaluation.methods).length === 0) return null;
  return section(
    "GOP methods",
    "A word averages its phones, an utterance its words, and a speaker all their phones. The threshold behind each F1 was chosen on these same phones, which flatters it a little.",
    row(table(methodTable(evaluation))),
    first && row(first),
    others.length > 0 && folded("Correlation between methods at the other levels", row(others)),
  );
}

function splitSection(evaluation: Evaluation): Content {
  const splits = Object.entries(evaluation.splits).map(([split, groups]) => {
    const [scores, ...methods] = splitTables({ ...evaluation, splits: { [split]: groups } });
    return { split, scores, methods: methods.filter(({ rows }) => rows.length > 0) };
  });
  if (splits.length === 0) return null;
  return section(
    "Groups",
    "A group whose speakers are alike has lower correlations for that reason alone, so compare with care.",
    row(splits.map(({ scores }) => table(scores))),
    splits.map(
      ({ split, methods }) => methods.length > 0 && folded(`GOP methods by ${split}`, row(methods.map(table))),
    ),
  );
}

/** One page that needs nothing else: no script, no font, no image. `sources` names the files it was made from. */
export function reportPage(
  evaluation: Evaluation,
  series: CorpusSeries,
  sample: SampledPhone[],
  sources: string,
): string {
  const { mismatches, phones } = evaluation;
  const features = featurePlots(sample);
  const body = [
    markup`<h1>WebGOP evaluation</h1><p>${sources}. ${summaryOf(evaluation)}. Brackets hold 95% intervals, by bootstrap over speakers.</p>`,
    row(cards(evaluation)),
    list(notesOn(evaluation)),
    section(
      "Scores against the raters",
      "Boxes hold the middle half of the scores at each rating, and whiskers run from the 5th to the 95th percentile.",
      row(agreementPlots(evaluation, series)),
      row(table(scoreTable(evaluation)), table(verdictTable(evaluation))),
    ),
    phones.length > 0 && [
      section(
        "Finding mispronunciations",
        "A phone is mispronounced when its rating is below 1, on the scale of 0 to 2. Each curve follows one value through all its thresholds; the methods drawn are those with the best F1.",
        row(detectionPlots(evaluation, series)),
      ),
      section(
        "Phone by phone",
        `The phones that were mispronounced at least ${FEWEST_ERRORS} times, with that count in brackets.`,
        row(phonePlots(evaluation)),
        folded("Every phone's figures", table(phoneTable(evaluation))),
      ),
      section(
        "The GOP features in two dimensions",
        features
          ? `t-SNE of ${features.source}, standardised. Low ratings are sampled more often than they occur, so that they show. Nearness means likeness; the axes mean nothing.`
          : "This view needs more to work on: score with --features, or with several methods.",
        features && row(features.plots),
      ),
    ],
    methodSection(evaluation),
    splitSection(evaluation),
    mismatches.length > 0 &&
      section(
        "Labels that do not match the prompts",
        `Mismatches: ${whole(mismatches.length)}. The --json output lists them all.`,
        folded(
          `The first ${Math.min(mismatches.length, MISMATCHES_SHOWN)}`,
          list(mismatches.slice(0, MISMATCHES_SHOWN).map(({ message }) => message)),
        ),
      ),
  ];
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>WebGOP evaluation</title><style>${new Markup(REPORT_STYLE)}</style></head>
<body>${body}</body></html>
`.text;
}
