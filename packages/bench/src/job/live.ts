/** The step of a live session, in which a tenth of a second is heard, tracked and, where a word has ended, judged. */
import type { Backend } from "@webgop/core/compute/backend";
import { Follower } from "@webgop/core/live/follower";
import { guideOf } from "@webgop/core/live/guide";
import { STEP_SECONDS } from "@webgop/core/live/session";
import type { Pronouncer } from "@webgop/core/text/prompt";
import type { Figure } from "../result.ts";
import type { Stopwatch } from "../timing.ts";
import { valueFrom } from "./figure.ts";
import type { Workload } from "./workload.ts";

/** One learner, and a class whose steps go through the kernels together. */
const READERS = [1, 16];

/** The mean step of reading the sample. A model that is followed by another's ears has no steps of its own. */
export async function liveFigures(
  openBackend: () => Promise<Backend>,
  { model, sample }: Workload,
  pronouncer: Pronouncer,
  stopwatch: Stopwatch,
  series: string,
): Promise<Figure[]> {
  if (guideOf(model)) return [];
  const follower = new Follower(model, await openBackend(), pronouncer);
  const { samples, sampleRate } = sample.recording;
  const step = Math.floor(STEP_SECONDS * sampleRate);
  const steps = Math.floor(samples.length / step);
  async function read(session: number): Promise<void> {
    for (let i = 0; i < steps; i++) {
      const setup = i === 0 ? { text: sample.text, sampleRate, options: {} } : undefined;
      await follower.push({ session, setup, samples: samples.subarray(i * step, (i + 1) * step) });
    }
    await follower.push({ session });
  }
  const warm = [];
  for (const readers of READERS) {
    async function run(count: number): Promise<void> {
      for (let call = 0; call < count; call++) await Promise.all(Array.from({ length: readers }, (_, i) => read(i)));
    }
    warm.push(await stopwatch.warmUp(run));
  }
  const times = await stopwatch.race(warm);
  await follower.dispose();
  return READERS.map((x, i) => ({ topic: "liveStep", series, x, ...valueFrom(times[i], (ms) => ms / steps / x) }));
}
