/** `webgop score` as a cold process: its start against Node's own, and its memory by the length of the recording. */
import { join } from "node:path";
import { loadUtterance } from "@webgop/cli/corpus/load";
import { writeAtomic } from "@webgop/cli/io/files";
import { valueFrom } from "../job/figure.ts";
import { LENGTHS, repeated, secondsOf } from "../job/workload.ts";
import type { Emit } from "../result.ts";
import { summarise } from "../timing.ts";
import { BARE_NODE, SCORE } from "../topics.ts";
import { encodeWav, sampleItem } from "./corpus.ts";
import { COMMAND, runNode } from "./processes.ts";

const ROUNDS = 15;
/** Nearly six minutes. */
const LONGEST = 64;

export async function runCold({ model, folder }: { model: string; folder: string }, emit: Emit): Promise<void> {
  const sample = await loadUtterance(sampleItem());
  async function commandFor(times: number): Promise<string[]> {
    const { recording, text } = repeated(sample, times);
    const audio = join(folder, `sample-${times}.wav`);
    await writeAtomic(audio, encodeWav(recording));
    return [COMMAND, "score", audio, text, "--model", model];
  }

  const commands = Object.entries({ [BARE_NODE]: ["-e", "0"], [SCORE]: await commandFor(1) });
  const times = commands.map((): number[] => []);
  // Round 0 fills the disk's cache.
  for (let round = 0; round <= ROUNDS; round++) {
    for (const [i, [, args]] of commands.entries()) times[i].push((await runNode(args)).ms);
  }
  const summaries = times.map((ms) => summarise(ms.slice(1)));
  emit({
    figures: commands.map(([series], i) => ({ topic: "coldStart", series, ...valueFrom(summaries[i]) })),
    notes: [`The cold process scored ${secondsOf(sample).toFixed(1)} s of speech.`],
  });

  for (const length of [...LENGTHS, LONGEST]) {
    const { peakMiB } = await runNode(await commandFor(length), { peak: true });
    const x = Math.round(length * secondsOf(sample));
    emit({ figures: [{ topic: "lengthMemory", series: SCORE, x, value: peakMiB }] });
  }
}
