import { idOfFile } from "@webgop/core/api/audio-input";
import { WebgopError } from "@webgop/core/errors";
import type { Choice } from "@webgop/core/result/choice";
import { failure, isFailure } from "@webgop/core/result/result";
import type { Command } from "commander";
import { print, printable, warn } from "../io/terminal.ts";
import { readModel } from "../models/store.ts";
import { accentOption, addEngineOptions, addExamples, type EngineFlags } from "../options/common.ts";
import { withRecording } from "../scoring/one-recording.ts";

interface Flags extends EngineFlags {
  accent?: string;
  json?: boolean;
}

function table({ choices }: Choice): string {
  const highest = Math.max(...choices.map(({ probability }) => probability));
  const line = ({ text, probability }: Choice["choices"][number]): string =>
    `${probability === highest ? ">" : " "} ${(100 * probability).toFixed(1).padStart(5)}%  ${printable(text)}\n`;
  return choices.map(line).join("");
}

async function choose(audio: string, texts: string[], flags: Flags): Promise<void> {
  if (texts.length < 2) throw new WebgopError("usage", "Give two texts or more to choose among, each in quotes.");
  const id = audio === "-" ? "audio" : idOfFile(audio);
  try {
    const choice = await withRecording(await readModel(flags.model), audio, flags, (engine, recording) =>
      engine.choose({ id, recording, texts, accent: flags.accent }),
    );
    if (isFailure(choice)) throw new WebgopError(choice.error.code, choice.error.message);
    await print(flags.json ? `${JSON.stringify(choice)}\n` : table(choice));
    if (!flags.json) for (const { message } of choice.warnings) warn(printable(message));
  } catch (error) {
    const outcome = failure(id, error);
    if (flags.json && outcome.error.code !== "usage") await print(`${JSON.stringify(outcome)}\n`);
    throw error;
  }
}

export function define(command: Command): void {
  command
    .argument("<audio>", 'a recording of up to a minute, or "-" for standard input')
    .argument("<texts...>", "what the speaker may have said, each in quotes")
    .addOption(accentOption())
    .option("--json", "print the probabilities as JSON");
  addEngineOptions(command).action(choose);
  addExamples(
    command,
    "webgop choose recording.wav ship sheep",
    'webgop choose answer.mp3 "Yes, I do." "No, I don\'t." --json',
  );
}
