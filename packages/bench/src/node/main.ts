// `npm run bench`.

import { availableParallelism, cpus, type as systemName, totalmem } from "node:os";
import { join, resolve } from "node:path";
import { tablesText } from "@webgop/cli/evaluate/text";
import { claimFile } from "@webgop/cli/io/claim";
import { readInput, writeAtomic } from "@webgop/cli/io/files";
import { noteInput } from "@webgop/cli/io/inputs";
import { formatDuration, print, tell } from "@webgop/cli/io/terminal";
import { styleFor } from "@webgop/cli/report/style";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { decodeText } from "@webgop/core/formats/text-encoding";
import { CommanderError } from "commander";
import { chooseBenchmarks, labelOf } from "../kernels/suite.ts";
import { type Comparison, compare } from "../report/compare.ts";
import { htmlReport } from "../report/html.ts";
import { markdownReport, textReport } from "../report/text.ts";
import {
  addFindings,
  addResult,
  emptyResult,
  encodeResult,
  hasFailed,
  MAX_RESULT_BYTES,
  parseResult,
  type Result,
} from "../result.ts";
import { BUILD, versions } from "./build.ts";
import { type Flags, parseFlags } from "./flags.ts";
import { stepsOf } from "./parts.ts";
import { scratchFolder } from "./scratch.ts";

/** Every run is kept here after each step, so that neither a forgotten flag nor an interruption loses it. */
const LAST = { json: join(BUILD, "last.json"), html: join(BUILD, "last.html") };

async function readResult(path: string): Promise<Result> {
  return parseResult(decodeText(await readInput(path, MAX_RESULT_BYTES), path), path);
}

async function joinResults([first, ...others]: string[]): Promise<Result> {
  const result = await readResult(first);
  for (const path of others) addResult(result, await readResult(path));
  return result;
}

async function measure(flags: Flags): Promise<Result> {
  if (flags.parts.join() !== "race") chooseBenchmarks(flags.filter);
  const steps = await stepsOf(flags);
  const processor = cpus()[0]?.model.trim() ?? process.arch;
  const machine = `${processor}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${systemName()}`;
  const result = emptyResult(machine, { node: process.versions.node, ...versions() });
  for (const [i, { title, run }] of steps.entries()) {
    const start = performance.now();
    process.stderr.write(`[${i + 1}/${steps.length}] ${title} `);
    await run((findings) => {
      addFindings(result, findings);
      if (process.stderr.isTTY) process.stderr.write(".");
    });
    tell(` ${formatDuration((performance.now() - start) / 1000)}`);
    result.steps = steps.slice(0, i + 1).map((step) => step.title);
    await writeAtomic(LAST.json, encodeResult(result));
  }
  return result;
}

function terminalReport(result: Result, comparison?: Comparison): string {
  const { tables, notes, targets } = textReport(result, comparison);
  const style = styleFor(process.stdout);
  return `\n${tablesText("", tables, notes, style)}\n${tablesText("", [targets], [], style)}`;
}

async function offerPage({ site, serve }: Flags): Promise<void> {
  const { buildSite } = await import("./site.ts");
  const folder = await buildSite(resolve(site ?? scratchFolder()));
  if (!serve) return tell(`The page is in ${folder}. Any static host will serve it.`);
  const { serveSite } = await import("../../../web/scripts/site-server.ts");
  tell(`Open ${(await serveSite({ folder, base: "/", isolated: true })).url} in a browser. Ctrl-C stops the server.`);
}

async function main(flags: Flags): Promise<void> {
  if (flags.list) return print(`${chooseBenchmarks(flags.filter).map(labelOf).join("\n")}\n`);
  if (flags.site !== undefined || flags.serve) return offerPage(flags);
  const json = typeof flags.json === "string" && flags.json !== "-" ? flags.json : undefined;
  const inputs = [flags.compare, flags.corpus, ...(flags.from ?? [])];
  for (const input of inputs) noteInput(input);
  await claimFile("--json", json);
  await claimFile("--html", flags.html);
  const earlier = flags.compare === undefined ? undefined : await readResult(flags.compare);
  const result = await (flags.from ? joinResults(flags.from) : measure(flags));
  const comparison = earlier && compare(earlier, result);
  if (flags.json && !json) await print(encodeResult(result));
  else await print((flags.markdown ? markdownReport : terminalReport)(result, comparison));
  if (json) await writeAtomic(json, encodeResult(result));
  const html = flags.html ?? (flags.from ? undefined : LAST.html);
  if (html) await writeAtomic(html, htmlReport(result, comparison));
  if (flags.from || !html) return;
  tell(`Saved ${[json ?? LAST.json, html].map((path) => resolve(path)).join(" and ")}.`);
  if (hasFailed(result)) process.exitCode = 1;
}

// npm runs a script in the checkout's root, and the user's paths start from where they stood.
if (process.env.npm_lifecycle_event === "bench") process.chdir(process.env.INIT_CWD ?? ".");
// Through `exit`, so that scratch files and processes are cleared away.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(130));
process.stdout.on("error", () => {});

try {
  await main(parseFlags(process.argv.slice(2)));
} catch (error) {
  const code = error instanceof WebgopError ? error.code : "internal";
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    tell(`bench: ${code === "usage" ? "" : `${code}: `}${messageOf(error)}`);
    process.exitCode = code === "usage" ? 2 : 1;
  }
}
