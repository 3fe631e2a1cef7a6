/** The whole job in one warm engine: its speed, its stages, and how they grow. */
import type { Backend } from "@webgop/core/compute/backend";
import { round, sum } from "@webgop/core/math/numeric";
import type { Utterance } from "@webgop/core/pipeline/options";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import type { WebgpuBackend } from "@webgop/kernels/webgpu/backend";
import { type Emit, type Figure, type Setting, type Summary, settingKey } from "../result.ts";
import { Stopwatch, summarise } from "../timing.ts";
import {
  BYTES_A_PHONE,
  DISPATCHES,
  FRAME_READS,
  HOST_SIDE,
  ONE_THREAD,
  SUBMITS,
  THIS_ENGINE,
  type Topic,
} from "../topics.ts";
import { timesRealTime } from "./figure.ts";
import { liveFigures } from "./live.ts";
import { MeteredEngine, WAITING } from "./meter.ts";
import { LENGTHS, repeated, secondsOf, type Workload } from "./workload.ts";

const FRAMES_PER_SECOND = 100;
/** The engine's turns are this many times as long as a kernel's. */
const BUDGETS = 3;
const SOFTWARE_BATCH_SECONDS = 20;
/** JavaScript needs about this much audio before its compiler has finished. */
const WARM_UP_SECONDS = 1500;
const WARM_UP_BUDGETS = 12;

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

async function timeBatches(turns: [MeteredEngine, Batch][], stopwatch: Stopwatch): Promise<Timed[]> {
  const laps = turns.map((): Timed["laps"] => []);
  const warm = [];
  for (const [i, [engine, { loaders }]] of turns.entries()) {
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
  return (await stopwatch.race(warm)).map((ms, i) => ({ ...turns[i][1], ms, laps: laps[i] }));
}

/** Each stage's median, in milliseconds for a minute of audio. */
function stageTimes({ laps, seconds }: Timed): [stage: string, value: number][] {
  const medianOf = (stage: string): number => summarise(laps.map((lap) => lap.get(stage) ?? 0)).median;
  const stages = [...laps[0].keys()].sort((a, b) => Number(a === WAITING) - Number(b === WAITING));
  return stages.map((stage) => [stage, round((60 * medianOf(stage)) / seconds, 4)]);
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
    [DISPATCHES, added("dispatches")],
    ["new pipelines", added("pipelines")],
    ["new buffers", added("buffers")],
    ["bytes read", added("bytesRead")],
    [BYTES_A_PHONE, added("bytesRead") / phones],
    [FRAME_READS, engine.frameReads],
  ];
}

/** Gives the JavaScript's compiler its time. */
async function warmUp(workload: Workload, engine: MeteredEngine, mostMs: number): Promise<void> {
  const { loaders, seconds } = await take(workload, 4);
  const deadline = performance.now() + mostMs;
  for (let done = 0; done < WARM_UP_SECONDS && performance.now() < deadline; done += seconds)
    await engine.score(loaders);
}

interface Sweep {
  topic: Topic;
  stagesTopic: Topic;
  sizes: (Batch & { x: number })[];
}

/** Batches grow until they are more than the device takes at once, since the engine would split a larger one. */
async function sweepsOf(workload: Workload, batchSeconds: number): Promise<Sweep[]> {
  const batches: Sweep["sizes"] = [];
  for (let x = 1; (batches.at(-1)?.seconds ?? 0) <= batchSeconds; x *= 4)
    batches.push({ x, ...(await take(workload, x)) });
  const lengths = LENGTHS.map((times) => {
    const utterance = repeated(workload.sample, times);
    return { x: Math.round(secondsOf(utterance)), seconds: secondsOf(utterance), loaders: [() => utterance] };
  });
  return [
    { topic: "batchSize", stagesTopic: "batchStages", sizes: batches },
    { topic: "length", stagesTopic: "lengthStages", sizes: lengths },
  ];
}

export async function runEngine(
  backend: Backend,
  setting: Setting,
  workload: Workload,
  options: { seconds: number; fullSize?: boolean; openWasm(): Promise<Backend> },
  emit: Emit,
): Promise<void> {
  const { model } = workload;
  const series = `${settingKey(setting)}${setting.software ? " (software)" : ""}`;
  const sparing = setting.software && !options.fullSize;
  const budgetMs = 1000 * BUDGETS * options.seconds;
  const stopwatch = new Stopwatch(budgetMs);
  const pronouncer = await loadPronouncer(model);
  const report = (figures: Figure[]): void => emit({ figures });
  const engine = new MeteredEngine(model, backend, pronouncer);

  // The machine drifts from one process to the next, so the engine that a ratio is over runs in this one.
  const spare = setting.threads === 1 ? undefined : await options.openWasm();
  const single = spare && new MeteredEngine(model, spare, pronouncer);
  if (single) await warmUp(workload, single, WARM_UP_BUDGETS * budgetMs);
  // A software adapter would take minutes over the warm-up.
  if (!setting.software) await warmUp(workload, engine, WARM_UP_BUDGETS * budgetMs);

  const batchSeconds = sparing ? SOFTWARE_BATCH_SECONDS : backend.batchFrames / FRAMES_PER_SECOND;
  const usual = await take(workload, Infinity, batchSeconds);
  const [timed, alone] = await timeBatches(
    (single ? [engine, single] : [engine]).map((each) => [each, usual]),
    stopwatch,
  );
  await spare?.dispose();
  const overOneThread = (x: string, ms: Summary): void =>
    report([
      { topic: "overOneThread", series, x, ...timesRealTime(ms, usual.seconds) },
      { topic: "overOneThread", series, x: ONE_THREAD, ...timesRealTime(alone.ms, usual.seconds) },
    ]);
  report([{ topic: "engine", series, ...timesRealTime(timed.ms, timed.seconds) }]);
  report(stageTimes(timed).map(([x, value]) => ({ topic: "stages", series, x, value })));
  if (backend.name === "webgpu") {
    const busy = summarise(timed.laps.map((lap) => sum([...lap.values()]) - (lap.get(WAITING) ?? 0)));
    report([{ topic: "feed", series: `${series}, one feeding thread`, ...timesRealTime(busy, timed.seconds) }]);
    overOneThread(HOST_SIDE, busy);
    const counts = await gpuCounts(engine, backend as WebgpuBackend, usual);
    report(counts.map(([x, value]) => ({ topic: "gpuBatch", series, x, value })));
  } else if (single) overOneThread(THIS_ENGINE, timed.ms);
  else report(await liveFigures(options.openWasm, workload, pronouncer, stopwatch, series));

  if (sparing) {
    const what = `${series}: growth with batch size and length`;
    return emit({ gaps: [{ what, reason: "It would take too long on a software adapter." }] });
  }
  for (const { topic, stagesTopic, sizes } of await sweepsOf(workload, batchSeconds)) {
    for (const [i, each] of (
      await timeBatches(
        sizes.map((size) => [engine, size]),
        stopwatch,
      )
    ).entries()) {
      const { x } = sizes[i];
      report([{ topic, series, x, ...timesRealTime(each.ms, each.seconds) }]);
      if (setting.threads !== 1) continue;
      report(stageTimes(each).map(([stage, value]) => ({ topic: stagesTopic, series: stage, x, value })));
    }
  }
}
