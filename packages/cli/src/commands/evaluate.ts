import { basename } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { type Evaluation, evaluate } from "@webgop/core/evaluate/evaluation";
import { PromptCheck } from "@webgop/core/evaluate/prompt-check";
import { RatedCorpus } from "@webgop/core/evaluate/rated-corpus";
import {
  matrixTable,
  methodTable,
  notesOn,
  notesOnPrompts,
  promptTable,
  scoreTable,
  splitTables,
  summaryOf,
  type Table,
  verdictTable,
} from "@webgop/core/evaluate/report/tables";
import { LEVELS, type Level, seriesOf } from "@webgop/core/evaluate/series";
import { SPLITS, type Split } from "@webgop/core/evaluate/splits";
import { type Command, Option } from "commander";
import { labelsOption, noSharedIds, readLabels, warnOfMismatches } from "../evaluate/labels.ts";
import { readPrompts } from "../evaluate/prompts.ts";
import { nameOfResults, readResults } from "../evaluate/results.ts";
import { readSpeakerData } from "../evaluate/speakers.ts";
import { tablesText } from "../evaluate/text.ts";
import { claimFile } from "../io/claim.ts";
import { writeAtomic } from "../io/files.ts";
import { noteInput } from "../io/inputs.ts";
import { print, tell } from "../io/terminal.ts";
import { addExamples, integer } from "../options/common.ts";
import { choicesOrAll } from "../options/list.ts";
import { styleFor } from "../report/style.ts";

interface Flags {
  labels?: string;
  prompts?: string;
  data?: string;
  by?: (Split | "all")[];
  correlations?: Level;
  report?: string;
  seed: number;
  json?: boolean;
}

const SPLIT_NEEDS: Record<Split, string> = {
  gender: "--data, with a spk2gender that lists these speakers",
  age: "--data, with a spk2age that lists these speakers",
  proficiency: "each utterance's speaker: give --data, with a utt2spk",
  length: "prompts",
};

function show(
  json: boolean | undefined,
  figures: object,
  opening: string,
  tables: Table[],
  notes: string[],
): Promise<void> {
  return print(json ? `${JSON.stringify(figures)}\n` : tablesText(opening, tables, notes, styleFor(process.stdout)));
}

function matrixTables({ betweenMethods }: Evaluation, level: Level | undefined): Table[] {
  if (!level) return [];
  const matrix = betweenMethods[level];
  if (matrix) return [matrixTable(matrix, level)];
  throw new WebgopError(
    "usage",
    `--correlations needs two methods and three rated items at ${level} level. Score with --methods all.`,
  );
}

async function againstLabels(results: string, labelsPath: string, flags: Flags): Promise<number> {
  const { by = [], report, seed } = flags;
  noteInput(results);
  await claimFile("--report", report);
  const labels = await readLabels(labelsPath);
  const facts = flags.data === undefined ? {} : await readSpeakerData(flags.data);
  const corpus = new RatedCorpus(labels, facts.speakers);
  const damagedLines = await readResults(results, (line) => corpus.add(line));
  if (corpus.utterances.length === 0)
    throw noSharedIds([nameOfResults(results), corpus.unlabelled], [labelsPath, labels.keys()]);

  const series = seriesOf(corpus);
  const asked = SPLITS.filter((split) => by.includes(split) || by.includes("all"));
  // The page has room for every split that can be made.
  const full = evaluate(corpus, series, {
    splits: report !== undefined && by.length === 0 ? SPLITS : asked,
    facts,
    seed,
  });
  const lacking = SPLITS.find((split) => by.includes(split) && !full.splits[split]);
  if (lacking) throw new WebgopError("usage", `--by ${lacking} needs ${SPLIT_NEEDS[lacking]}.`);
  const evaluation = by.length > 0 ? full : { ...full, splits: {} };

  warnOfMismatches(evaluation.mismatches.filter(({ kind }) => kind !== "phones"));
  const tables = [scoreTable(evaluation), verdictTable(evaluation), methodTable(evaluation)];
  if (tables.every(({ rows }) => rows.length === 0)) {
    throw new WebgopError(
      "bad-labels",
      `${labelsPath} has no rating that pairs with these results. Check its words and its columns.`,
    );
  }
  tables.push(...matrixTables(evaluation, flags.correlations), ...splitTables(evaluation));
  const coverage = { ...evaluation.coverage, damagedLines };
  await show(flags.json, { ...evaluation, coverage }, `${summaryOf(evaluation)}.`, tables, notesOn(evaluation));
  if (report !== undefined) {
    const { reportPage } = await import("@webgop/core/evaluate/report/page");
    const damage = damagedLines > 0 ? ` (damaged lines left out: ${damagedLines})` : "";
    const sources = `${basename(nameOfResults(results))}${damage} against ${basename(labelsPath)}`;
    await writeAtomic(report, reportPage(full, series, corpus.sample, sources));
    tell(`Wrote ${report}.`);
  }
  return damagedLines;
}

async function againstPrompts(results: string, manifest: string, { json }: Flags): Promise<number> {
  const prompts = await readPrompts(manifest);
  const check = new PromptCheck(prompts);
  const damagedLines = await readResults(results, (line) => check.add(line));
  const figures = check.figures();
  const name = nameOfResults(results);
  if (check.otherText.size > figures.utterances) {
    const [id] = check.otherText;
    throw new WebgopError(
      "bad-manifest",
      `${name} was scored on other texts than those of ${manifest}, as with ${id}. Give the manifest that the batch read.`,
    );
  }
  if (figures.utterances === 0) throw noSharedIds([name, check.unlisted], [manifest, prompts.keys()]);
  await show(
    json,
    { ...figures, coverage: { ...figures.coverage, damagedLines } },
    "",
    [promptTable(figures)],
    notesOnPrompts(figures),
  );
  return damagedLines;
}

async function run(results: string, flags: Flags): Promise<void> {
  const { labels, prompts } = flags;
  let damagedLines: number;
  if (labels !== undefined) damagedLines = await againstLabels(results, labels, flags);
  else if (prompts !== undefined) damagedLines = await againstPrompts(results, prompts, flags);
  else
    throw new WebgopError(
      "usage",
      "Give --labels FILE to compare with raters, or --prompts MANIFEST to check known prompts.",
    );
  if (damagedLines > 0) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument("<results>", 'the JSON lines of "webgop batch", or - for standard input')
    .addOption(labelsOption())
    .addOption(
      new Option(
        "--prompts <manifest>",
        "in place of labels: the batch's manifest of true, wrong or word-swapped prompts",
      ).conflicts(["labels", "data", "by", "correlations", "report"]),
    )
    .option("--data <dir>", "a Kaldi data directory with utt2spk, spk2gender or spk2age")
    .option("--by <all|a,b>", `split by ${SPLITS.join(", ")}`, choicesOrAll(SPLITS))
    .addOption(
      new Option("--correlations [level]", "show how the methods correlate with each other")
        .choices(LEVELS)
        .preset("phone"),
    )
    .option("--report <file>", "write one self-contained HTML page, with plots")
    .option("--seed <n>", "for the bootstrap", integer(0, 2 ** 32 - 1), 1)
    .option("--json", "print every figure as JSON")
    .action(run);
  addExamples(
    command,
    "webgop evaluate results.jsonl --labels resource/scores.json",
    "webgop evaluate results.jsonl --labels ratings.csv --data test --by age,gender --report report.html",
    "webgop evaluate swapped-results.jsonl --prompts swapped.jsonl",
  );
}
