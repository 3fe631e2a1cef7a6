import { WebgopError } from "@webgop/core/errors";
import { readText } from "../io/files.ts";

/** Every Kaldi program takes these, so scripts may pass them. */
const IGNORED = ["print-args", "verbose"];

export const KALDI_OPTIONS_HELP = `  --config=FILE              more options, one a line
  --print-args, --verbose=N  accepted and ignored`;

/**
 * Kaldi's grammar: `--name=value`, a bare `--name` for true (here ""), and "_" for "-" in names. The options in `valued`
 * also take `--name value`, as the other commands' do. The command line overrides `--config`.
 */
export async function parseKaldiArguments<Options extends Record<string, string>>(
  words: string[],
  defaults: Options,
  valued: string[],
): Promise<{ options: Options; operands: string[] }> {
  const split = (list: string[]): { given: Map<string, string>; operands: string[] } => {
    const given = new Map<string, string>();
    const operands: string[] = [];
    for (let i = 0; i < list.length; i++) {
      const match = /^--([^=]+)(?:=(.*))?$/s.exec(list[i]);
      if (!match) {
        if (list[i] !== "--") operands.push(list[i]);
        continue;
      }
      const name = match[1].toLowerCase().replaceAll("_", "-");
      if (!Object.hasOwn(defaults, name) && ![...IGNORED, "config"].includes(name)) {
        throw new WebgopError("usage", `Unknown option --${match[1]}. Pass --help for the options.`);
      }
      const value = match[2] ?? ([...valued, "config"].includes(name) ? list[++i] : "");
      if (value === undefined) throw new WebgopError("usage", `--${name} needs a value, as in --${name}=VALUE.`);
      given.set(name, value.trim());
    }
    return { given, operands };
  };

  const { given, operands } = split(words);
  const config = given.get("config");
  const lines = config ? (await readText(config)).split(/\r\n?|\n/) : [];
  const stored = split(lines.map((line) => line.replace(/#.*/, "").trim()).filter(Boolean));
  if (stored.operands.length > 0) {
    throw new WebgopError("usage", `${config}: "${stored.operands[0]}" should be --name=value.`);
  }
  return { options: { ...defaults, ...Object.fromEntries([...stored.given, ...given]) }, operands };
}
