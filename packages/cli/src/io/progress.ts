import { clearLine, cursorTo } from "node:readline";
import cliProgress from "cli-progress";
import { formatDuration, holdLastLine, printable, tell } from "./terminal.ts";

export interface Progress {
  advance(count?: number, note?: string): void;
  finish(): void;
}

/** How often a log file gets a line. */
const LOG_INTERVAL_MS = 10_000;

/** A bar with the time left in a terminal; elsewhere, a line now and then. `done` counts work of an earlier run. */
export function startProgress(
  label: string,
  total: number,
  done = 0,
  format: (n: number) => string = String,
): Progress {
  const started = performance.now();
  let value = done;
  let lastNote = "";

  function status(): string {
    const seconds = (performance.now() - started) / 1000;
    const left = value > done && value < total ? (seconds * (total - value)) / (value - done) : undefined;
    const parts = [
      `${format(value)}/${format(total)}`,
      left === undefined ? "" : `${formatDuration(left)} left`,
      printable(lastNote),
    ];
    return parts.filter(Boolean).join(", ");
  }

  const { stderr } = process;
  const bar = stderr.isTTY && process.env.TERM !== "dumb" ? startBar(label, total, done, status) : undefined;
  let logged = started;
  return {
    advance(count = 1, note = lastNote) {
      value += count;
      lastNote = note;
      if (bar) bar.update(value);
      else if (performance.now() - logged >= LOG_INTERVAL_MS) {
        logged = performance.now();
        tell(`${label}: ${status()}`);
      }
    },
    finish() {
      holdLastLine(undefined);
      bar?.stop();
    },
  };
}

function startBar(label: string, total: number, done: number, status: () => string): cliProgress.SingleBar {
  const { stderr } = process;
  const bar = new cliProgress.SingleBar({
    ...cliProgress.Presets.shades_classic,
    stream: stderr,
    barsize: Math.max(5, Math.min(30, (stderr.columns || 80) - label.length - 45)),
    clearOnComplete: true,
    forceRedraw: true,
    // Trims long lines, and leaves the terminal's modes alone: a killed process could not restore them.
    linewrap: true,
    format: (options, { progress }) => `${label} ${cliProgress.Format.BarFormat(progress, options)} ${status()}`,
  });
  bar.start(total, done);
  holdLastLine((print) => {
    cursorTo(stderr, 0);
    clearLine(stderr, 0);
    print();
  });
  return bar;
}
