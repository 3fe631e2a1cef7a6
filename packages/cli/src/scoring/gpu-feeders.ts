/** A core gets through about this many sentences while a process starts and compiles its shaders. An estimate. */
const JOBS_PER_PROCESS = 400;
/** Each has its own device and buffers, and past this the one thread that writes the results is the limit. */
const MOST_PROCESSES = 8;

export interface GpuJob {
  jobs: number;
  cores: number;
  threads?: number;
  heavy: boolean;
}

/**
 * How many processes should feed one GPU. With a small model, the CPU's share (decoding, features, graphs, results) takes
 * longer than the device's, so every core gets a process, and one more runs while another waits for the device. An
 * encoder keeps the device busy from one core, and its weights are too large to upload for each.
 */
export function gpuFeeders({ jobs, cores, threads, heavy }: GpuJob): number {
  if (heavy) return 1;
  const wanted = threads ?? Math.min(cores === 1 ? 1 : cores + 1, MOST_PROCESSES);
  return Math.max(1, Math.min(wanted, Math.floor(jobs / JOBS_PER_PROCESS)));
}
