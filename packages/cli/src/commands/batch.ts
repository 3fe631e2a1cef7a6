import { WebgopError } from "@webgop/core/errors";
import { FORMATS } from "@webgop/core/formats/output";
import { resolveMethods } from "@webgop/core/gop/methods";
import { resolveAccent } from "@webgop/core/text/accents";
import { type Command, Option } from "commander";
import manifest from "../../../../package.json" with { type: "json" };
import { optimiseLess } from "../batch/compiler.ts";
import { destinationOf } from "../batch/destination.ts";
import { runBatch } from "../batch/run.ts";
import { parseShard, type Shard, takeShard } from "../batch/shard.ts";
import { readCorpus } from "../corpus/read.ts";
import { tidyTranscript } from "../corpus/transcripts.ts";
import { claimFile } from "../io/claim.ts";
import { MEBIBYTE, readPassage } from "../io/files.ts";
import { warn } from "../io/terminal.ts";
import {
  addEngineOptions,
  addExamples,
  addScoringOptions,
  allowCommandsOption,
  type EngineFlags,
  int8Option,
  integer,
  type ScoringFlags,
  scoreOptionsOf,
  textPhoneOption,
} from "../options/common.ts";
import { chosenFormat, formatOption, type OutputFlags } from "../options/format.ts";
import { attachmentsOf, withAudioOption } from "../report/attachments.ts";
import { shortNames } from "../report/short-names.ts";
import { openScoring } from "../scoring/open.ts";
import type { EngineSetup, Scoring } from "../scoring/scoring.ts";
import { checksum, checksumsOf, modelOf, readSetup } from "../scoring/setup.ts";

interface Flags extends EngineFlags, ScoringFlags, OutputFlags {
  text?: string;
  textFile?: string;
  withAudio?: boolean;
  textPhone?: string;
  allowCommands?: boolean;
  resume?: boolean;
  force?: boolean;
  int8?: boolean;
  shard?: Shard;
  summary?: string;
  queue?: string;
  queueWindow: number;
  queueTimeout: number;
}

/** BullMQ and the Redis client load only here. */
async function queueOpener(url: string, flags: Flags): Promise<(setup: EngineSetup) => Promise<Scoring>> {
  const address = (await import("../queue/redis.ts")).parseAddress(url);
  if (flags.backend !== "auto" || flags.threads !== undefined || flags.int8) {
    warn("With --queue, --backend, --threads and --int8 have no effect here. Give them to each worker.");
  }
  const { openQueue } = await import("../queue/queue-scoring.ts");
  const options = { windowBytes: flags.queueWindow * MEBIBYTE, patienceSeconds: flags.queueTimeout, warn };
  return (setup) => openQueue(address, setup, options);
}

async function passageOf({ text, textFile }: Flags): Promise<string | undefined> {
  const passage = textFile === undefined ? text : await readPassage(textFile);
  if (passage?.trim() !== "") return passage && tidyTranscript(passage);
  throw new WebgopError("usage", `${textFile ?? "--text"} is empty. Give the text that was read.`);
}

async function batch(input: string, flags: Flags): Promise<void> {
  const { out, shard, summary, textPhone, allowCommands = false, backend, threads } = flags;
  const format = chosenFormat(flags) ?? FORMATS.jsonl;
  const openQueue = flags.queue === undefined ? undefined : await queueOpener(flags.queue, flags);
  const setup = await readSetup(flags);
  const model = modelOf(setup);
  const options = {
    ...scoreOptionsOf(flags),
    methods: resolveMethods(flags.methods, model),
    accent: resolveAccent(flags.accent, model),
  };
  const corpus = await readCorpus(input, { textPhone, allowCommands, passage: await passageOf(flags) });
  const entries = shard ? takeShard(corpus, shard) : corpus;
  const attach = attachmentsOf(entries, format, flags.withAudio);
  const shorten = shortNames(input, entries, format);
  const destination = destinationOf(out, { format, methods: options.methods, attach, shorten }, shard);

  await destination.claim(entries);
  await claimFile("--summary", summary);

  const checksums = checksumsOf(setup);
  const failed = await runBatch({
    entries,
    model,
    options,
    destination,
    summary,
    existing: flags.resume ? "resume" : flags.force ? "replace" : "refuse",
    settings: {
      "WebGOP version": manifest.version,
      "--model": checksums.model,
      "--lexicon": checksums.lexicons,
      "--text-phone":
        textPhone === undefined
          ? null
          : checksum(JSON.stringify(corpus.map((entry) => "phones" in entry && entry.phones))),
      "--methods": options.methods,
      "--strictness": flags.strictness,
      "--accent": options.accent ?? null,
      "--features": flags.features ?? false,
      "--time-limit": flags.timeLimit?.toString() ?? null,
      "--allow-commands": allowCommands,
      "--format": format.name,
      "--shard": shard ? `${shard.index}/${shard.count}` : null,
    },
    openScoring: (entries) =>
      openQueue?.(setup) ?? openScoring(setup, { backend, threads, entries }).finally(optimiseLess),
  });
  if (failed > 0) process.exitCode = 1;
}

export function define(command: Command): void {
  command
    .argument(
      "<input>",
      "a Kaldi data directory, a folder of recordings and transcripts, or a CSV, TSV, Excel or JSONL manifest",
    )
    .addOption(new Option("--text <text>", "what a folder's recordings with no transcript say").conflicts("textFile"))
    .option("--text-file <file>", "the same, from a file")
    .option("-o, --out <file>", "where results go (default: standard output); a folder for TextGrids")
    .addOption(formatOption())
    .addOption(withAudioOption())
    .addOption(new Option("--json", "JSON lines, whatever --out is called").conflicts("format"))
    .option("--resume", "go on with an output that was interrupted")
    .addOption(new Option("--force", "replace an existing output").conflicts("resume"))
    .option("--shard <i/n>", "score part I of N, keeping each speaker in one part", parseShard)
    .option("--summary <file>", "write each speaker's recurring confusions, as JSON or CSV")
    .option("--queue <url>", 'have the "webgop worker" processes on this redis:// URL do the scoring')
    .option("--queue-window <MiB>", "how much audio Redis may hold", integer(1, 65_536), 256)
    .option("--queue-timeout <seconds>", "how long to wait for a Redis that has gone", integer(1), 300)
    .addOption(textPhoneOption())
    .addOption(allowCommandsOption());
  addScoringOptions(addEngineOptions(command).addOption(int8Option())).action(batch);
  addExamples(
    command,
    "webgop batch recordings/ --out results.jsonl",
    "webgop batch class/ --text-file passage.txt --format summary-csv --out marks.csv",
    "webgop batch class/ --text-file passage.txt --with-audio --out report.html",
    "webgop batch data/test --text-phone resource/text-phone --methods all --out results.jsonl",
    "webgop batch manifest.csv --shard 2/8 --out part-2.csv --resume",
    "webgop batch manifest.csv --queue redis://127.0.0.1:6379 --out results.jsonl",
  );
}
