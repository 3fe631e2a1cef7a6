/** The whole job in one warm engine: its speed, its stages, and how they grow. */
import type { Backend } from "@webgop/core/backend";
import { sum } from "@webgop/core/numeric";
import type { Utterance } from "@webgop/core/scoring/options";
import type { Pronouncer } from "@webgop/core/text/prompt";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import type { WasmBackend } from "@webgop/kernels/wasm/backend";
import type { WebgpuBackend } from "@webgop/kernels/webgpu/backend";
import { type Emit, type Figure, type Setting, type Summary, settingKey } from "../result.ts";
import { Stopwatch, summarise } from "../timing.ts";
import { BYTES_A_PHONE, FRAME_READS, SUBMITS, type Topic } from "../topics.ts";
import { timesRealTime } from "./figure.ts";
import { MeteredEngine, WAITING } from "./meter.ts";
import { LENGTHS, repeated, secondsOf, type Workload } from "./workload.ts";

const BATCH_SIZES = [1, 4, 16, 64];
const FRAMES_PER_SECOND = 100;
/** The engine's turns are this many times as long as a kernel's. */
const BUDGETS = 2;
/** A size is left out if one call would take this many budgets. */
const LONGEST_CALL = 5;
/** JavaScript needs about this much audio before its compiler has finished. */
const WARM_UP_SECONDS = 200;

interface Batch {
  loaders: (() => Utterance | Promise<Utterance>)[];
  seconds: number;
}

interface Timed extends Batch {
  ms: Summary;
  /** Milliseconds by stage, for each call. */
  laps: Map<string, number>[];
}

/** Loaders in order, until there are `count` of them or the next would pass `limit` seconds. */
async function take({ loaders }: Workload, count: number, limit = Infinity): Promise<Batch> {
  const batch: Batch = { loaders: [], seconds: 0 };
  for (let i = 0; i < count; i++) {
    const load = loaders[i % loaders.length];
    const seconds = secondsOf(await load());
    if (i > 0 && batch.seconds + seconds > limit) break;
    batch.loaders.push(load);
    batch.seconds += seconds;
  }
  return batch;
}

async function timeBatches(engine: MeteredEngine, batches: Batch[], stopwatch: Stopwatch): Promise<Timed[]> {
  const laps = batches.map((): Timed["laps"] => []);
  const warm = [];
  for (const [i, { loaders }] of batches.entries()) {
    async function run(count: number): Promise<void> {
      for (let call = 0; call < count; call++) {
        engine.reset();
        await engine.score(loaders);
        laps[i].push(new Map(engine.stages));
      }
    }
    warm.push(await stopwatch.warmUp(run));
    laps[i] = [];
  }
  return (await stopwatch.race(warm)).map((ms, i) => ({ ...batches[i], ms, laps: laps[i] }));
}

/** Each stage's median, in milliseconds for a minute of audio. */
function stageTimes({ laps, seconds }: Timed): [stage: string, value: number][] {
  const medianOf = (stage: string): number => summarise(laps.map((lap) => lap.get(stage) ?? 0)).median;
  const stages = [...laps[0].keys()].sort((a, b) => Number(a === WAITING) - Number(b === WAITING));
  return stages.map((stage) => [stage, (60 * medianOf(stage)) / seconds]);
}

/** A fresh backend's memory never shrinks, so rising sizes give each one's peak. */
async function kernelMemory(workload: Workload, pronouncer: Pronouncer, backend: Backend, batches: Batch[]) {
  const engine = new MeteredEngine(workload.model, backend, pronouncer);
  const sizes: number[] = [];
  for (const { loaders } of batches) {
    await engine.score(loaders);
    sizes.push((backend as WasmBackend).memoryBytes / 2 ** 20);
  }
  await backend.dispose();
  return sizes;
}

async function gpuCounts(
  engine: MeteredEngine,
  backend: WebgpuBackend,
  { loaders }: Batch,
): Promise<[string, number][]> {
  const before = { ...backend.counters };
  engine.reset();
  const results = await engine.score(loaders);
  const added = (name: keyof typeof before): number => backend.counters[name] - before[name];
  const phones = sum(results.flatMap(({ words }) => words.map((word) => word.phones.length)));
  return [
    ["utterances", results.length],
    [SUBMITS, added("submits")],
    ["dispatches", added("dispatches")],
    ["new pipelines", added("pipelines")],
    ["new buffers", added("buffers")],
    ["bytes read", added("bytesRead")],
    [BYTES_A_PHONE, added("bytesRead") / phones],
    [FRAME_READS, engine.frameReads],
  ];
}

