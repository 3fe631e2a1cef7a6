import { setTimeout as sleep } from "node:timers/promises";
import { WebgopError } from "@webgop/core/errors";
import { Option } from "commander";
import { formatDuration, tell } from "../io/terminal.ts";
import { integer } from "../options/common.ts";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Gives `drainTimeout`. The default is within the 30 s that Kubernetes allows before it kills. */
export function drainOption(): Option {
  return new Option("--drain-timeout <seconds>", "how long work under way may take after SIGTERM")
    .argParser(integer(0, 86_400))
    .default(25);
}

/** A process that runs until it is told to stop. */
export interface Daemon {
  /** Rejects if it cannot go on. */
  readonly broken: Promise<never>;
  /** Takes no more work, and resolves when what it has is done. */
  drain(): Promise<void>;
}

/** A promise for `Daemon.broken`, and the means to reject it. */
export function breaker(): { broken: Promise<never>; trip(error: unknown): void } {
  let trip: (error: unknown) => void = () => {};
  const broken = new Promise<never>((_, reject) => {
    trip = reject;
  });
  broken.catch(() => {});
  return { broken, trip };
}

/** Prints `greeting`, waits for Ctrl-C, SIGTERM or a breakdown, then drains. A second signal kills at once. */
export async function runDaemon(daemon: Daemon, greeting: string, drainSeconds: number): Promise<void> {
  const signalled = new Promise<void>((resolve) => {
    function stop(): void {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    }
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
  });
  tell(greeting);
  const ended = Promise.race([signalled, daemon.broken]);
  await Promise.allSettled([ended]);
  const draining = daemon.drain();
  tell("Stopping, once the work under way is done.");
  const drained = await Promise.race([draining.then(() => true), sleep(drainSeconds * 1000, false)]);
  await ended;
  if (drained) return;
  throw new WebgopError(
    "busy",
    `Work was still under way after ${formatDuration(drainSeconds)}, and was dropped. --drain-timeout allows longer.`,
  );
}
