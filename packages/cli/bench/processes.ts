// Starts the programs of a benchmark, and reads what they use from Linux's /proc.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { packagePath } from "../src/package-root.ts";

export type Child = ChildProcessWithoutNullStreams;

/** USER_HZ is 100 on every architecture that Node runs on. */
const MS_PER_TICK = 10;

const running = new Set<Child>();
process.on("exit", () => {
  for (const child of running) child.kill("SIGKILL");
});

export function launch(program: string, args: string[]): Child {
  const child = spawn(program, args);
  running.add(child);
  return child.on("exit", () => running.delete(child));
}

export function webgop(...args: string[]): Child {
  return launch(process.execPath, [packagePath("packages/cli/bin/webgop.js"), ...args]);
}

/** Rejects with all that it printed if it ends first. */
export function waitToSay(child: Child, pattern: RegExp): Promise<RegExpExecArray> {
  return new Promise((resolve, reject) => {
    let output = "";
    function hear(chunk: Buffer): void {
      output += chunk;
      const match = pattern.exec(output);
      if (match) resolve(match);
    }
    child.stdout.on("data", hear);
    child.stderr.on("data", hear);
    child.on("error", reject).on("close", () => reject(new Error(output)));
  });
}

export async function stop(child: Child): Promise<void> {
  if (child.kill()) await once(child, "close");
}

/** User and system time, of all threads or of the event loop's alone. */
export function cpuMs({ pid }: { pid?: number }, threads: "all" | "main" = "all"): number {
  const stat = readFileSync(threads === "all" ? `/proc/${pid}/stat` : `/proc/${pid}/task/${pid}/stat`, "utf8");
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  return (Number(fields[11]) + Number(fields[12])) * MS_PER_TICK;
}

export function residentMiB({ pid }: { pid?: number }): number {
  return Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;
}

/**
 * What each item costs in a run's steady state, which leaves out starting, warming up and the last stragglers.
 * `counters` are running totals, such as CPU time; `ms` is the clock's.
 */
export class SteadyCost<Name extends string> {
  private readonly marks: { done: number; totals: Record<string, number> }[] = [];

  constructor(
    private readonly count: number,
    private readonly counters: () => Record<Name, number>,
  ) {}

  advance(done: number): void {
    if (done >= [0.2, 0.85][this.marks.length] * this.count) {
      this.marks.push({ done, totals: { ...this.counters(), ms: performance.now() } });
    }
  }

  of(name: Name | "ms"): number {
    const [from, to] = this.marks;
    if (!to) throw new Error("The run was too short to measure. Ask for more requests.");
    return (to.totals[name] - from.totals[name]) / (to.done - from.done);
  }
}
