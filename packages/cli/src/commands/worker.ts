import { WebgopError } from "@webgop/core/errors";
import type { Command } from "commander";
import { warn } from "../io/terminal.ts";
import { addEngineOptions, addExamples, type EngineFlags, int8Option, integer } from "../options/common.ts";
import { identify } from "../queue/protocol.ts";
import { causeOf, connect, PASSWORD_VARIABLE, parseAddress } from "../queue/redis.ts";
import { startWorker } from "../queue/worker.ts";
import { openInBackground } from "../scoring/open.ts";
import { readSetup } from "../scoring/setup.ts";
import { drainOption, runDaemon } from "../scoring/shutdown.ts";

interface Flags extends EngineFlags {
  queue: string;
  lease: number;
  int8?: boolean;
  drainTimeout: number;
}

async function work(flags: Flags): Promise<void> {
  const address = parseAddress(flags.queue);
  const setup = await readSetup(flags);
  const identity = identify(setup);
  const redis = await connect(address, warn);
  const scoring = await openInBackground(setup, flags);
  try {
    const worker = await startWorker({ redis, address, identity, scoring, leaseSeconds: flags.lease, warn });
    const greeting = `Taking jobs from ${address.label} on ${scoring.description}, with ${identity.label}.`;
    await runDaemon(worker, greeting, flags.drainTimeout);
  } catch (error) {
    if (error instanceof WebgopError) throw error;
    throw new WebgopError("queue-unavailable", `${address.label} cannot be used: ${causeOf(error, address)}.`);
  } finally {
    redis.disconnect();
    await scoring.close();
  }
}

export function define(command: Command): void {
  command
    .requiredOption("--queue <url>", `redis://HOST:PORT, with any password in it or in ${PASSWORD_VARIABLE}`)
    .option("--lease <seconds>", "how long a silent worker keeps its jobs from the others", integer(1, 3600), 15)
    .addOption(drainOption());
  addEngineOptions(command).addOption(int8Option()).action(work);
  addExamples(
    command,
    "webgop worker --queue redis://127.0.0.1:6379",
    "webgop batch recordings/ --queue redis://127.0.0.1:6379 --out results.jsonl",
  );
}
