import type { Backend } from "@webgop/core/compute/backend";
import { once } from "@webgop/core/once";
import type { Peer, PeerName } from "../peers/peer.ts";
import { type Emit, QUANTISED, type Setting, settingKey, WEBGOP } from "../result.ts";
import { Stopwatch } from "../timing.ts";
import { checkerOf } from "./check.ts";
import { type Contender, contest, ownEntrant } from "./contest.ts";
import { chooseBenchmarks, labelOf, nameOf, rowsFor, tooLargeForSoftwarePeers } from "./suite.ts";

export interface KernelOptions {
  filter?: string;
  peers: readonly PeerName[];
  /** For each library on each benchmark. */
  seconds: number;
  /** Leaves out the benchmarks that no peer runs. */
  contestedOnly?: boolean;
  /** Gives a software adapter as much work as WebAssembly. */
  fullSize?: boolean;
}

/** onnxruntime's threads spin for up to 50 ms after a call, on cores that the next library needs. */
const REST_MS = 60;
/** WebGOP starts its threads only once it has had work enough, whereas the peers start theirs at once. */
const THREAD_START_MS = 300;

async function startThreads(backend: Backend): Promise<void> {
  const [benchmark] = chooseBenchmarks("^matmul 512x512x512");
  const { run, dispose } = ownEntrant(backend, benchmark, benchmark.rows);
  for (const end = performance.now() + THREAD_START_MS; performance.now() < end; ) await run(1);
  dispose();
}

export async function runKernels(
  backend: Backend,
  setting: Setting,
  available: Peer[],
  options: KernelOptions,
  emit: Emit,
): Promise<void> {
  const threaded = (setting.threads ?? 1) > 1;
  if (threaded) await startThreads(backend);
  const stopwatch = new Stopwatch(1000 * options.seconds, threaded ? REST_MS : 0);
  const peers = available
    .filter(({ name }) => options.peers.includes(name))
    // Plain JavaScript has one thread and no GPU.
    .filter(({ name }) => name !== "javascript" || setting.threads === 1)
    .map((peer) => ({ ...peer, library: once(() => peer.open(setting)) }));

  for (const benchmark of chooseBenchmarks(options.filter)) {
    const rows = rowsFor(benchmark, setting, options.fullSize);
    const [work, task] = [benchmark.work(rows), benchmark.task?.(rows)];
    const rivals = task
      ? peers
          .filter(({ kinds }) => kinds.includes(task.kind))
          .map(
            ({ name, native, library }): Contender => ({
              by: name,
              native,
              enter: async () => (await library()).enter(task),
            }),
          )
      : [];
    if (options.contestedOnly && rivals.length === 0) continue;
    if (backend.name === "webgpu" && nameOf(benchmark).includes(QUANTISED)) {
      const reason = "This backend does not quantise: it runs the f32 kernels.";
      emit({ gaps: [{ what: `${settingKey(setting)}: quantised products`, reason }] });
      continue;
    }
    if (rivals.length > 0 && setting.software && !options.fullSize && tooLargeForSoftwarePeers(benchmark)) {
      const what = `${settingKey(setting)}: the peers on ${labelOf(benchmark)}`;
      emit({ gaps: [{ what, reason: "They would take too long on a software adapter." }] });
      if (options.contestedOnly) continue;
      rivals.length = 0;
    }
    const own: Contender = { by: WEBGOP, enter: async () => [ownEntrant(backend, benchmark, rows)] };
    const timings = await contest([own, ...rivals], await checkerOf(benchmark, rows), stopwatch);
    const { use, unit } = benchmark;
    emit({ kernels: [{ setting, name: nameOf(benchmark), shape: benchmark.shape(rows), use, work, unit, timings }] });
  }
}
