import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { ENCODER_FILE, type EncoderSpec, encoderBytes } from "@webgop/core/acoustic/whisper/encoder";
import { DEFAULT_MODEL } from "@webgop/core/api/scorer";
import { WebgopError } from "@webgop/core/errors";
import { megabytes } from "@webgop/core/hub/megabytes";
import type { Command } from "commander";
import { cachedFile, type EncoderAccess, hubCache } from "../hub/cache.ts";
import { encodeEncoderFile, readEncoderFile } from "../hub/encoder-file.ts";
import { cachedEncoders, type EncoderState, removeCached, stateOf } from "../hub/inventory.ts";
import { obtainEncoder } from "../hub/obtain.ts";
import { withProgressBar } from "../hub/progress-bar.ts";
import { claimFile } from "../io/claim.ts";
import { writeAtomic } from "../io/files.ts";
import { print, printable, tell } from "../io/terminal.ts";
import { builtInModels, findModel, readModel } from "../models/store.ts";
import { addEncoderOptions, addExamples } from "../options/common.ts";

interface Entry {
  name: string;
  default: boolean;
  path: string;
  bytes: number;
  state: EncoderState["state"];
  encoder: (EncoderSpec & Omit<EncoderState, "state"> & { bytes: number }) | null;
}

async function entryOf(name: string, access: EncoderAccess): Promise<Entry> {
  const path = findModel(name);
  const { encoder: spec } = await readModel(name);
  const entry = { name, default: name === DEFAULT_MODEL, path, bytes: statSync(path).size };
  if (!spec) return { ...entry, state: "ready", encoder: null };
  const { state, ...place } = await stateOf(spec, access);
  return { ...entry, state, encoder: { ...spec, bytes: encoderBytes(spec), ...place } };
}

function tableOf(entries: Entry[]): string[] {
  const rows = entries.map(({ name, bytes, state, encoder, default: isDefault }) => [
    printable(name) + (isDefault ? " (default)" : ""),
    megabytes(bytes),
    encoder ? `${encoder.repository}, ${megabytes(encoder.bytes)}` : "none",
    {
      ready: "ready",
      missing: "not downloaded",
      partial: `${megabytes(encoder?.downloadedBytes ?? 0)} downloaded`,
      damaged: "damaged",
    }[state],
  ]);
  rows.unshift(["model", "size", "encoder", "state"]);
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}

function noteOf({ name, state, encoder }: Entry): string[] {
  if (!encoder) return [];
  if (state === "ready") return [`The encoder of ${name} is in ${encoder.path}`];
  return [
    encoder.fault ?? `The first use of ${name} downloads its encoder, and so does: webgop models download ${name}`,
  ];
}

async function list(names: string[], flags: EncoderAccess & { json?: boolean }): Promise<void> {
  const models: Entry[] = [];
  for (const name of names.length > 0 ? names : builtInModels()) models.push(await entryOf(name, flags));
  const listed = models.map(({ encoder }) => encoder && cachedFile(encoder));
  const otherEncoders = cachedEncoders().filter(({ path }) => !listed.includes(path));
  if (flags.json) return print(`${JSON.stringify({ schema: 1, cache: hubCache(), models, otherEncoders })}\n`);
  const notes = [
    ...models.flatMap(noteOf),
    ...otherEncoders.map(({ path, bytes }) => `Also cached, ${megabytes(bytes)}: ${path}`),
  ];
  await print(`${[...tableOf(models), ...(notes.length > 0 ? ["", ...notes.map(printable)] : [])].join("\n")}\n`);
}

async function download(name: string, flags: EncoderAccess & { to?: string }): Promise<void> {
  if (flags.to === "") throw new WebgopError("usage", "--to is empty. Name a folder.");
  const { encoder } = await readModel(name);
  if (!encoder) return tell(`${name} has no encoder, so there is nothing to download.`);
  const target = flags.to && join(flags.to, ENCODER_FILE);
  await claimFile("--to", target);
  if (target && existsSync(target)) {
    // Every model on the Hub has this file name, so it may be anyone's.
    await readEncoderFile(target, encoder).catch(() => {
      throw new WebgopError("usage", `${target} already exists, and is not this encoder. Name another folder.`);
    });
    return tell(`${target} already holds the encoder of ${name}.`);
  }
  const payload = await obtainEncoder(encoder, flags, withProgressBar);
  if (!target) return tell(`${name} is ready, and needs no network. Its encoder is in ${payload.path}`);
  await writeAtomic(target, encodeEncoderFile(encoder, payload));
  tell(`Wrote ${target}. Use it with --model ${name} --encoder-dir ${flags.to}`);
}

async function remove(name: string | undefined, { all = false }: { all?: boolean }): Promise<void> {
  if (all === (name !== undefined)) throw new WebgopError("usage", "Name a model, or pass --all.");
  const encoder = name === undefined ? undefined : (await readModel(name)).encoder;
  if (!all && !encoder) return tell(`${name} has no encoder, so there is nothing to remove.`);
  let freed = 0;
  let told = false;
  function onWait(): void {
    if (!told) tell("Another process is downloading it. Waiting for that to end.");
    told = true;
  }
  for (const path of encoder ? [cachedFile(encoder)] : cachedEncoders().map(({ path }) => path)) {
    freed += await removeCached(path, onWait);
  }
  tell(freed > 0 ? `Removed ${megabytes(freed)} from ${hubCache()}` : `There was nothing to remove in ${hubCache()}`);
  const left = encoder && (await stateOf(encoder, {}));
  if (left?.state === "ready") tell(`${name} still works, from a file that was left alone: ${left.path}`);
}

export function define(command: Command): void {
  const listing = command
    .command("list", { isDefault: true })
    .description("show each model's size, and whether it is ready (the default)")
    .argument("[name|dir...]", "models to show in place of the built-in ones")
    .option("--json", "print the list as JSON");
  addEncoderOptions(listing).action(list);
  const downloading = command
    .command("download")
    .description("fetch a model's encoder now, and check it")
    .argument("<name|dir>", "a built-in model or a model's folder")
    .option("--to <dir>", "also copy it into this folder, for another machine or a web site");
  addEncoderOptions(downloading).action(download);
  command
    .command("remove")
    .description("delete a model's encoder from the cache")
    .argument("[name|dir]", "a built-in model or a model's folder, which itself stays")
    .option("--all", "every encoder that WebGOP has downloaded")
    .action(remove);
  addExamples(
    command,
    "webgop models",
    "webgop models download accurate",
    "webgop models download accurate --to encoder",
    "webgop models remove accurate",
  );
}
