import type { Setting } from "../result.ts";
import type { Run } from "../timing.ts";
import type { Task } from "./task.ts";

/** One way to do a task, with its inputs already on the device. */
export interface Entrant {
  /** Tells it from the same library's other ways. */
  form?: string;
  /** Makes one call, and reads all of its outputs. */
  answer(): Promise<Float32Array[]>;
  /** Reads nothing back. */
  run: Run;
  /** Milliseconds a call by the GPU's own clock, if it has one. */
  gpuMs?(count: number): Promise<number | undefined>;
  dispose(): unknown;
}

export interface Library {
  /** Gives every way that the library has to do the task. The fastest that is right gets timed. */
  enter(task: Task): Promise<Entrant[]>;
}

export const PEER_NAMES = ["onnxruntime-web", "tfjs", "jax-js", "onnxruntime-node", "javascript"] as const;
export type PeerName = (typeof PEER_NAMES)[number];

/** Another library. Most fix their threads when they start, so each setting needs a process or a worker of its own. */
export interface Peer {
  name: PeerName;
  native?: boolean;
  kinds: readonly Task["kind"][];
  /** Rejects with the reason where it cannot run in this setting. */
  open(setting: Setting): Promise<Library>;
}

/** For the libraries that size their pools by the number of cores. It holds for this worker alone. */
export function claimCores(count: number): void {
  Object.defineProperty(navigator, "hardwareConcurrency", { value: count, configurable: true });
}

export const TENSOR_KINDS = ["matmul", "logSoftmax"] as const;
