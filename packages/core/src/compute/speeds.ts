/** What `auto` goes by. Work is counted in the multiply-adds of an acoustic model: the rest is the host's either way. */

export interface Speeds {
  /** In multiply-adds a millisecond. */
  wasm: number;
  webgpu: number;
  /** What a GPU takes over the smallest batch. */
  callMilliseconds: number;
  /** What it takes to compile its shaders. */
  startMilliseconds: number;
}

/** About a second of one core. No GPU starts in much less, so a smaller job does not look for one. */
export const LEAST_GPU_WORK = 2e10;

export function gpuIsFaster(speeds: Speeds, work: number, state: "running" | "stopped"): boolean {
  const { wasm, webgpu, callMilliseconds, startMilliseconds } = speeds;
  return work * (1 / wasm - 1 / webgpu) > callMilliseconds + (state === "stopped" ? startMilliseconds : 0);
}
