import { WebgopError } from "@webgop/core/errors";
import { KaldiGop, type ScoredSegment } from "@webgop/core/formats/kaldi/compute-gop";
import { readPhoneMap } from "@webgop/core/formats/kaldi/listings";
import { readMatrix } from "@webgop/core/formats/kaldi/matrices";
import { parseBoolean } from "@webgop/core/formats/kaldi/options";
import { readIntVector } from "@webgop/core/formats/kaldi/sequences";
import { parseReadSpecifier, parseWriteSpecifier } from "@webgop/core/formats/kaldi/specifiers";
import { readTransitionModel } from "@webgop/core/formats/kaldi/transition-model";
import { encodePosterior, encodeVector } from "@webgop/core/formats/kaldi/writers";
import type { Matrix } from "@webgop/core/math/matrix";
import type { Command } from "commander";
import { counted, tell, warn } from "../io/terminal.ts";
import { KALDI_OPTIONS_HELP, parseKaldiArguments } from "../kaldi/arguments.ts";
import { sourceName } from "../kaldi/streams.ts";
import { type Load, readSourceObject, readSourceText, readTable, TableLookup } from "../kaldi/table-reader.ts";
import { openTableWriter } from "../kaldi/table-writer.ts";
import { addExamples } from "../options/common.ts";

const USAGE = "[options] MODEL [TRANSITION-ALIGNMENTS] PHONE-ALIGNMENTS PROBABILITIES GOP-OUT [FEATURES-OUT]";

const DEFAULTS = { "log-applied": "true", "phone-map": "", "skip-phones-string": "0", "allow-commands": "false" };

function booleanOption(options: typeof DEFAULTS, name: keyof typeof DEFAULTS): boolean {
  const value = parseBoolean(options[name]);
  if (value === undefined) throw new WebgopError("usage", `--${name} takes true or false, as in --${name}=false.`);
  return value;
}

function skippedPhones(text: string): Set<number> {
  if (/^(\d+(:\d+)*)?$/.test(text)) return new Set(text.match(/\d+/g)?.map(Number));
  throw new WebgopError("usage", "--skip-phones-string takes phone ids with colons between them, such as 0:1:2.");
}

/** Kaldi's program has taken six arguments since it began to read transition ids, and four or five before. */
function parseTables(operands: string[]) {
  if (operands.length < 4 || operands.length > 6) {
    throw new WebgopError("usage", `Expected 4 to 6 arguments, not ${operands.length}: webgop compute-gop ${USAGE}`);
  }
  const [model, ...tables] = operands;
  const transitions = operands.length === 6 ? parseReadSpecifier(tables.shift() as string) : undefined;
  const [phones, probabilities] = tables.slice(0, 2).map(parseReadSpecifier);
  if ([model, transitions?.source, phones.source, probabilities.source].filter((source) => source === "-").length > 1) {
    throw new WebgopError("usage", 'Only one input can be "-", standard input. Give the others as files or commands.');
  }
  const features = tables[3] ? parseWriteSpecifier(tables[3]) : undefined;
  return { model, transitions, phones, probabilities, gop: parseWriteSpecifier(tables[2]), features };
}

async function run(words: string[]): Promise<void> {
  const { options, operands } = await parseKaldiArguments(words, DEFAULTS, ["phone-map", "skip-phones-string"]);
  const logApplied = booleanOption(options, "log-applied");
  const allowCommands = booleanOption(options, "allow-commands");
  const skipped = skippedPhones(options["skip-phones-string"]);
  const tables = parseTables(operands);
  const model = await readSourceObject(tables.model, "damaged-model", readTransitionModel);
  const mapFile = options["phone-map"];
  const phoneMap = mapFile ? readPhoneMap(await readSourceText(mapFile), sourceName(mapFile)) : undefined;
  const scorer = new KaldiGop(model, { logApplied, phoneMap, skipped });
  const phoneTable = new TableLookup(tables.phones, readIntVector, allowCommands);
  const transitionTable = tables.transitions && new TableLookup(tables.transitions, readIntVector, allowCommands);
  const gopWriter = await openTableWriter(tables.gop, encodePosterior, allowCommands);
  const featureWriter = tables.features && (await openTableWriter(tables.features, encodeVector, allowCommands));
  let [done, unaligned, failed] = [0, 0, 0];

  /** A fault in one utterance is told and counted. One in a table's own structure ends the run. */
  async function score(key: string, loadMatrix: Load<Matrix>): Promise<ScoredSegment[] | undefined> {
    const [loadPhones, loadIds] = [await phoneTable.find(key), await transitionTable?.find(key)];
    try {
      const [phones, transitionIds] = [await loadPhones?.(), await loadIds?.()];
      if (!phones || (transitionTable && !transitionIds)) {
        warn(`No alignment for utterance ${key}.`);
        unaligned++;
        return undefined;
      }
      const matrix = await loadMatrix();
      if (matrix && matrix.rows !== phones.length) {
        warn(
          `${key} has ${phones.length} aligned frames and ${matrix.rows} rows of probabilities. The extra are left out.`,
        );
      }
      return matrix && scorer.score({ phones, transitionIds }, matrix);
    } catch (error) {
      if (!(error instanceof WebgopError)) throw error;
      tell(`webgop: ${error.code}: ${key}: ${error.message}`);
      failed++;
      return undefined;
    }
  }

  try {
    for await (const [key, load] of readTable(tables.probabilities, readMatrix, allowCommands)) {
      const segments = await score(key, load);
      if (!segments) continue;
      await featureWriter?.write(segments.map(({ features }, i) => [`${key}.${i}`, features]));
      await gopWriter.write([[key, segments.map(({ phone, gop }) => [[phone, gop]])]]);
      done++;
    }
  } finally {
    // What was scored before a fault in the input is kept. A run that scored nothing replaces no file.
    if (done > 0) {
      await featureWriter?.close();
      await gopWriter.close();
    }
  }
  tell(`Scored ${counted(done, "utterance")}; ${unaligned} had no alignment and ${failed} failed.`);
  // As in Kaldi, an utterance that the aligner gave up on does not stop a recipe.
  if (done === 0 || failed > 0) process.exitCode = 1;
}

export function define(command: Command): void {
  // Commander would take the model for the value of a bare --log-applied.
  command
    .usage(USAGE)
    .argument("[arguments...]", "a .mdl file, then Kaldi's table specifiers")
    .allowUnknownOption()
    .addHelpText(
      "after",
      `  --log-applied=BOOL         the probabilities are logs (default: true)
  --phone-map=FILE           lines of "old-id new-id" that merge phones
  --skip-phones-string=A:B   mapped phones to leave out (default: 0)
  --allow-commands           run commands found inside scp files
${KALDI_OPTIONS_HELP}`,
    )
    .action(run);
  addExamples(
    command,
    "webgop compute-gop --phone-map=phone-to-pure-phone.int --skip-phones-string=0:1:2 final.mdl \\\n" +
      '    "ark,t:gunzip -c ali.1.gz|" "ark,t:gunzip -c ali-phone.1.gz|" ark:output.1.ark \\\n' +
      "    ark,scp:gop.1.ark,gop.1.scp ark,scp:feat.1.ark,feat.1.scp",
  );
}
