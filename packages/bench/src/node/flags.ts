import { availableParallelism } from "node:os";
import { addExamples, decimal, integer } from "@webgop/cli/options/common";
import { choicesOrAll } from "@webgop/cli/options/list";
import { DEFAULT_MODEL } from "@webgop/core/api/scorer";
import { Command, Option } from "commander";
import { PEER_NAMES } from "../peers/peer.ts";
import { KERNEL_PARTS, PARTS, type Part, type Plan } from "./parts.ts";

export interface Flags extends Plan {
  json?: string | true;
  html?: string;
  markdown?: boolean;
  compare?: string;
  from?: string[];
  list?: boolean;
  site?: string;
  serve?: boolean;
}

const PEERS = [...PEER_NAMES, "soundswallower"] as const;
const RUN_FLAGS = [
  "parts",
  "filter",
  "threads",
  "peers",
  "seconds",
  "fullSize",
  "corpus",
  "audio",
  "model",
  "autotune",
  "against",
];

/** One, all, and between them the powers of four. */
function usualThreads(): number[] {
  const cores = availableParallelism();
  return [...[1, 4, 16].filter((count) => count < cores), cores];
}

function threadList(text: string): number[] {
  return [...new Set(text.split(",").map(integer(1, 256)))].sort((a, b) => a - b);
}

export function parseFlags(words: string[]): Flags {
  const command = new Command("npm run bench --")
    .description("Times WebGOP's kernels and the whole job against peers. See docs/contributing/benchmarks.md.")
    .option("--parts <list>", `any of ${PARTS.join(", ")} (default: all)`, choicesOrAll(PARTS))
    .option("--filter <regex>", "only the kernel benchmarks that match, or with --parts race the races")
    .option("--list", "name the kernel benchmarks, and stop")
    .option("--peers <list>", `"none", or any of ${PEERS.join(", ")} (default: all)`, choicesOrAll([...PEERS, "none"]))
    .option("--threads <list>", "numbers of WebAssembly threads", threadList, usualThreads())
    .option("--seconds <s>", "for each library on each benchmark", decimal(0.01, 10), 0.2)
    .option("--full-size", "give a software adapter the same work as WebAssembly, however long it takes")
    .addOption(
      new Option("--autotune <when>", "for WebGPU").choices(["remembered", "fresh", "off"]).default("remembered"),
    )
    .option("--corpus <input>", "anything that webgop batch takes (default: the bundled sample, repeated)")
    .option("--audio <seconds>", "how much of the corpus to use; a shorter one is repeated", decimal(1, 36_000), 1200)
    .option("--model <name|dir>", "the model for the whole job", DEFAULT_MODEL)
    .option("--against <checkout>", "another built checkout, for the part race: batch and a long recording, in turns")
    .option("--json [file]", "save the result; with no file, print it in place of the tables")
    .option("--html <file>", "save the report with its plots")
    .option("--markdown", "print the tables as Markdown")
    .option("--compare <old.json>", "set the run beside an earlier one")
    .addOption(new Option("--from <result.json...>", "run nothing: report saved results, joined").conflicts(RUN_FLAGS))
    .option("--serve", "serve the benchmark's page on this machine")
    .option("--site <folder>", "write the page as static files")
    .exitOverride();
  addExamples(
    command,
    "npm run bench -- --json before.json",
    "npm run bench -- --parts wasm --threads 1 --filter 'matmul.*Whisper' --compare before.json",
    "npm run bench -- --parts batch,growth --corpus data/test",
    "npm run bench -- --parts race --against ../release",
    "npm run -s bench -- --from kernels.json job.json --markdown",
  );
  const flags = command.parse(words, { from: "user" }).opts();
  if (flags.json === true && flags.markdown)
    command.error("error: --json with no file and --markdown both print. Choose one.");
  if (flags.parts?.includes("race") && flags.against === undefined) command.error("error: race needs --against.");
  const chosen = <T extends string>(names: string[] | undefined, all: readonly T[]): T[] =>
    all.filter((name) => !names || names.includes("all") || names.includes(name));
  const parts: Part[] = !flags.parts && flags.filter !== undefined ? [...KERNEL_PARTS] : chosen(flags.parts, PARTS);
  if (flags.against !== undefined && !parts.includes("race")) parts.push("race");
  return { ...(flags as Flags), parts, peers: chosen(flags.peers, PEERS) };
}
