/** One benchmark, with every library that can do it. */
import type { Backend } from "@webgop/core/compute/backend";
import type { WebgpuBackend } from "@webgop/kernels/webgpu/backend";
import type { Entrant } from "../peers/peer.ts";
import { reasonOf, type Timing } from "../result.ts";
import type { Stopwatch, Warm } from "../timing.ts";
import type { Benchmark } from "./benchmark.ts";
import type { Check } from "./check.ts";

export interface Contender extends Pick<Timing, "by" | "native"> {
  enter(): Promise<Entrant[]>;
}

export function ownEntrant(backend: Backend, benchmark: Benchmark, rows: number): Entrant {
  const scope = backend.scope();
  const call = benchmark.prepare(scope, rows);
  async function run(count: number): Promise<void> {
    for (let i = 0; i < count; i++) {
      const outputs = call();
      if (!benchmark.inPlace) scope.free(...outputs);
    }
    await scope.read();
  }
  async function gpuMs(count: number): Promise<number | undefined> {
    const elapsed = (): number | undefined => (backend as Partial<WebgpuBackend>).gpuSeconds?.();
    const before = elapsed();
    if (before === undefined) return undefined;
    await run(count);
    // A browser rounds timestamps, perhaps to nothing.
    return (1000 * ((elapsed() ?? before) - before)) / count || undefined;
  }
  return { answer: () => scope.read(...call()), run, gpuMs, dispose: () => scope.release() };
}

class WrongAnswer extends Error {}

/** The fastest of the ways that give the right answer. Throws the first fault if none does. */
async function qualify(entrants: Entrant[], check: Check, stopwatch: Stopwatch): Promise<Warm & Entrant> {
  const right: (Warm & Entrant)[] = [];
  const faults: unknown[] = [];
  for (const entrant of entrants) {
    try {
      const mismatch = check(await entrant.answer());
      if (mismatch) throw new WrongAnswer(`Wrong answer: ${mismatch}.`);
      right.push({ ...entrant, ...(await stopwatch.warmUp(entrant.run)) });
    } catch (error) {
      faults.push(error);
    }
  }
  if (right.length === 0) throw faults[0];
  return right.reduce((best, each) => (each.ms < best.ms ? each : best));
}

/** A wrong answer is never timed, and one library's fault does not stop the others. */
export async function contest(contenders: Contender[], check: Check, stopwatch: Stopwatch): Promise<Timing[]> {
  const timings = contenders.map(({ by, native }): Timing => ({ by, native }));
  const entered: Entrant[] = [];
  const finalists: (Warm & Entrant & { timing: Timing })[] = [];
  try {
    for (const [i, timing] of timings.entries()) {
      try {
        const entrants = await contenders[i].enter();
        entered.push(...entrants);
        finalists.push({ ...(await qualify(entrants, check, stopwatch)), timing });
      } catch (error) {
        Object.assign(timing, { fault: reasonOf(error) }, error instanceof WrongAnswer && { wrong: true });
      }
    }
    const summaries = await stopwatch.race(finalists);
    for (const [i, { timing, form, count, gpuMs }] of finalists.entries()) {
      Object.assign(timing, { ms: summaries[i], form, gpuMs: await gpuMs?.(count) });
    }
    return timings;
  } finally {
    for (const entrant of entered) await entrant.dispose();
  }
}
