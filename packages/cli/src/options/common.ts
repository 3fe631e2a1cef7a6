import { BACKENDS, type BackendChoice, DEFAULT_MODEL, MAX_THREADS } from "@webgop/core/api/scorer";
import { type ScoreOptions, STRICTNESS, type Strictness, TIME_LIMITS } from "@webgop/core/pipeline/options";
import { ACCENTS } from "@webgop/core/text/accents";
import { type Command, InvalidArgumentError, Option } from "commander";
import type { EncoderAccess } from "../hub/cache.ts";
import { readText } from "../io/files.ts";

/** An argument parser for whole numbers. */
export function integer(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^-?\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= min && value <= max) return value;
    const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
    throw new InvalidArgumentError(`Give a whole number ${range}.`);
  };
}

/** An argument parser for real numbers. */
export function decimal(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === "" ? Number.NaN : Number(text);
    if (value >= min && value <= max) return value;
    throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`);
  };
}

export function modelOption(): Option {
  return new Option(
    "--model <name|dir>",
    "a built-in model (compact, accurate, gmm, mandarin, mandarin-compact) or a model's folder",
  ).default(DEFAULT_MODEL);
}

export function backendOption(): Option {
  return new Option("--backend <name>", "where the kernels run").choices(BACKENDS).default("auto");
}

export function threadsOption(): Option {
  return new Option("--threads <n>", "CPU threads (default: up to one a core)").argParser(integer(1, MAX_THREADS));
}

/** Gives `lexicon?: string[]`; see `readLexicons`. */
export function lexiconOption(): Option {
  return new Option("--lexicon <file>", "your own pronunciations; may be repeated").argParser(
    (path: string, earlier: string[] | undefined) => [...(earlier ?? []), path],
  );
}

export function accentOption(): Option {
  return new Option("--accent <name>", "the accent of English to score against (default: us)").choices(ACCENTS);
}

export function textPhoneOption(): Option {
  return new Option("--text-phone <file>", "fix each word's phones, as Kaldi's GOP recipe does");
}

export function allowCommandsOption(): Option {
  return new Option("--allow-commands", "run wav.scp entries that are commands; only for files you trust");
}

export function methodsOption(): Option {
  return new Option("--methods <all|a,b>", "GOP methods to report (default: kaldi)").argParser((text: string) => {
    const names = text.split(",").map((name) => name.trim());
    if (names.includes("")) throw new InvalidArgumentError('Give "all", or names with commas between them.');
    return names.length === 1 && names[0] === "all" ? "all" : names;
  });
}

export function int8Option(): Option {
  return new Option("--int8", "run a model's encoder in 8 bits on the CPU: faster, and scores move a little");
}

/** --offline and --encoder-dir, which give an `EncoderAccess`. */
export function addEncoderOptions(command: Command): Command {
  const folder = new Option("--encoder-dir <dir>", "take a model's encoder from this folder's model.safetensors");
  return command.option("--offline", "never download a model's encoder").addOption(
    folder.argParser((path: string) => {
      if (path === "") throw new InvalidArgumentError("Name a folder.");
      return path;
    }),
  );
}

export interface EngineFlags extends EncoderAccess {
  model: string;
  backend: BackendChoice;
  threads?: number;
  lexicon?: string[];
}

/** --model, --backend, --threads, --lexicon, --offline and --encoder-dir. */
export function addEngineOptions(command: Command): Command {
  for (const option of [modelOption(), backendOption(), threadsOption(), lexiconOption()]) command.addOption(option);
  return addEncoderOptions(command);
}

export interface ScoringFlags {
  methods?: string[] | "all";
  strictness: Strictness;
  accent?: string;
  features?: boolean;
  timeLimit?: number;
}

/** --methods, --strictness, --accent, --features and --time-limit. */
export function addScoringOptions(command: Command): Command {
  return command
    .addOption(methodsOption())
    .addOption(
      new Option("--strictness <level>", "how readily a phone is flagged").choices(STRICTNESS).default("normal"),
    )
    .addOption(accentOption())
    .option("--features", "add Kaldi's LPP + LPR vector to each phone")
    .option("--time-limit <seconds>", "score what is read within this time of the first word", decimal(...TIME_LIMITS));
}

export function scoreOptionsOf({ methods, strictness, accent, features, timeLimit }: ScoringFlags): ScoreOptions {
  return { methods, strictness, accent, features: features ?? false, timeLimit };
}

export interface LexiconText {
  name: string;
  text: string;
}

/** The files of --lexicon, as `loadPronouncer` takes them. */
export function readLexicons(paths: readonly string[] = []): Promise<LexiconText[]> {
  return Promise.all(paths.map(async (name) => ({ name, text: await readText(name) })));
}

/** Ends a command's help with working examples. */
export function addExamples(command: Command, ...examples: string[]): Command {
  const title = examples.length === 1 ? "Example" : "Examples";
  return command.addHelpText("after", `\n${title}:\n${examples.map((line) => `  ${line}`).join("\n")}`);
}
