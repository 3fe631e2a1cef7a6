/** Times both backends on a network's layer, for `auto` to choose by. */
import { type Backend, withScope } from "@webgop/core/compute/backend";
import type { Speeds } from "@webgop/core/compute/speeds";
import type { ChoiceStore } from "../device/adapter.ts";
import { LAYER, MATMUL_TRIAL, ROW_TRIAL } from "../tuning/trials.ts";
import { type Remembered, remembered } from "./remembered.ts";

/** With WebAssembly on one thread. */
export interface Measurement extends Speeds {
  /** As `Date.now()` gave it. */
  time: number;
}

/** Long beside the wait for a submit, and beside the steps of a browser's clock. */
const RUN_MILLISECONDS = 20;
const [FEWEST_ROWS, MOST_ROWS, MOST_LAYERS] = [128, 8192, 64];
const RUNS = 3;
/** What a sentence asks of a GPU, however short it is. */
const CALL = { reads: 3, dispatches: 18 };
/** Scoring compiles about this share of the shaders that the check does. */
const COMPILED_SHARE = 0.5;
/** A measurement taken on a busy machine must not stand for ever. */
const LIFETIME_MILLISECONDS = 30 * 24 * 3600 * 1000;

async function bestTime(run: () => Promise<unknown>): Promise<number> {
  let best = Infinity;
  for (let i = 0; i < RUNS; i++) {
    const start = performance.now();
    await run();
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

/** In multiply-adds a millisecond. */
async function speedOf(backend: Backend): Promise<number> {
  for (let size = FEWEST_ROWS; ; size *= 4) {
    const rows = Math.min(size, MOST_ROWS);
    const milliseconds = await withScope(backend, (scope) => {
      const steps = [ROW_TRIAL, MATMUL_TRIAL].map((trial) => trial.prepare(scope, rows));
      return bestTime(() => {
        for (let done = 0; done < size; done += rows) for (const record of steps) scope.free(...record());
        return scope.read();
      });
    });
    if (milliseconds >= RUN_MILLISECONDS || size >= MOST_ROWS * MOST_LAYERS) {
      return (size * LAYER.k * LAYER.n) / Math.max(1, milliseconds);
    }
  }
}

async function emptyCall(gpu: Backend): Promise<void> {
  for (let read = 0; read < CALL.reads; read++) {
    await withScope(gpu, (scope) => {
      let x = scope.upload(Float32Array.of(1), 1, 1);
      for (let i = 0; i < CALL.dispatches; i++) x = scope.splice(x, Int32Array.of(0), 1);
      return scope.read(x);
    });
  }
}

/** `checkMilliseconds` is what the check of the kernels took. */
export async function measureSpeeds(gpu: Backend, twin: Backend, checkMilliseconds: number): Promise<Measurement> {
  return {
    wasm: await speedOf(twin),
    webgpu: await speedOf(gpu),
    callMilliseconds: await bestTime(() => emptyCall(gpu)),
    startMilliseconds: COMPILED_SHARE * checkMilliseconds,
    time: Date.now(),
  };
}

export function rememberedSpeeds(store: ChoiceStore | undefined, identity: string): Remembered<Measurement> {
  return remembered<Measurement>(store, `speeds of ${identity}`, (value) => {
    const { wasm, webgpu, callMilliseconds, startMilliseconds, time = 0 } = value;
    const numbers = [wasm, webgpu, callMilliseconds, startMilliseconds];
    const isRecent = Math.abs(Date.now() - time) < LIFETIME_MILLISECONDS;
    return isRecent && numbers.every((each) => typeof each === "number" && each >= 0);
  });
}
