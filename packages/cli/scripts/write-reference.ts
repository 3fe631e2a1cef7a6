// Writes the parts of the manual that follow from the code. With --check it only names those that are stale.
import { readFileSync, writeFileSync } from "node:fs";
import { FORMATS } from "@webgop/core/formats/output";
import { STEPS } from "@webgop/core/text/advice-steps";
import { Command, type Option } from "commander";
import { describeApi } from "../src/service/openapi.ts";

const ROOT = new URL("../../../", import.meta.url);
/** A flag that this many commands have is described once. */
const SHARED_BY = 8;

const read = (path: string): string => readFileSync(new URL(path, ROOT), "utf8");
const codes = (names: readonly string[]): string => names.map((name) => `\`${name}\``).join(", ");
const item = (name: string, meaning: string): string => `- \`${name}\`: ${meaning}`;

/** The names and summaries in a table of main.ts, which would run if it were imported. */
function table(name: string): string[][] {
  const body = read("packages/cli/src/main.ts").split(`const ${name}`)[1].split("};")[0];
  return [...body.matchAll(/([\w-]+)"?:\s+"(.+)",/g)].map((match) => match.slice(1));
}

async function commands(): Promise<string> {
  const trainers = table("TRAINERS").map(([name, summary]) => [`train ${name}`, summary]);
  const defined = await Promise.all(
    [...table("COMMANDS"), ...trainers].map(async ([name, summary]) => {
      const command = new Command();
      (await import(`../src/commands/${name.replace(" ", "-")}.ts`)).define(command);
      return { name, summary, options: [command, ...command.commands].flatMap((each) => each.options) };
    }),
  );
  const all = defined.flatMap(({ options }) => options).filter(({ hidden }) => !hidden);
  const isShared = ({ flags, description }: Option): boolean =>
    all.filter((other) => other.flags === flags && other.description === description).length >= SHARED_BY;
  const lines = defined.map(({ name, summary, options }) => {
    const own = new Set(options.filter((each) => !each.hidden && !isShared(each)).map(({ long }) => `${long}`));
    return item(name, own.size > 0 ? `${summary} (${codes([...own])}).` : `${summary}.`);
  });
  const shared = all.filter(isShared).map(({ long, description }) => item(`${long}`, `${description}.`));
  return [...lines, "", "Many commands share these:", "", ...new Set(shared)].join("\n");
}

interface Operation {
  summary: string;
  requestBody?: { content: Record<string, { schema: { properties: object } }> };
  responses: Record<string, { description: string }>;
}

function routes(): string {
  const { paths } = describeApi(false) as { paths: Record<string, Record<string, Operation>> };
  const lines = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { summary, requestBody }]) => {
      const form = requestBody?.content["multipart/form-data"].schema.properties;
      const fields = form ? ` Its form takes ${codes(Object.keys(form))}.` : "";
      return item(`${method.toUpperCase()} ${path}`, `${summary}.${fields}`);
    }),
  );
  const failures = Object.entries(paths["/v1/score"].post.responses).filter(([status]) => status !== "200");
  const statuses = failures.map(([status, { description }]) => item(status, description));
  return [...lines, "", "A failure is JSON, with one of these statuses:", "", ...statuses].join("\n");
}

function formats(): string {
  const lines = Object.values(FORMATS).map(({ name, label, extensions }) =>
    item(name, `${label} (${codes(extensions)}).`),
  );
  return lines.join("\n");
}

/** The members of a union in errors.ts, each with the comment above it. */
function union(type: string): string {
  const body = read("packages/core/src/errors.ts").split(`export type ${type} =`)[1].split('";')[0];
  const lines = [...body.matchAll(/(?:\/\*\* (.*) \*\/\s*)?\| "([^"]+)/g)].map(([, meaning, code]) => {
    if (!meaning) throw new Error(`Put a one-line /** comment */ above "${code}" in errors.ts.`);
    return item(code, meaning);
  });
  return lines.join("\n");
}

const reference = `<!-- Written from the code by \`npm run docs\`. Do not edit. -->

# Reference

## Commands

\`webgop COMMAND --help\` explains each flag, with its default and examples. Results go to standard output or \`--out\`, and
messages to standard error. The exit code is 0 when all was scored, 1 when some input could not be, and 2 for wrong usage.
\`NO_COLOR\` and \`FORCE_COLOR\` set the report's colour, and \`COLUMNS\` its width in a pipe.

${await commands()}

## Formats

\`--format\` or the extension of \`--out\` chooses [a format](apps/results.md#other-formats).

${formats()}

## Routes

[The service](apps/service.md) explains each field at \`/openapi.json\`.

${routes()}

## Errors

Codes are stable, and new ones can appear. The \`message\` beside each gives the cause and the cure, and may be reworded.

${union("ErrorCode")}

## Warnings

A result with a warning was scored, but is less reliable.

${union("WarningCode")}
`;

const files = { "docs/reference.md": reference, "schema/advice-steps.json": `${JSON.stringify(STEPS, null, 2)}\n` };
for (const [path, text] of Object.entries(files)) {
  if (!process.argv.includes("--check")) writeFileSync(new URL(path, ROOT), text);
  else if (read(path) !== text) console.log(`${path} is stale. Run "npm run docs", and commit it.`);
}
