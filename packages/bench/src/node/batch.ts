/** `webgop batch` as users run it: against soundswallower, by threads, and on ten times the corpus. */
import { readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import { counted } from "@webgop/cli/io/terminal";
import { sum } from "@webgop/core/math/numeric";
import { isFailure, type Outcome } from "@webgop/core/result/result";
import { timesRealTime, valueFrom } from "../job/figure.ts";
import { type Emit, type Figure, reasonOf } from "../result.ts";
import { summarise } from "../timing.ts";
import { BATCH, SOUNDSWALLOWER } from "../topics.ts";
import { bundleForNode } from "./build.ts";
import { type Clip, filled, writeManifest } from "./corpus.ts";
import { COMMAND, type Finished, runNode } from "./processes.ts";
import { type Aligned, readableBySoundswallower } from "./soundswallower.ts";

export interface BatchOptions {
  model: string;
  clips: Clip[];
  /** Seconds. */
  audio: number;
  threads: number[];
  soundswallower: boolean;
  /** For scratch files. */
  folder: string;
}

const ROUNDS = 3;
const BATCH_SIZES = [1, 4, 16];

const secondsIn = (clips: Clip[]): number => sum(clips.map(({ seconds }) => seconds));

interface Scored extends Finished {
  /** Of the utterances that were scored: a failure earns nothing. */
  seconds: number;
  failures: number;
  backend: string;
}

export async function score(
  { model, folder }: Pick<BatchOptions, "model" | "folder">,
  clips: Clip[],
  flags: string[],
  command = COMMAND,
): Promise<Scored> {
  const manifest = await writeManifest(join(folder, "corpus.jsonl"), clips);
  const out = join(folder, "results.jsonl");
  const args = [command, "batch", manifest, "--out", out, "--force", "--model", model, ...flags];
  const finished = await runNode(args, { peak: true, statuses: [0, 1] });
  const lines = (await readFile(out, "utf8").catch(() => "")).split("\n").filter(Boolean);
  await rm(out, { force: true });
  if (lines.length !== clips.length)
    throw new Error(`batch gave ${lines.length} results for ${clips.length} utterances.`);
  const scored = { ...finished, seconds: 0, failures: 0, backend: "" };
  for (const line of lines) {
    const outcome: Outcome = JSON.parse(line);
    if (!isFailure(outcome))
      Object.assign(scored, { seconds: scored.seconds + outcome.duration, backend: outcome.backend });
    else if (++scored.failures === clips.length) throw new Error(`batch scored nothing: ${outcome.error.message}`);
  }
  return scored;
}

export const onWasm = (threads: number): string[] => ["--backend", "wasm", "--threads", String(threads)];
const overRuns = (runs: Scored[], of: (run: Scored) => number) => summarise(runs.map(of));

function corpusFigures(series: string, x: Figure["x"], runs: Scored[]): Figure[] {
  return [
    {
      topic: "corpus",
      series,
      x,
      ...timesRealTime(
        overRuns(runs, ({ ms }) => ms),
        runs[0].seconds,
      ),
    },
    { topic: "corpusMemory", series, x, ...valueFrom(overRuns(runs, ({ peakMiB }) => peakMiB)) },
  ];
}

/** Each round runs us on all the clips, and soundswallower, which is far slower, on its share of them. */
export async function runBatch(options: BatchOptions, emit: Emit): Promise<void> {
  const { threads, folder } = options;
  const giveUp = (reason: string): void => emit({ gaps: [{ what: SOUNDSWALLOWER, reason }] });
  const readable = options.soundswallower ? readableBySoundswallower() : () => false;
  const shared = options.clips.filter(({ text }) => readable(text));
  const clips = filled(shared.length > 0 ? shared : options.clips, options.audio);
  if (options.soundswallower && shared.length === 0) giveUp("Every utterance has a word that its dictionary lacks.");
  let script = shared.length > 0 ? await bundleForNode("soundswallower-process") : undefined;

  // This fills the disk's cache, and finds out whether `batch` would take a GPU.
  const first = await score(options, clips, []);
  const variants = [...threads.map(onWasm), ...(first.backend === "webgpu" ? [[]] : [])];
  const runs = variants.map((): Scored[] => []);
  const theirs: Aligned[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    for (const [i, flags] of variants.entries()) runs[i].push(await score(options, clips, flags));
    const share = clips.filter((_, i) => i % ROUNDS === round);
    if (!script || share.length === 0) continue;
    try {
      const { stdout } = await runNode([script, await writeManifest(join(folder, "share.jsonl"), share)]);
      theirs.push(JSON.parse(stdout));
    } catch (error) {
      giveUp(reasonOf(error));
      script = undefined;
    }
  }

  const left = shared.length > 0 ? options.clips.length - shared.length : 0;
  const notes = [
    `batch ran on ${counted(clips.length, "utterance")}, ${Math.round(secondsIn(clips))} s in all, and failed on ${first.failures}.`,
    ...(left > 0 ? [`Left out for words that soundswallower lacks: ${counted(left, "utterance")}.`] : []),
  ];
  emit({ notes, figures: threads.flatMap((x, i) => corpusFigures(BATCH, x, runs[i])) });
  if (first.backend === "webgpu") emit({ figures: corpusFigures(`${BATCH} on WebGPU`, "GPU", runs[threads.length]) });
  if (!script) return;
  const [ms, right] = [sum(theirs.map((each) => each.ms)), sum(theirs.map((each) => each.right))];
  if (right === 0) return giveUp("It aligned none of the utterances.");
  emit({
    figures: [{ topic: "corpus", series: SOUNDSWALLOWER, x: 1, value: (1000 * secondsIn(clips)) / ms }],
    notes: [
      `soundswallower aligned ${right} of them in full. Its time leaves out starting and decoding; ours does not.`,
    ],
  });
}

/** The long run lies between two short ones, so that drift cancels. */
export async function runGrowth(options: BatchOptions, emit: Emit): Promise<void> {
  const clips = filled(options.clips, options.audio);
  const flags = onWasm(Math.max(...options.threads));
  const before = await score(options, clips, flags);
  const long = await score(options, Array(10).fill(clips).flat(), flags);
  const after = await score(options, clips, flags);
  for (const [x, runs] of [[1, [before, after]] as const, [10, [long]] as const]) {
    const figures: Figure[] = [
      { topic: "growthTime", series: BATCH, x, ...valueFrom(overRuns([...runs], ({ ms }) => ms / 1000)) },
      { topic: "growthMemory", series: BATCH, x, ...valueFrom(overRuns([...runs], ({ peakMiB }) => peakMiB)) },
    ];
    emit({ figures });
  }
  for (const x of BATCH_SIZES) {
    const few = Array.from({ length: x }, (_, i) => clips[i % clips.length]);
    const { peakMiB } = await score(options, few, onWasm(1));
    emit({ figures: [{ topic: "batchMemory", series: BATCH, x, value: peakMiB }] });
  }
  emit({ notes: [`One copy of the corpus is ${Math.round(secondsIn(clips))} s, scored with ${flags.join(" ")}.`] });
}