export async function runEngine(
  backend: Backend,
  setting: Setting,
  workload: Workload,
  { seconds, openWasm }: { seconds: number; openWasm(threads: number): Promise<Backend> },
  emit: Emit,
): Promise<void> {
  const series = `${settingKey(setting)}${setting.software ? " (software)" : ""}`;
  const budgetMs = 1000 * BUDGETS * seconds;
  const stopwatch = new Stopwatch(budgetMs);
  const pronouncer = await loadPronouncer(workload.model);
  const report = (figures: Figure[]): void => emit({ figures });

  // The JavaScript is warmed on WebAssembly, since a software adapter would take minutes over it.
  const spare = setting.software ? await openWasm(1) : undefined;
  const warming = new MeteredEngine(workload.model, spare ?? backend, pronouncer);
  const few = await take(workload, 4);
  const deadline = performance.now() + 3 * budgetMs;
  for (let done = 0; done < WARM_UP_SECONDS && performance.now() < deadline; done += few.seconds) {
    await warming.score(few.loaders);
  }
  warming.dispose();
  await spare?.dispose();

  const engine = new MeteredEngine(workload.model, backend, pronouncer);
  const usual = await take(workload, Infinity, backend.batchFrames / FRAMES_PER_SECOND);
  await engine.score(usual.loaders);
  const [timed] = await timeBatches(engine, [usual], stopwatch);
  report([{ topic: "engine", series, ...timesRealTime(timed.ms, timed.seconds) }]);
  report(stageTimes(timed).map(([x, value]) => ({ topic: "stages", series, x, value })));
  if (backend.name === "webgpu") {
    const busy = timed.laps.map((lap) => sum([...lap.values()]) - (lap.get(WAITING) ?? 0));
    report([
      { topic: "feed", series: `${series}, one feeding thread`, ...timesRealTime(summarise(busy), timed.seconds) },
    ]);
    const counts = await gpuCounts(engine, backend as WebgpuBackend, usual);
    report(counts.map(([x, value]) => ({ topic: "gpuBatch", series, x, value })));
  }

  async function sweep(topic: Topic, stagesTopic: Topic, all: (Batch & { x: number })[]): Promise<typeof all> {
    const sizes = all.filter((each) => (each.seconds * timed.ms.median) / timed.seconds <= LONGEST_CALL * budgetMs);
    const left = all.slice(sizes.length).map(({ x }) => x);
    const what = `${series}: ${topic === "length" ? "utterances" : "batches"} of ${left.join(", ")}`;
    const reason = "They would take too long. Allow more seconds.";
    if (left.length > 0) emit({ gaps: [{ what: `${what} ${topic === "length" ? "s" : "utterances"}`, reason }] });
    for (const [i, each] of (await timeBatches(engine, sizes, stopwatch)).entries()) {
      const { x } = sizes[i];
      report([{ topic, series, x, ...timesRealTime(each.ms, each.seconds) }]);
      if (setting.threads !== 1) continue;
      report(stageTimes(each).map(([stage, value]) => ({ topic: stagesTopic, series: stage, x, value })));
    }
    return sizes;
  }

  const batches = [];
  for (const x of BATCH_SIZES) batches.push({ x, ...(await take(workload, x)) });
  const swept = await sweep("batchSize", "batchStages", batches);
  const long = LENGTHS.map((times) => repeated(workload.sample, times));
  const lengths = long.map((each) => ({
    x: Math.round(secondsOf(each)),
    seconds: secondsOf(each),
    loaders: [() => each],
  }));
  await sweep("length", "lengthStages", lengths);
  engine.dispose();
  if (setting.threads === undefined) return;
  const memory = await kernelMemory(workload, pronouncer, await openWasm(setting.threads), swept);
  report(memory.map((value, i) => ({ topic: "batchMemory", series, x: swept[i].x, value })));
}
