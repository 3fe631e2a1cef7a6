import { messageOf, WebgopError } from "@webgop/core/errors";
import { Command, CommanderError } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { tell } from "./io/terminal.ts";

/** Each lives in commands/NAME.ts, and loads only when asked for. */
const COMMANDS: Record<string, string> = {
  score: "assess one recording, phone by phone",
  choose: "say which of several texts a recording is of",
  batch: "score a corpus",
  evaluate: "compare results with experts' labels",
  models: "list the models, and download or remove their encoders",
  doctor: "show which adapter and backend this machine offers",
  serve: "serve the web app and the HTTP API",
  worker: "score jobs from a Redis queue",
  adapt: "adapt a model to your own speakers",
  "compute-gop": "stand in for Kaldi's compute-gop",
  import: "turn a Kaldi or MFA model into a WebGOP model",
  calibrate: "fit an imported model's verdicts on correct speech, with no raters",
};

/** Each lives in commands/train-NAME.ts. */
const TRAINERS: Record<string, string> = {
  gmm: "train a GMM-HMM from a flat start",
  tdnn: "train a neural acoustic model",
  head: "train an acoustic model on a pretrained encoder",
  scorer: "fit scores and verdicts to experts' labels",
  delivery: "fit stress, fluency and prosody",
  tones: "learn a tonal language's tones from pitch",
  classifier: "train a mispronunciation classifier",
  thresholds: "fit each phone's threshold",
  "max-f1": "train a model for the best F1 of its verdicts",
};

interface CommandModule {
  define(command: Command): void;
}

/** Lists a table's commands under `parent`, and loads the one that `words` name. */
async function addCommands(
  parent: Command,
  table: Record<string, string>,
  words: string[],
  prefix = "",
): Promise<void> {
  const wanted = words[0] === "help" ? words[1] : words[0];
  for (const [name, summary] of Object.entries(table)) {
    const command = parent.command(name).summary(summary);
    if (name !== wanted) continue;
    command.description(`${summary[0].toUpperCase()}${summary.slice(1)}.`);
    command.showHelpAfterError(`Run "webgop ${prefix.replace("-", " ")}${name} --help" for its usage.`);
    const module: CommandModule = await import(`./commands/${prefix + name}.ts`);
    module.define(command);
  }
}

async function run(words: string[]): Promise<void> {
  const program = new Command("webgop")
    .description("Phone-by-phone pronunciation scoring on WebGPU and WebAssembly.")
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text) => tell(text.replace(/^error:/, "webgop:").trimEnd()) })
    .showHelpAfterError('Run "webgop --help" for the commands.')
    .addHelpText("after", '\nExample:\n  webgop score recording.wav "We call it bear."');
  await addCommands(program, COMMANDS, words);
  const train = program
    .command("train")
    .description(`train a model: ${Object.keys(TRAINERS).join(", ")}`)
    .addHelpText("after", "\nExample:\n  webgop train gmm --help");
  await addCommands(train, TRAINERS, words[0] === "train" ? words.slice(1) : [], "train-");
  await program.parseAsync(words, { from: "user" });
}

/** Tells the user, and gives the exit code. */
function report(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  const known = error instanceof WebgopError ? error : undefined;
  if (known?.code === "usage") tell(`webgop: ${known.message}`);
  else tell(`webgop: ${known?.code ?? "internal"}: ${messageOf(error)}`);
  if (process.env.WEBGOP_DEBUG && error instanceof Error) tell(error.stack ?? "");
  return known?.code === "usage" ? 2 : 1;
}

/** Does not wait for the event loop to empty: a GPU binding or a thread could hold it for ever. */
async function exit(code?: number): Promise<never> {
  const streams = [process.stdout, process.stderr];
  await Promise.all(streams.map((stream) => new Promise((flushed) => stream.write("", flushed))));
  process.exit(code ?? process.exitCode);
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // The reader has all it wants, as with `| head`.
  if (error.code === "EPIPE") process.exit();
  process.exit(report(new WebgopError("unwritable-file", `Standard output cannot be written: ${error.message}`)));
});
process.stderr.on("error", () => {});
// A write past a file size limit must fail by name. Node ignores this signal only until a library has listened to it.
process.on("SIGXFSZ", () => {});
process.on("uncaughtException", (error) => void exit(report(error)));

// An action that fails in part sets `process.exitCode`. A server's action resolves when it has stopped.
run(process.argv.slice(2)).then(
  () => exit(),
  (error: unknown) => exit(report(error)),
);
