import { idOfFile } from "@webgop/core/api/audio-input";
import { MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from "@webgop/core/audio/limits";
import { WebgopError } from "@webgop/core/errors";
import { FORMATS, renderOne } from "@webgop/core/formats/output";
import { resolveMethods } from "@webgop/core/gop/methods";
import { failure, isFailure, type Result, type WordResult } from "@webgop/core/result/result";
import { resolveAccent } from "@webgop/core/text/accents";
import { type Command, Option } from "commander";
import { claimFile } from "../io/claim.ts";
import { readPassage, writeAtomic } from "../io/files.ts";
import { noteInput } from "../io/inputs.ts";
import { print, printable, tell } from "../io/terminal.ts";
import { readModel } from "../models/store.ts";
import {
  addEngineOptions,
  addExamples,
  addScoringOptions,
  type EngineFlags,
  integer,
  type ScoringFlags,
  scoreOptionsOf,
} from "../options/common.ts";
import { chosenFormat, formatOption, type OutputFlags } from "../options/format.ts";
import { attachmentsOf, withAudioOption } from "../report/attachments.ts";
import { shortNames } from "../report/short-names.ts";
import type { LiveFlags } from "../scoring/live-input.ts";
import { withRecording } from "../scoring/one-recording.ts";

interface Flags extends EngineFlags, ScoringFlags, OutputFlags, LiveFlags {
  textFile?: string;
  withAudio?: boolean;
}

async function readPrompt(audio: string, text: string | undefined, textFile: string | undefined): Promise<string> {
  if (textFile === undefined) {
    if (text !== undefined) return text;
    throw new WebgopError("usage", "Give the text that was read, in quotes after the audio, or with --text-file.");
  }
  if (text !== undefined) throw new WebgopError("usage", "Give the text or --text-file, not both.");
  if (audio === "-" && textFile === "-")
    throw new WebgopError("usage", "Standard input can hold the audio or the text, not both.");
  return readPassage(textFile);
}

async function assessLive(text: string, flags: Flags): Promise<Result> {
  const { scoreLive } = await import("../scoring/live-input.ts");
  const show = (word: WordResult, index: number): unknown =>
    flags.json && (flags.out ?? "-") === "-"
      ? print(`${JSON.stringify({ index, word })}\n`)
      : tell(`${printable(word.text)}: ${word.verdict}`);
  return scoreLive(text, flags, show);
}

async function assess(id: string, audio: string, text: string, flags: Flags): Promise<Result> {
  if (flags.live && audio !== "-")
    throw new WebgopError("usage", '--live reads standard input. Give "-" as the audio.');
  if (flags.live) return assessLive(text, flags);
  if (flags.sampleRate || flags.stopAtEnd)
    throw new WebgopError("usage", "--sample-rate and --stop-at-end need --live.");
  const bare = await readModel(flags.model);
  resolveMethods(flags.methods, bare);
  resolveAccent(flags.accent, bare);
  const [outcome] = await withRecording(bare, audio, flags, (engine, recording) =>
    engine.score([{ id, recording, text }], scoreOptionsOf(flags)),
  );
  if (isFailure(outcome)) throw new WebgopError(outcome.error.code, outcome.error.message);
  return outcome;
}

async function score(audio: string, text: string | undefined, flags: Flags): Promise<void> {
  const out = flags.out === "-" ? undefined : flags.out;
  noteInput(audio);
  await claimFile("--out", out);
  const format = chosenFormat(flags) ?? (out === undefined ? undefined : FORMATS.json);
  const id = audio === "-" ? "audio" : idOfFile(audio);
  const attach = attachmentsOf([{ id, text: "", source: { path: audio } }], format, flags.withAudio);
  const shorten = shortNames(audio, [], format);
  let result: Result;
  try {
    result = await assess(id, audio, await readPrompt(audio, text, flags.textFile), flags);
  } catch (error) {
    // A program that reads standard output gets the failure there. A file of earlier results is left alone.
    const outcome = failure(id, error);
    if (format && out === undefined && outcome.error.code !== "usage")
      await print(renderOne(format, shorten(outcome), await attach(outcome)));
    throw error;
  }
  if (!format) {
    const { report, styleFor } = await import("../report/report.ts");
    await print(report(result, styleFor(process.stdout), { gop: flags.methods !== undefined }));
  } else if (out === undefined) await print(renderOne(format, shorten(result), await attach(result)));
  else await writeAtomic(out, renderOne(format, shorten(result), await attach(result)));
}

export function define(command: Command): void {
  command
    .argument("<audio>", 'a WAV, FLAC, MP3, Ogg, WebM, M4A, AIFF or other audio file, or "-" for standard input')
    .argument("[text]", "what the speaker was asked to read, in quotes")
    .option("--text-file <file>", "read the text from a .txt, .docx or .rtf file")
    .addOption(new Option("--json", "print the result as JSON").conflicts("format"))
    .option("--live", "score standard input as it arrives: a WAV stream, or 16-bit mono PCM")
    .option(
      "--sample-rate <Hz>",
      "of live PCM with no header (default: 16000)",
      integer(MIN_SAMPLE_RATE, MAX_SAMPLE_RATE),
    )
    .option("--stop-at-end", "stop listening once the text has been read")
    .addOption(formatOption())
    .addOption(withAudioOption())
    .option("-o, --out <file>", "write the result to a file");
  addScoringOptions(addEngineOptions(command)).action(score);
  addExamples(
    command,
    'webgop score recording.wav "We call it bear."',
    "webgop score samples/weather.wav --text-file samples/weather.txt --out weather.TextGrid",
    'cat recording.mp3 | webgop score - "We call it bear." --json --methods all',
  );
}
