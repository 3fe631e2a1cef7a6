import { lookup } from "node:dns/promises";
import { isIPv6 } from "node:net";
import { availableParallelism } from "node:os";
import { MAX_AUDIO_BYTES, MAX_AUDIO_SECONDS } from "@webgop/core/audio/limits";
import { WebgopError } from "@webgop/core/errors";
import { resolveMethods } from "@webgop/core/gop/methods";
import { resolveAccent } from "@webgop/core/text/accents";
import { type Command, InvalidArgumentError } from "commander";
import { MEBIBYTE } from "../io/files.ts";
import { printable, warn } from "../io/terminal.ts";
import {
  addEngineOptions,
  addExamples,
  addScoringOptions,
  type EngineFlags,
  int8Option,
  integer,
  type ScoringFlags,
  scoreOptionsOf,
} from "../options/common.ts";
import { LivePool } from "../scoring/live-pool.ts";
import { openInBackground } from "../scoring/open.ts";
import { modelOf, readSetup, withWeights } from "../scoring/setup.ts";
import { drainOption, runDaemon } from "../scoring/shutdown.ts";
import { isLoopback, readToken, TOKEN_VARIABLE } from "../service/access.ts";
import type { Limits } from "../service/admission.ts";
import { localEncoders } from "../service/encoders.ts";
import type { Exchange } from "../service/metrics.ts";
import { Service } from "../service/server.ts";
import { readWebApp } from "../service/site.ts";

/** Uploads together may hold this much memory, or four of the largest if that is more. */
const QUEUE_BYTES = 256 * MEBIBYTE;

interface Flags extends EngineFlags, ScoringFlags {
  int8?: boolean;
  port: number;
  host: string;
  allowOrigin?: string[];
  allowHost?: string[];
  maxUpload: number;
  maxDuration: number;
  maxQueue: number;
  maxSessions: number;
  idleTimeout: number;
  uploadTimeout: number;
  drainTimeout: number;
  accessLog?: boolean;
}

function addOrigin(text: string, earlier: string[] = []): string[] {
  if (text === "*") return [...earlier, text];
  const url = URL.canParse(text) ? new URL(text) : undefined;
  // An app's own scheme, as in capacitor://localhost, has no `origin` by the URL standard.
  const origin = url?.host && !url.host.includes("*") && `${url.protocol}//${url.host}`;
  if (origin && [origin, `${origin}/`].includes(url.href)) return [...earlier, origin];
  throw new InvalidArgumentError('Give a scheme and a host with no path, as in https://app.example.org, or "*".');
}

function addHost(text: string, earlier: string[] = []): string[] {
  if (/^[\w-]+(\.[\w-]+)*$/.test(text)) return [...earlier, text.toLowerCase()];
  throw new InvalidArgumentError("Give a name with no scheme or port, as in speech.example.org.");
}

async function addressOf(host: string): Promise<string> {
  if (host === "localhost") return "127.0.0.1";
  const found = host === "" ? undefined : await lookup(host.replace(/^\[(.*)\]$/, "$1")).catch(() => undefined);
  if (found) return found.address;
  throw new WebgopError("usage", `--host "${host}" has no address. Give one of this machine's, or 0.0.0.0 for all.`);
}

function limitsOf(flags: Flags): Limits {
  const uploadBytes = flags.maxUpload * MEBIBYTE;
  return {
    uploadBytes,
    uploadSeconds: flags.uploadTimeout,
    audioSeconds: flags.maxDuration,
    queueLength: flags.maxQueue,
    sessions: flags.maxSessions,
    idleSeconds: flags.idleTimeout,
    queueBytes: Math.max(QUEUE_BYTES, 4 * uploadBytes),
  };
}

function logLine(exchange: Exchange): void {
  const seconds = Number(exchange.seconds.toFixed(4));
  process.stdout.write(`${JSON.stringify({ version: 1, time: new Date(), ...exchange, seconds })}\n`);
}

async function serve(flags: Flags): Promise<void> {
  const token = readToken(process.env);
  const address = await addressOf(flags.host);
  const setup = await readSetup(flags);
  const model = modelOf(setup);
  resolveMethods(flags.methods, model);
  resolveAccent(flags.accent, model);
  const site = await readWebApp();
  if (site.size === 0)
    warn('The web app is not built, so only the API is served. Run "npm run setup" in the checkout.');
  if (!isLoopback(address) && token === undefined) {
    warn(`Anyone who can reach this machine can use the API. Set ${TOKEN_VARIABLE} to require a token.`);
  }
  const hosts =
    isLoopback(address) || flags.allowHost ? [flags.host.toLowerCase(), ...(flags.allowHost ?? [])] : undefined;

  const whole = await withWeights(setup);
  const scoring = await openInBackground(whole, flags);
  const live = new LivePool(whole, flags.threads ?? availableParallelism(), warn);
  try {
    const service = new Service({
      model,
      scoring,
      live,
      site,
      encoderOf: localEncoders(flags),
      defaults: scoreOptionsOf(flags),
      limits: limitsOf(flags),
      access: { token, hosts, origins: flags.allowOrigin ?? [] },
      log(exchange, fault) {
        if (fault !== undefined) warn(`A request failed with ${exchange.code}: ${printable(fault)}`);
        if (flags.accessLog) logLine(exchange);
      },
    });
    const port = await service.listen(address, flags.port);
    const url = `http://${isIPv6(address) ? `[${address}]` : address}:${port}/`;
    const api = `POST /v1/score uses the model ${model.name} on ${scoring.description}${token ? ", and needs the token" : ""}.`;
    await runDaemon(service, `WebGOP is at ${url}\n${api} Ctrl-C stops it.`, flags.drainTimeout);
  } finally {
    await Promise.all([scoring.close(), live.close()]);
  }
}

export function define(command: Command): void {
  command
    .option("--port <n>", "0 takes any free port", integer(0, 65_535), 8080)
    .option("--host <address>", "where to listen; 0.0.0.0 is every interface", "127.0.0.1")
    .option("--allow-origin <origin>", 'let pages of this origin, or "*", call the API; may be repeated', addOrigin)
    .option("--allow-host <name>", "answer to this name too, as behind a proxy; may be repeated", addHost)
    .option("--max-upload <MiB>", "a larger request gets 413", integer(1, MAX_AUDIO_BYTES / MEBIBYTE), 64)
    .option("--max-duration <seconds>", "a longer recording gets 413", integer(1, MAX_AUDIO_SECONDS), MAX_AUDIO_SECONDS)
    .option("--max-queue <n>", "with this many requests unanswered, the next gets 429", integer(1, 100_000), 256)
    .option("--upload-timeout <seconds>", "a slower upload gets 408", integer(1, 86_400), 120)
    .option("--max-sessions <n>", "with this many WebSockets open, the next gets 429", integer(1, 4000), 64)
    .option("--idle-timeout <seconds>", "a WebSocket that sends nothing for so long is closed", integer(1, 86_400), 20)
    .addOption(drainOption())
    .option("--access-log", "print a line of JSON for each request");
  addScoringOptions(addEngineOptions(command).addOption(int8Option())).action(serve);
  command.addHelpText("after", `\nWith ${TOKEN_VARIABLE} set, the API and /metrics need it as a bearer token.`);
  addExamples(
    command,
    "webgop serve --port 8080",
    'curl http://127.0.0.1:8080/v1/score -F audio=@recording.wav --form-string "text=We call it bear."',
  );
}
